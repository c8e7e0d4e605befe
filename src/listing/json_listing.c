#include "listing/json_listing.h"

#include <inttypes.h>

#include "listing/figures.h"
#include "listing/measured.h"

static void write_string(Buffer *out, Text text) {
    buffer_char(out, '"');
    while (text.length) {
        uint32_t c = utf8_take(&text);
        if (c == '"' || c == '\\' || c == '\t')
            buffer_printf(out, "\\%c", c == '\t' ? 't' : (char)c);
        else if (is_control(c))
            buffer_printf(out, "\\u%04x", c);
        else
            utf8_encode(out, c);
    }
    buffer_char(out, '"');
}

// Writes a comma unless this is the first member of an object or an array.
static void separate(Buffer *out) {
    if (!is_one_of(out->data[out->length - 1], "{["))
        buffer_string(out, ", ");
}

static void write_key(Buffer *out, const char *key) {
    separate(out);
    write_string(out, text_of(key));
    buffer_string(out, ": ");
}

// Returns the buffer to write it in.
static Buffer *begin_row(Spool *spool) {
    spool_drain(spool);
    Buffer *out = &spool->pending;
    buffer_string(out, is_one_of(out->data[out->length - 1], "{[") ? "\n  " : ",\n  ");
    return out;
}

static void write_number(Buffer *out, const char *key, uint32_t number) {
    write_key(out, key);
    buffer_decimal(out, number);
}

static void write_text_key(Buffer *out, const char *key, const char *text) {
    write_key(out, key);
    write_string(out, text_of(text));
}

static void write_bank_key(Buffer *out, uint16_t bank) {
    if (bank != NO_BANK)
        write_number(out, "bank", bank);
}

static void write_cpu_names(Buffer *out, const char *key, const Columns *columns, uint32_t chosen) {
    write_key(out, key);
    buffer_char(out, '[');
    for (size_t i = 0; i < columns->count; i++)
        if (chosen & BIT(i)) {
            separate(out);
            write_string(out, text_of(cpus[columns->cpus[i]].name));
        }
    buffer_char(out, ']');
}

static void write_marks(Buffer *out, const char *key, const Columns *columns, uint32_t marked) {
    if (marked)
        write_cpu_names(out, key, columns, marked);
}

// The instructions of a line together. The last one's two figures are the line's two.
static Certainty total_cycles(const Program *program, const LineRecord *first,
                              const LineRecord *end, Cpu cpu, Span *total, bool *is_pair) {
    Certainty certainty = FIGURE_EXACT;
    for (const LineRecord *record = first; record < end; record++) {
        if (!record_instruction(record))
            continue;
        Cycles cycles = record_cycles(program, record, cpu);
        certainty = joint_certainty(certainty, cycles.certainty);
        *total = (Span){total->least + cycles.not_taken, total->least + cycles.taken};
        *is_pair = cycles.is_pair;
    }
    return certainty;
}

static void write_line_cycles(Buffer *out, const Listing *listing, const LineRecord *first,
                              const LineRecord *end) {
    const Columns *columns = &listing->columns;
    uint32_t estimated = 0;
    write_key(out, "cycles");
    buffer_char(out, '{');
    for (size_t i = 0; i < columns->count; i++) {
        Span total = {0, 0};
        bool is_pair = false;
        Certainty certainty =
            total_cycles(listing->program, first, end, columns->cpus[i], &total, &is_pair);
        if (certainty == FIGURE_ABSENT)
            continue;
        write_key(out, cpus[columns->cpus[i]].name);
        if (certainty == FIGURE_UNKNOWN)
            buffer_string(out, "null");
        else
            buffer_printf(out, is_pair ? "[%" PRId64 ", %" PRId64 "]" : "[%" PRId64 "]", total.most,
                          total.least);
        estimated |= certainty == FIGURE_ESTIMATE ? BIT(i) : 0;
    }
    buffer_char(out, '}');
    write_cpu_names(out, "estimated", columns, estimated);
}

static void write_line_bytes(Spool *spool, const Program *program, const LineRecord *first,
                             const LineRecord *end) {
    Buffer *out = &spool->pending;
    write_key(out, "bytes");
    buffer_char(out, '"');
    for (const LineRecord *record = first; record < end; record++)
        for (size_t i = 0; i < record->size; i++) {
            buffer_char(out, "0123456789abcdef"[record_bytes(program, record)[i] >> 4]);
            buffer_char(out, "0123456789abcdef"[record_bytes(program, record)[i] & 15]);
            spool_drain(spool);
        }
    buffer_char(out, '"');
}

// The cycles of a run, for each CPU. Given a routine, they are those of its calls.
static void write_spent_cycles(Buffer *out, const Columns *columns, const Spent *spent,
                               const RoutineProfile *routine) {
    static const char keys[CALL_FIGURES][5] = {"min", "mean", "max"};
    uint32_t estimated = 0;
    write_key(out, "cycles");
    buffer_char(out, '{');
    for (size_t i = 0; i < columns->count; i++) {
        write_key(out, cpus[columns->cpus[i]].name);
        estimated |= spent[i].certainty == FIGURE_ESTIMATE ? BIT(i) : 0;
        if (!has_figure(spent[i].certainty)) {
            buffer_string(out, "null");
        } else if (!routine) {
            buffer_decimal(out, spent[i].cycles);
        } else {
            buffer_char(out, '{');
            for (CallFigure which = 0; which < CALL_FIGURES; which++) {
                write_key(out, keys[which]);
                write_call_number(out, routine, i, which);
            }
            buffer_char(out, '}');
        }
    }
    buffer_char(out, '}');
    write_marks(out, "estimated", columns, estimated);
}

// A line has run as often as its busiest statement, and has the cycles of them all.
static void write_executed(Buffer *out, const Listing *listing, const LineRecord *first,
                           const LineRecord *end) {
    Spent sums[CPU_COUNT];
    for (size_t i = 0; i < CPU_COUNT; i++)
        sums[i] = (Spent){0, FIGURE_EXACT};
    int64_t count = -1;
    for (const LineRecord *record = first; record < end; record++) {
        const LineProfile *line = line_profile(listing, record);
        count = has_count(listing, record) ? MAX(count, line->count) : count;
        for (size_t i = 0; line->spent && i < listing->columns.count; i++)
            sums[i] = (Spent){sums[i].cycles + line->spent[i].cycles,
                              joint_certainty(sums[i].certainty, line->spent[i].certainty)};
    }
    if (count < 0)
        return;
    buffer_printf(out, ", \"executed\": {\"count\": %" PRId64, count);
    write_spent_cycles(out, &listing->columns, sums, NULL);
    buffer_char(out, '}');
}

static void write_measured(Buffer *out, const Columns *columns, const RoutineProfile *routine) {
    buffer_printf(out, ", \"measured\": {\"calls\": %" PRId64, routine->calls);
    if (routine->calls) {
        Spent totals[CPU_COUNT] = {{0}};
        for (size_t i = 0; i < columns->count; i++)
            totals[i] = routine->times[i].total;
        write_spent_cycles(out, columns, totals, routine);
    }
    buffer_char(out, '}');
}

static void write_run(Buffer *out, const Columns *columns, const Profile *profile) {
    buffer_printf(out, ",\n \"run\": {\"instructions\": %" PRId64, profile->instructions);
    write_spent_cycles(out, columns, profile->totals, NULL);
    buffer_char(out, '}');
}

// The records from `first` to `end` are statements of one line.
static void write_line(Spool *spool, Listing *listing, const LineRecord *first,
                       const LineRecord *end) {
    Line line = record_line(first);
    const LineRecord *placed = NULL;
    bool has_code = false;
    for (const LineRecord *record = first; record < end; record++) {
        placed =
            record->has_address && (!placed || (!placed->size && record->size)) ? record : placed;
        has_code |= record_instruction(record) != NULL;
    }
    Buffer *out = begin_row(spool);
    buffer_string(out, "{\"file\": ");
    write_string(out, text_of(line.file->path));
    buffer_printf(out, ", \"line\": %u, \"source\": ", line.number);
    write_string(out, listed_source(listing, &line));
    if (has_modules(listing->program))
        write_text_key(out, "module", module_of_record(listing->program, first)->file->path);
    if (line.expansion)
        write_text_key(out, "expansion", line.expansion);
    if (placed) {
        write_number(out, "address", placed->location.address);
        write_bank_key(out, record_bank(listing, placed));
    }
    if (placed && placed->size)
        write_line_bytes(spool, listing->program, first, end);
    if (has_code)
        write_line_cycles(out, listing, first, end);
    if (listing->profile)
        write_executed(out, listing, first, end);
    buffer_char(out, '}');
}

// An object takes the statements of a line for as long as their bytes are consecutive.
static const LineRecord *end_of_object(const LineRecord *first, const LineRecord *limit) {
    const LineRecord *record = first, *previous = NULL;
    for (; record < limit && record_order(record) == record_order(first); record++) {
        if (!record->size)
            continue;
        if (previous && (record->location.space.bank != previous->location.space.bank ||
                         record->location.address != previous->location.address + previous->size))
            break;
        previous = record;
    }
    return record;
}

static void write_lines(Spool *spool, Listing *listing) {
    const LineRecord *records = listing->program->records.items;
    size_t count = listing->program->records.count;
    buffer_string(&spool->pending, ",\n \"lines\": [");
    for (size_t first = 0, end; first < count; first = end) {
        end = (size_t)(end_of_object(records + first, records + count) - records);
        write_line(spool, listing, records + first, records + end);
    }
    buffer_char(&spool->pending, ']');
}

// The keys that only some figures have: why a figure is missing, and the time where a clock is
// known.
static void write_details(Buffer *out, const Columns *columns, const ProvedTime *figures,
                          const LineRecord *first, bool wants_reasons) {
    size_t start = out->length;
    write_key(out, wants_reasons ? "reasons" : "microseconds");
    buffer_char(out, '{');
    size_t empty = out->length;
    for (size_t i = 0; i < columns->count; i++) {
        const ProvedTime *figure = &figures[i];
        if (wants_reasons ? !figure->has_fault : figure->has_fault || !columns->clocks[i])
            continue;
        write_key(out, cpus[columns->cpus[i]].name);
        if (wants_reasons) {
            Buffer reason = {0};
            write_reason(&reason, reason_of(figure), first);
            write_string(out, buffer_text(&reason));
            buffer_free(&reason);
        } else {
            Span clocks = figure->clocks;
            buffer_string(out, "{\"min\": ");
            write_microseconds(out, clocks.least, columns->clocks[i]);
            buffer_string(out, ", \"max\": ");
            write_microseconds(out, clocks.most, columns->clocks[i]);
            buffer_char(out, '}');
        }
    }
    if (out->length == empty)
        out->length = start;
    else
        buffer_char(out, '}');
}

static void write_proved_cycles(Buffer *out, const Columns *columns, const ProvedTime *figures) {
    uint32_t estimated = 0, width_limited = 0;
    write_key(out, "cycles");
    buffer_char(out, '{');
    for (size_t i = 0; i < columns->count; i++) {
        write_key(out, cpus[columns->cpus[i]].name);
        if (!has_worst_case(&figures[i])) {
            buffer_string(out, "null");
            continue;
        }
        buffer_printf(out, "{\"min\": %" PRId64 ", \"max\": %" PRId64 "}", figures[i].cycles.least,
                      figures[i].cycles.most);
        estimated |= figures[i].is_estimate ? BIT(i) : 0;
        width_limited |= figures[i].culprit ? BIT(i) : 0;
    }
    buffer_char(out, '}');
    write_marks(out, "estimated", columns, estimated);
    write_marks(out, "width_limited", columns, width_limited);
}

static void write_best_cases(Buffer *out, const Columns *columns, const ProvedTime *figures) {
    uint32_t estimated = 0;
    write_key(out, "at_least");
    buffer_char(out, '{');
    for (size_t i = 0; i < columns->count; i++) {
        write_key(out, cpus[columns->cpus[i]].name);
        if (has_best_case(&figures[i]))
            buffer_decimal(out, figures[i].cycles.least);
        else
            buffer_string(out, "null");
        estimated |= has_best_case(&figures[i]) && figures[i].is_estimate ? BIT(i) : 0;
    }
    buffer_char(out, '}');
    write_marks(out, "at_least_estimated", columns, estimated);
}

// What routines and loops have in common.
static void write_figures(Buffer *out, const Listing *listing, const ProvedTime *figures,
                          const LineRecord *first) {
    write_proved_cycles(out, &listing->columns, figures);
    write_details(out, &listing->columns, figures, first, false);
    write_details(out, &listing->columns, figures, first, true);
    write_bank_key(out, record_bank(listing, first));
    write_best_cases(out, &listing->columns, figures);
}

static void write_routine(Spool *spool, const Listing *listing, size_t index) {
    static const char *const kinds[] = {
        [ENTRY_INNER] = "inner", [ENTRY_ENTERED] = "entered", [ENTRY_CALLED] = "called"};
    const Routine *routine = &listing->routines.list.items[index];
    Buffer *out = begin_row(spool);
    buffer_printf(out, "{\"name\": \"%s\", \"address\": %u, \"size\": %u", routine->name->text,
                  routine->first->location.address, routine->size);
    write_figures(out, listing, routine->figures, routine->first);
    buffer_printf(out, ", \"kind\": \"%s\"", kinds[listing->outline.kinds[index]]);
    if (listing->profile)
        write_measured(out, &listing->columns, routine_profile(listing, routine->first));
    buffer_char(out, '}');
}

static void write_loop(Spool *spool, const Listing *listing, const TimedRow *row) {
    const TimedLoop *loop = row->loop;
    Buffer *out = begin_row(spool);
    buffer_string(out, "{\"name\": \"");
    write_row_name(out, row);
    buffer_string(out, "\", \"file\": ");
    write_string(out, text_of(record_line(loop->first).file->path));
    write_number(out, "line", record_line(loop->first).number);
    write_number(out, "address", loop->first->location.address);
    write_number(out, "last_address", loop->last->location.address);
    write_key(out, "rounds");
    if (loop->has_rounds)
        buffer_printf(out, "{\"min\": %" PRId64 ", \"max\": %" PRId64 ", \"width_limited\": %s}",
                      loop->rounds.least, loop->rounds.most,
                      loop->is_width_limited ? "true" : "false");
    else
        buffer_string(out, "null");
    write_figures(out, listing, loop->round, loop->first);
    buffer_char(out, '}');
}

static void write_symbol_banks(Spool *spool, const Listing *listing) {
    buffer_string(&spool->pending, ",\n \"symbol_banks\": {");
    for (size_t i = 0; i < listing->program->symbols.count; i++) {
        const Symbol *symbol = listing->program->symbols.items[i];
        if (symbol_bank(listing, symbol) == NO_BANK)
            continue;
        Buffer *out = begin_row(spool);
        write_string(out, text_of(symbol->text));
        buffer_printf(out, ": %d", symbol_bank(listing, symbol));
    }
    buffer_char(&spool->pending, '}');
}

static void write_area(Spool *spool, const Program *program, const Area *area) {
    const AreaKindInfo *kind = &area_kinds[area->kind];
    Buffer *out = begin_row(spool);
    buffer_printf(out, "{\"kind\": \"%s\"", kind->name);
    if (area->name)
        write_text_key(out, "name", area->name);
    if (area->kind == AREA_SHARE || area->kind == AREA_RESERVING_SHARE)
        write_text_key(out, "section", program->sections.items[area->section].name);
    write_bank_key(out, area->start.space.bank);
    if (kind->has_address)
        write_number(out, "address", area->start.address);
    write_number(out, "size", area->size);
    write_number(out, "used", area->used);
    if (kind->has_padding)
        write_number(out, "padding", area->padding);
    if (kind->is_stored)
        write_number(out, "offset", area->offset);
    if (area->room)
        write_number(out, "free", area->room - area->used);
    buffer_char(out, '}');
}

void write_json_listing(Spool *spool, Listing *listing) {
    Buffer *out = &spool->pending;
    buffer_printf(out, "{\"version\": 1, \"cpu\": \"%s\"",
                  cpus[cpu_part(listing->program->cpu)].name);
    write_cpu_names(out, "timing", &listing->columns, ALL_CPUS);
    if (listing->profile)
        write_run(out, &listing->columns, listing->profile);
    write_lines(spool, listing);
    buffer_string(out, ",\n \"symbols\": {");
    for (size_t i = 0; i < listing->program->symbols.count; i++) {
        begin_row(spool);
        write_string(out, text_of(listing->program->symbols.items[i]->text));
        buffer_printf(out, ": %" PRId64, listing->program->symbols.items[i]->value);
    }
    buffer_string(out, "},\n \"routines\": [");
    for (size_t i = 0; i < listing->routines.list.count; i++)
        write_routine(spool, listing, i);
    buffer_string(out, "],\n \"loops\": [");
    FOR_EACH (const TimedRow, row, listing->outline.loops)
        write_loop(spool, listing, row);
    buffer_char(out, ']');
    if (listing->program->banks.count)
        write_symbol_banks(spool, listing);
    buffer_string(out, ",\n \"map\": [");
    FOR_EACH (const Area, area, listing->map.areas)
        write_area(spool, listing->program, area);
    buffer_string(out, "]}\n");
}
