#include "listing/text_listing.h"

#include "isa/spell.h"
#include "listing/measured.h"
#include "listing/text_fields.h"
#include "listing/text_times.h"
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
} Sheet;

// Writes a number into blanks, leftwards from `end`, and returns its start.
static char *put_number(char *end, uint64_t number) {
    do
        *--end = (char)('0' + number % 10);
    while (number /= 10);
    return end;
}

static void measure(Sheet *sheet) {
    const Listing *listing = sheet->listing;
    Sum sums[CPU_COUNT] = {{0}}, widest[CPU_COUNT] = {{0}};
    uint32_t last_line = 0;
    sheet->bytes_per_row = BYTES_PER_ROW;
    FOR_EACH (const LineRecord, record, listing->program->records) {
        last_line = MAX(last_line, record_line(record).number);
        update_sums(listing, record, sums);
        if (!record_instruction(record))
            continue;
        sheet->bytes_per_row = MAX(sheet->bytes_per_row, record->size);
        for (size_t i = 0; i < listing->columns.count; i++)
            widest[i] = (Sum){MAX(widest[i].cycles, sums[i].cycles),
                              widest[i].has_estimate || sums[i].has_estimate,
                              widest[i].has_gap || sums[i].has_gap};
    }
    // With waits, each figure of a pair may have a third digit.
    size_t figure_width = FIGURE_WIDTH + (listing->program->wait_states.count ? 2 : 0);
    sheet->number_width = MAX(digits_of(last_line), strlen("line"));
    for (size_t i = 0; i < listing->columns.count; i++) {
        sheet->figure_widths[i] = figure_width + widest[i].has_estimate;
        sheet->sum_widths[i] =
            MAX(1 + digits_of(widest[i].cycles) + widest[i].has_estimate + widest[i].has_gap,
                SUM_WIDTH);
        sheet->columns_width += sheet->figure_widths[i] + sheet->sum_widths[i];
        if (listing->columns.cpus[i] == CPU_CPC)
            sheet->columns_width += FIGURE_WIDTH + sheet->sum_widths[i];
    }
}

// No line can have more than the whole run.
static void measure_run(Sheet *sheet, const Profile *profile) {
    sheet->count_width = 2 + MAX(digits_of(profile->instructions), strlen("calls"));
    for (size_t i = 0; i < profile->cpu_count; i++) {
        size_t digits = digits_of(profile->totals[i].cycles);
        sheet->spent_widths[i] =
            2 + MAX(digits, strlen("on ") + strlen(cpus[profile->cpus[i]].name));
    }
}

// The figure beside the longest instructions is short, so the two columns may share a place.
static size_t bytes_width(const Sheet *sheet) {
    return 3 * sheet->bytes_per_row - 2;
}

static void write_run_heading(const Sheet *sheet, const Profile *profile) {
    Buffer *out = sheet->out;
    write_right(out, "ran", sheet->count_width);
    for (size_t i = 0; i < profile->cpu_count; i++) {
        size_t start = out->length;
        buffer_printf(out, "on %s", cpus[profile->cpus[i]].name);
        align_right(out, start, start + sheet->spent_widths[i]);
    }
}

static void write_heading(const Sheet *sheet) {
    Buffer *out = sheet->out;
    const Columns *columns = &sheet->listing->columns;
    write_right(out, "line", sheet->number_width);
    buffer_printf(out, "  %-*s  %-*s", (int)address_width(sheet->listing), "addr",
                  (int)bytes_width(sheet), "bytes");
    for (size_t i = 0; i < columns->count; i++) {
        write_right(out, cpus[columns->cpus[i]].name,
                    sheet->figure_widths[i] + sheet->sum_widths[i]);
        if (columns->cpus[i] == CPU_CPC)
            write_right(out, "NOPs", FIGURE_WIDTH + sheet->sum_widths[i]);
    }
    if (sheet->listing->profile)
        write_run_heading(sheet, sheet->listing->profile);
    buffer_string(out, "  source\n");
}

// Returns where the field of bytes ends.
static size_t write_address_and_bytes(const Sheet *sheet, const LineRecord *record, size_t offset) {
    Buffer *out = sheet->out;
    size_t start = out->length, width = address_width(sheet->listing);
    if (record->has_address)
        write_address(out, sheet->listing, record, offset);
    pad_to(out, start + width + 2);
    size_t count = MIN(record->size - offset, sheet->bytes_per_row);
    bool is_cut = record->is_bulk && count < record->size;
    for (size_t i = 0; i < count - is_cut; i++) {
        if (i)
            buffer_char(out, ' ');
        buffer_hex(out, record_bytes(sheet->listing->program, record)[offset + i], 2);
    }
    if (is_cut)
        buffer_string(out, " ..");
    if (!record->size && record->head->label && record->head->label->kind == SYMBOL_CONSTANT) {
        buffer_string(out, "= ");
        write_symbol_value(out, record->head->label->value);
    }
    return start + width + 2 + bytes_width(sheet);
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
static void write_cycles(const Sheet *sheet, const LineRecord *record, size_t start) {
    const Columns *columns = &sheet->listing->columns;
    pad_to(sheet->out, start + sheet->columns_width);
    char *at = sheet->out->data + start;
    for (size_t i = 0; record_instruction(record) && i < columns->count; i++) {
        char *figure_end = at + sheet->figure_widths[i];
        at = figure_end + sheet->sum_widths[i];
        Cycles cycles = record_cycles(sheet->listing->program, record, columns->cpus[i]);
        put_cycles(figure_end, at, cycles, sheet->sums[i]);
        if (columns->cpus[i] == CPU_CPC)
            at = put_nops(at, sheet->sum_widths[i], cycles, sheet->sums[i]);
    }
}

static void write_executed(const Sheet *sheet, const LineRecord *record) {
    Buffer *out = sheet->out;
    const LineProfile *line = line_profile(sheet->listing, record);
    size_t start = out->length;
    if (has_count(sheet->listing, record))
        buffer_decimal(out, line->count);
    align_right(out, start, start + sheet->count_width);
    for (size_t i = 0; i < sheet->listing->columns.count; i++) {
        start = out->length;
        if (line->spent)
            write_spent(out, line->spent[i]);
        align_right(out, start, start + sheet->spent_widths[i]);
    }
}

static void announce(Sheet *sheet, const char *what, const File *file) {
    buffer_printf(sheet->out, "%s: ", what);
    render_safely(sheet->out, text_of(file->path));
    buffer_char(sheet->out, '\n');
    sheet->file = file;
}

static void announce_origin(Sheet *sheet, const LineRecord *record) {
    Line line = record_line(record);
    const Module *module = module_of_record(sheet->listing->program, record);
    if (module && module != sheet->module)
        announce(sheet, "module", module->file);
    sheet->module = module;
    if (line.expansion || line.file == sheet->file)
        return;
    if (sheet->file || sheet->listing->program->inputs.count > 1)
        announce(sheet, "file", line.file);
    sheet->file = line.file;
}

static void write_record(Sheet *sheet, const LineRecord *record) {
    Buffer *out = sheet->out;
    Line line = record_line(record);
    bool is_first = !record->is_continuation;
    update_sums(sheet->listing, record, sheet->sums);
    if (!is_first && !record->size)
        return;
    announce_origin(sheet, record);
    buffer_repeat(out, ' ', sheet->number_width + 2);
    put_number(out->data + out->length - 2, line.number);
    out->data[out->length - 2] = line.expansion ? '+' : ' ';
    write_cycles(sheet, record, write_address_and_bytes(sheet, record, 0));
    if (sheet->listing->profile)
        write_executed(sheet, record);
    if (is_first && line.length) {
        buffer_string(out, "  ");
        render_safely(out, listed_source(sheet->listing, &line));
    }
    end_row(out);
    for (size_t offset = sheet->bytes_per_row; offset < record->size && !record->is_bulk;
         offset += sheet->bytes_per_row) {
        buffer_repeat(out, ' ', sheet->number_width + 2);
        write_address_and_bytes(sheet, record, offset);
        end_row(out);
        spool_drain(sheet->spool);
    }
    spool_drain(sheet->spool);
}

static void write_name(Buffer *out, Text name, size_t width) {
    size_t start = out->length;
    buffer_append(out, name);
    pad_to(out, start + width);
    buffer_string(out, "  ");
}

static void write_symbols(const Sheet *sheet, size_t name_width) {
    const Program *program = sheet->listing->program;
    if (program->symbols.count)
        buffer_printf(sheet->out, "\n%-*s  value\n", (int)name_width, "symbol");
    for (size_t i = 0; i < program->symbols.count; i++) {
        int64_t value = program->symbols.items[i]->value;
        write_name(sheet->out, text_of(program->symbols.items[i]->text), name_width);
        write_bank_column(sheet->out, sheet->listing->addresses,
                          symbol_bank(sheet->listing, program->symbols.items[i]));
        buffer_string(sheet->out, value < 0 ? "-" : "");
        buffer_hex(sheet->out, value < 0 ? 0 - (uint64_t)value : (uint64_t)value,
                   sheet->listing->addresses.digits);
        buffer_char(sheet->out, '\n');
        spool_drain(sheet->spool);
    }
}

void write_text_listing(Spool *spool, Listing *listing) {
    Buffer *out = &spool->pending;
    Sheet sheet = {spool, out, .listing = listing};
    measure(&sheet);
    if (listing->profile)
        measure_run(&sheet, listing->profile);
    write_heading(&sheet);
    FOR_EACH (const LineRecord, record, listing->program->records)
        write_record(&sheet, record);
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
    write_symbols(&sheet, name_width);
    if (listing->map.areas.count) {
        buffer_char(out, '\n');
        write_text_map(out, &listing->map, listing->addresses);
    }
}
