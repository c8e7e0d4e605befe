// The listing for people to read.
#include "listing/format.h"

#include "isa/spell.h"
#include "listing/measured.h"
#include "listing/text_parts.h"
#include "source/render.h"

enum { BYTES_PER_ROW = 4, FIGURE_WIDTH = 6, SUM_WIDTH = 4 };

typedef struct {
    Spool *spool;
    Buffer *out; // the spool's
    Listing *listing;
    size_t number_width, bytes_per_row, columns_width, figure_widths[CPU_COUNT],
        sum_widths[CPU_COUNT];
    size_t count_width, spent_widths[CPU_COUNT]; // of a run
    Sum sums[CPU_COUNT];
    const Module *module;
    const File *file;
} Writer;

// Writes a number into blanks, leftwards from `end`, and returns its start.
static char *put_number(char *end, uint64_t number) {
    do
        *--end = (char)('0' + number % 10);
    while (number /= 10);
    return end;
}

static void measure(Writer *writer) {
    const Listing *listing = writer->listing;
    Sum sums[CPU_COUNT] = {{0}}, widest[CPU_COUNT] = {{0}};
    uint32_t last_line = 0;
    writer->bytes_per_row = BYTES_PER_ROW;
    FOR_EACH (const LineRecord, record, listing->program->records) {
        last_line = MAX(last_line, record_line(record).number);
        update_sums(listing, record, sums);
        if (!record_instruction(record))
            continue;
        writer->bytes_per_row = MAX(writer->bytes_per_row, record->size);
        for (size_t i = 0; i < listing->columns.count; i++)
            widest[i] = (Sum){MAX(widest[i].cycles, sums[i].cycles),
                              widest[i].has_estimate || sums[i].has_estimate,
                              widest[i].has_gap || sums[i].has_gap};
    }
    // With waits, each figure of a pair may have a third digit.
    size_t figure_width = FIGURE_WIDTH + (listing->program->wait_states.count ? 2 : 0);
    writer->number_width = MAX(digits_of(last_line), strlen("line"));
    for (size_t i = 0; i < listing->columns.count; i++) {
        writer->figure_widths[i] = figure_width + widest[i].has_estimate;
        writer->sum_widths[i] =
            MAX(1 + digits_of(widest[i].cycles) + widest[i].has_estimate + widest[i].has_gap,
                SUM_WIDTH);
        writer->columns_width += writer->figure_widths[i] + writer->sum_widths[i];
        if (listing->columns.cpus[i] == CPU_CPC)
            writer->columns_width += FIGURE_WIDTH + writer->sum_widths[i];
    }
}

// No line can have more than the whole run.
static void measure_run(Writer *writer, const Profile *profile) {
    writer->count_width = 2 + MAX(digits_of(profile->instructions), strlen("calls"));
    for (size_t i = 0; i < profile->cpu_count; i++) {
        size_t digits = digits_of(profile->totals[i].cycles);
        writer->spent_widths[i] =
            2 + MAX(digits, strlen("on ") + strlen(cpus[profile->cpus[i]].name));
    }
}

// The figure beside the longest instructions is short, so the two columns may share a place.
static size_t bytes_width(const Writer *writer) {
    return 3 * writer->bytes_per_row - 2;
}

static void write_run_heading(const Writer *writer, const Profile *profile) {
    Buffer *out = writer->out;
    write_right(out, "ran", writer->count_width);
    for (size_t i = 0; i < profile->cpu_count; i++) {
        size_t start = out->length;
        buffer_printf(out, "on %s", cpus[profile->cpus[i]].name);
        align_right(out, start, start + writer->spent_widths[i]);
    }
}

static void write_heading(const Writer *writer) {
    Buffer *out = writer->out;
    const Columns *columns = &writer->listing->columns;
    write_right(out, "line", writer->number_width);
    buffer_printf(out, "  %-*s  %-*s", (int)address_width(writer->listing), "addr",
                  (int)bytes_width(writer), "bytes");
    for (size_t i = 0; i < columns->count; i++) {
        write_right(out, cpus[columns->cpus[i]].name,
                    writer->figure_widths[i] + writer->sum_widths[i]);
        if (columns->cpus[i] == CPU_CPC)
            write_right(out, "NOPs", FIGURE_WIDTH + writer->sum_widths[i]);
    }
    if (writer->listing->profile)
        write_run_heading(writer, writer->listing->profile);
    buffer_string(out, "  source\n");
}

// Returns where the field of bytes ends.
static size_t write_address_and_bytes(const Writer *writer, const LineRecord *record,
                                      size_t offset) {
    Buffer *out = writer->out;
    size_t start = out->length, width = address_width(writer->listing);
    if (record->has_address)
        write_address(out, writer->listing, record, offset);
    pad_to(out, start + width + 2);
    size_t count = MIN(record->size - offset, writer->bytes_per_row);
    bool is_cut = record->is_bulk && count < record->size;
    if (count)
        write_hex_bytes(out, record_bytes(writer->listing->program, record) + offset,
                        count - is_cut);
    if (is_cut)
        buffer_string(out, " ..");
    if (!record->size && record->head->label && record->head->label->kind == SYMBOL_CONSTANT) {
        buffer_string(out, "= ");
        write_symbol_value(out, record->head->label->value);
    }
    return start + width + 2 + bytes_width(writer);
}

// These columns are the bulk of a listing, so they are put straight into a row of blanks. They read
// as spell_cycles and write_sum have them.
static void put_cycles(char *figure_end, char *sum_end, Cycles cycles, Sum sum) {
    if (cycles.is_pair) {
        figure_end = put_number(figure_end, cycles.not_taken);
        *--figure_end = '/';
    }
    if (has_figure(cycles.certainty))
        figure_end = put_number(figure_end, cycles.taken);
    if (cycles.certainty != FIGURE_EXACT)
        figure_end[-1] = certainty_mark(cycles.certainty);
    if (sum.has_gap)
        *--sum_end = certainty_mark(FIGURE_UNKNOWN);
    sum_end = put_number(sum_end, (uint64_t)sum.cycles);
    if (sum.has_estimate)
        sum_end[-1] = certainty_mark(FIGURE_ESTIMATE);
}

// Returns the end of their two columns.
static char *put_nops(char *start, size_t sum_width, Cycles cycles, Sum sum) {
    cycles.taken /= CPC_NOP;
    cycles.not_taken /= CPC_NOP;
    sum.cycles /= CPC_NOP;
    put_cycles(start + FIGURE_WIDTH, start + FIGURE_WIDTH + sum_width, cycles, sum);
    return start + FIGURE_WIDTH + sum_width;
}

// `start` is where the columns begin.
static void write_cycles(const Writer *writer, const LineRecord *record, size_t start) {
    const Columns *columns = &writer->listing->columns;
    pad_to(writer->out, start + writer->columns_width);
    char *at = writer->out->data + start;
    for (size_t i = 0; record_instruction(record) && i < columns->count; i++) {
        char *figure_end = at + writer->figure_widths[i];
        at = figure_end + writer->sum_widths[i];
        Cycles cycles = record_cycles(writer->listing->program, record, columns->cpus[i]);
        put_cycles(figure_end, at, cycles, writer->sums[i]);
        if (columns->cpus[i] == CPU_CPC)
            at = put_nops(at, writer->sum_widths[i], cycles, writer->sums[i]);
    }
}

static void write_executed(const Writer *writer, const LineRecord *record) {
    Buffer *out = writer->out;
    const LineProfile *line = line_profile(writer->listing, record);
    size_t start = out->length;
    if (has_count(writer->listing, record))
        buffer_decimal(out, line->count);
    align_right(out, start, start + writer->count_width);
    for (size_t i = 0; i < writer->listing->columns.count; i++) {
        start = out->length;
        if (line->spent)
            write_spent(out, line->spent[i]);
        align_right(out, start, start + writer->spent_widths[i]);
    }
}

static void announce(Writer *writer, const char *what, const File *file) {
    buffer_printf(writer->out, "%s: ", what);
    render_safely(writer->out, text_of(file->path));
    buffer_char(writer->out, '\n');
    writer->file = file;
}

static void announce_origin(Writer *writer, const LineRecord *record) {
    Line line = record_line(record);
    const Module *module = module_of_record(writer->listing->program, record);
    if (module && module != writer->module)
        announce(writer, "module", module->file);
    writer->module = module;
    if (line.expansion || line.file == writer->file)
        return;
    if (writer->file || writer->listing->program->inputs.count > 1)
        announce(writer, "file", line.file);
    writer->file = line.file;
}

static void write_record(Writer *writer, const LineRecord *record) {
    Buffer *out = writer->out;
    Line line = record_line(record);
    bool is_first = !record->is_continuation;
    update_sums(writer->listing, record, writer->sums);
    if (!is_first && !record->size)
        return;
    announce_origin(writer, record);
    buffer_repeat(out, ' ', writer->number_width + 2);
    put_number(out->data + out->length - 2, line.number);
    out->data[out->length - 2] = line.expansion ? '+' : ' ';
    write_cycles(writer, record, write_address_and_bytes(writer, record, 0));
    if (writer->listing->profile)
        write_executed(writer, record);
    if (is_first && line.length) {
        buffer_string(out, "  ");
        render_safely(out, listed_source(writer->listing, &line));
    }
    end_row(out);
    for (size_t offset = writer->bytes_per_row; offset < record->size && !record->is_bulk;
         offset += writer->bytes_per_row) {
        buffer_repeat(out, ' ', writer->number_width + 2);
        write_address_and_bytes(writer, record, offset);
        end_row(out);
        spool_drain(writer->spool);
    }
    spool_drain(writer->spool);
}

static void write_symbols(const Writer *writer, size_t name_width) {
    const Program *program = writer->listing->program;
    if (program->symbols.count)
        buffer_printf(writer->out, "\n%-*s  value\n", (int)name_width, "symbol");
    for (size_t i = 0; i < program->symbols.count; i++) {
        const Symbol *symbol = program->symbols.items[i];
        int64_t value = symbol->value;
        size_t start = writer->out->length;
        buffer_string(writer->out, symbol->text);
        pad_to(writer->out, start + name_width);
        buffer_string(writer->out, "  ");
        write_bank_column(writer->out, writer->listing->addresses,
                          symbol_bank(writer->listing, symbol));
        buffer_string(writer->out, value < 0 ? "-" : "");
        buffer_hex(writer->out, value < 0 ? 0 - (uint64_t)value : (uint64_t)value,
                   writer->listing->addresses.digits);
        buffer_char(writer->out, '\n');
        spool_drain(writer->spool);
    }
}

void write_text_listing(Spool *spool, Listing *listing) {
    Buffer *out = &spool->pending;
    Writer writer = {spool, out, .listing = listing};
    measure(&writer);
    if (listing->profile)
        measure_run(&writer, listing->profile);
    write_heading(&writer);
    FOR_EACH (const LineRecord, record, listing->program->records)
        write_record(&writer, record);
    if (listing->profile) {
        buffer_char(out, '\n');
        write_run_summary(out, listing->profile);
        buffer_char(out, '\n');
    }
    size_t name_width = strlen("routine");
    for (size_t i = 0; i < listing->program->symbols.count; i++)
        name_width = MAX(name_width,
                         MIN(strlen(listing->program->symbols.items[i]->text), NAME_WIDTH_LIMIT));
    write_text_times(spool, listing, name_width);
    write_symbols(&writer, name_width);
    if (listing->map.areas.count) {
        buffer_char(out, '\n');
        write_text_map(out, &listing->map, listing->addresses);
    }
}
