// The listing as one self-contained page. It loads nothing, and can be read without its script.
#include "listing/format.h"

#include <inttypes.h>

#include "embedded/listing.css.h"
#include "embedded/listing.js.h"
#include "embedded/run.css.h"
#include "isa/spell.h"
#include "listing/html_margin.h"
#include "listing/html_parts.h"
#include "listing/measured.h"

// Rows come in sections that a browser lays out only when they are in view.
enum { ROWS_PER_SECTION = 100, BYTES_SHOWN = 6, BYTES_ON_HOVER = 256 };

typedef struct {
    Buffer *out;
    Listing *listing;
    Sum sums[CPU_COUNT];
    uint8_t longest[CPU_COUNT]; // instruction, which gets a full bar
    int64_t hottest;            // line of a run, which gets the deepest shade
    size_t next_highlight;
    const Module *module;
    const File *file;
    size_t rows;
    const bool *is_linked; // for each record
    Margin margin;
} Writer;

// Each hides the cells of a class. The script shows them, since they need it.
static void write_switches(Buffer *out, const Listing *listing) {
    static const char start[] = "<label hidden><input type=\"checkbox\" checked value=";
    buffer_printf(out, "%s\"bytes\">bytes</label>", start);
    for (size_t i = 0; i < listing->columns.count; i++)
        buffer_printf(out, "%s\"c%zu\">%s</label>", start, i, cpus[listing->columns.cpus[i]].name);
    if (listing->profile)
        buffer_printf(out, "%s\"run\">run</label>", start);
}

static void write_head(Buffer *out, const Listing *listing) {
    const Program *program = listing->program;
    Text title = text_of(program->main_file ? program->main_file->path : "");
    buffer_string(
        out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
             "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n<title>");
    html_escape(out, title);
    buffer_printf(out, "</title>\n<style>\n%s%s</style></head>\n<body><h1>", listing_css,
                  listing->profile ? run_css : "");
    html_escape(out, title);
    buffer_printf(out, " <small>%zu bytes for %s</small></h1>\n", program->image.bytes.length,
                  cpus[program->cpu].name);
    buffer_printf(out,
                  "<nav><a href=\"#-map\">Memory</a><a href=\"#-routines\">Routines</a>%s"
                  "<a href=\"#-source\">Source</a><a href=\"#-symbols\">Symbols</a>",
                  listing->outline.loops.count ? "<a href=\"#-loops\">Loops</a>" : "");
    write_switches(out, listing);
    buffer_string(out, "</nav>\n");
    if (listing->profile) {
        buffer_string(out, "<p>");
        write_run_summary(out, listing->profile);
        buffer_string(out, ".</p>\n");
    }
}

static void write_first_bytes(Buffer *out, const uint8_t *bytes, size_t count, size_t limit) {
    write_hex_bytes(out, bytes, MIN(count, limit));
    buffer_string(out, count > limit ? "&hellip;" : "");
}

static void write_bytes(Buffer *out, const Program *program, const LineRecord *record) {
    buffer_string(out, "<span class=\"bytes\"");
    if (record->size > BYTES_SHOWN) {
        buffer_string(out, " title=\"");
        write_first_bytes(out, record_bytes(program, record), record->size, BYTES_ON_HOVER);
        buffer_char(out, '"');
    }
    buffer_char(out, '>');
    if (record->size)
        write_first_bytes(out, record_bytes(program, record), record->size, BYTES_SHOWN);
    buffer_string(out, "</span>");
}

// Leaves the tag open.
static void begin_cpu_cell(Buffer *out, const char *classes, size_t column) {
    buffer_string(out, "<span class=\"");
    buffer_string(out, classes);
    buffer_char(out, 'c');
    buffer_decimal(out, (int64_t)column);
    buffer_char(out, '"');
}

static void write_cycles(const Writer *writer, const LineRecord *record) {
    Buffer *out = writer->out;
    const Columns *columns = &writer->listing->columns;
    for (size_t i = 0; i < columns->count; i++) {
        begin_cpu_cell(out, record_instruction(record) ? "" : "both ", i);
        if (!record_instruction(record)) {
            buffer_string(out, "></span>");
            continue;
        }
        Cycles cycles = record_cycles(writer->listing->program, record, columns->cpus[i]);
        if (columns->cpus[i] == CPU_CPC)
            buffer_printf(out, " title=\"NOPs: %d, sum %" PRId64 "\"", cycles.taken / CPC_NOP,
                          writer->sums[i].cycles / CPC_NOP);
        buffer_printf(out, " style=\"--w:%d%%\">", 100 * cycles.taken / MAX(writer->longest[i], 1));
        spell_cycles(out, cycles);
        buffer_string(out, "</span>");
        begin_cpu_cell(out, "sum ", i);
        buffer_char(out, '>');
        write_sum(out, writer->sums[i]);
        buffer_string(out, "</span>");
    }
}

// A line's cycles on the first CPU that has a figure for the whole run, or else its count.
static int64_t heat_of(const Listing *listing, const LineRecord *record) {
    const LineProfile *line = line_profile(listing, record);
    for (size_t i = 0; line->spent && i < listing->columns.count; i++)
        if (has_figure(listing->profile->totals[i].certainty))
            return line->spent[i].cycles;
    return line->count;
}

static void write_shade(const Writer *writer, const LineRecord *record) {
    int64_t percent = 100 * heat_of(writer->listing, record) / MAX(writer->hottest, 1);
    if (percent)
        buffer_printf(writer->out, " style=\"--heat:%" PRId64 "%%\"", percent);
}

static void write_executed(Buffer *out, const Listing *listing, const LineRecord *record) {
    const LineProfile *line = line_profile(listing, record);
    buffer_string(out, "<span class=\"run\">");
    if (has_count(listing, record))
        buffer_decimal(out, line->count);
    for (size_t i = 0; i < listing->columns.count; i++) {
        buffer_string(out, "</span>");
        begin_cpu_cell(out, "run ", i);
        buffer_char(out, '>');
        if (line->spent)
            write_spent(out, line->spent[i]);
    }
    buffer_string(out, "</span>");
}

static void begin_run_columns(Writer *writer) {
    const Listing *listing = writer->listing;
    buffer_string(writer->out, "<span class=\"run\">ran</span>");
    for (size_t i = 0; i < listing->columns.count; i++)
        buffer_printf(writer->out, "<span class=\"run c%zu\">on %s</span>", i,
                      cpus[listing->columns.cpus[i]].name);
    FOR_EACH (const LineRecord, record, listing->program->records)
        writer->hottest = MAX(writer->hottest, heat_of(listing, record));
}

static void announce(Writer *writer, const char *prefix, const File *file) {
    buffer_printf(writer->out, "<div class=\"file\">%s", prefix);
    html_escape(writer->out, text_of(file->path));
    buffer_string(writer->out, "</div>");
    writer->file = file;
}

static void begin_row(Writer *writer, const LineRecord *record) {
    Buffer *out = writer->out;
    Line line = record_line(record);
    if (writer->rows++ % ROWS_PER_SECTION == 0)
        buffer_string(out, writer->rows > 1 ? "</section><section>" : "<section>");
    const Module *module = module_of_record(writer->listing->program, record);
    if (module && module != writer->module)
        announce(writer, "module ", module->file);
    writer->module = module;
    if (!line.expansion && line.file != writer->file && writer->listing->program->inputs.count > 1)
        announce(writer, "", line.file);
    buffer_string(out, line.expansion ? "<div class=\"expanded\"" : "<div");
    const Symbol *label = record->head->label;
    if (label && !label->is_hidden && label->order == line.order)
        buffer_printf(out, " id=\"%s\"", label->text);
    if (record_instruction(record) && code_cpus(record_code(record)) & BIT(CPU_Z80) &&
        isa_forms[record_instruction(record)->form].bus[0]) {
        buffer_string(out, " title=\"Z80 bus: ");
        spell_bus(out, &isa_forms[record_instruction(record)->form]);
        buffer_char(out, '"');
    }
    if (writer->listing->profile)
        write_shade(writer, record);
    buffer_string(out, "><span");
    size_t index = record_number(writer->listing, record);
    if (writer->is_linked[index])
        buffer_printf(out, " id=\"-%zu\"", index);
    buffer_char(out, '>');
    buffer_decimal(out, line.number);
    buffer_string(out, line.expansion ? "+</span><span>" : " </span><span>");
}

static void write_row(Writer *writer, const LineRecord *record) {
    Buffer *out = writer->out;
    update_sums(writer->listing, record, writer->sums);
    if (record->is_continuation && !record->size && !record->head->label)
        return;
    begin_row(writer, record);
    if (record->has_address)
        html_address(out, writer->listing, record);
    buffer_string(out, "</span>");
    write_bytes(out, writer->listing->program, record);
    write_cycles(writer, record);
    if (writer->listing->profile)
        write_executed(out, writer->listing, record);
    write_margin(out, &writer->margin, record_number(writer->listing, record));
    buffer_string(out, "<code>");
    if (!record->is_continuation)
        html_source(out, writer->listing->program, record, &writer->next_highlight);
    buffer_string(out, "</code></div>\n");
}

static void write_source(Spool *spool, Listing *listing, const bool *is_linked) {
    Buffer *out = &spool->pending;
    Writer writer = {
        .out = out, .listing = listing, .is_linked = is_linked, .margin = plan_margin(listing)};
    const Columns *columns = &listing->columns;
    buffer_printf(out,
                  "<h2 id=\"-source\">Source</h2>\n<main style=\"--bank:%zuch;--lanes:%zu\">"
                  "<div class=\"head\">"
                  "<span>line </span><span>addr</span><span class=\"bytes\">bytes</span>",
                  listing->addresses.bank_width, writer.margin.lane_count);
    for (size_t i = 0; i < columns->count; i++) {
        buffer_printf(out, "<span class=\"c%zu\">%s</span><span class=\"c%zu\">sum</span>", i,
                      cpus[columns->cpus[i]].name, i);
        FOR_EACH (const LineRecord, record, listing->program->records)
            if (record_instruction(record))
                writer.longest[i] =
                    MAX(writer.longest[i],
                        record_cycles(listing->program, record, columns->cpus[i]).taken);
    }
    if (listing->profile)
        begin_run_columns(&writer);
    buffer_string(out, "<s></s><code>source</code></div>\n");
    FOR_EACH (const LineRecord, record, listing->program->records) {
        write_row(&writer, record);
        spool_drain(spool);
    }
    buffer_string(out, writer.rows ? "</section></main>\n" : "</main>\n");
    free(writer.margin.rows);
}

// A symbol that no line has as its label, such as a struct's field, is linked to this table.
static void write_symbols(Spool *spool, const Listing *listing) {
    Buffer *out = &spool->pending;
    buffer_string(
        out,
        "<h2 id=\"-symbols\">Symbols</h2>\n<div class=\"scroll\"><table><tr><th>symbol<th>value");
    for (size_t i = 0; i < listing->program->symbols.count; i++) {
        const Symbol *symbol = listing->program->symbols.items[i];
        buffer_printf(out,
                      symbol->is_on_a_line ? "\n<tr><td><a href=\"#%s\">%s</a><td>"
                                           : "\n<tr><td id=\"%s\">%s<td>",
                      symbol->text, symbol->text);
        write_bank(out, symbol_bank(listing, symbol));
        write_symbol_value(out, symbol->value);
        spool_drain(spool);
    }
    buffer_string(out, "</table></div>\n");
}

void write_html_listing(Spool *spool, Listing *listing) {
    Buffer *out = &spool->pending;
    write_head(out, listing);
    write_html_map(out, listing);
    bool *is_linked = allocate(listing->program->records.count + 1, sizeof *is_linked);
    write_html_times(spool, listing, is_linked);
    write_source(spool, listing, is_linked);
    free(is_linked);
    write_symbols(spool, listing);
    buffer_printf(out, "<script>\n%s</script></body></html>\n", listing_js);
}
