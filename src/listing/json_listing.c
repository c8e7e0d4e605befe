// The listing for programs to read. Its keys may be added to, but never changed.
#include "listing/format.h"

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
            utf8_append(out, c);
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

static void write_number(Buffer *out, const char *key, int64_t number) {
    write_key(out, key);
    buffer_decimal(out, number);
}

static void begin_object(Buffer *out, const char *key) {
    write_key(out, key);
    buffer_char(out, '{');
}

// One that has no members is taken back, with all that was written from `start` on.
static void end_optional_object(Buffer *out, size_t start) {
    if (out->data[out->length - 1] == '{')
        out->length = start;
    else
        buffer_char(out, '}');
}

static void write_cpu_key(Buffer *out, const Columns *columns, size_t column) {
    write_key(out, cpus[columns->cpus[column]].name);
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

static void write_line_cycles(Buffer *out, const Listing *listing, const LineRecord *first,
                              const LineRecord *end) {
    const Columns *columns = &listing->columns;
    uint32_t estimated = 0;
    begin_object(out, "cycles");
    for (size_t i = 0; i < columns->count; i++) {
        LineCycles total = line_cycles(listing->program, first, end, columns->cpus[i]);
        if (total.certainty == FIGURE_ABSENT)
            continue;
        write_cpu_key(out, columns, i);
        if (total.certainty == FIGURE_UNKNOWN)
            buffer_string(out, "null");
        else
            buffer_printf(out, total.is_pair ? "[%" PRId64 ", %" PRId64 "]" : "[%" PRId64 "]",
                          total.taken, total.not_taken);
        estimated |= total.certainty == FIGURE_ESTIMATE ? BIT(i) : 0;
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
    begin_object(out, "cycles");
    for (size_t i = 0; i < columns->count; i++) {
        write_cpu_key(out, columns, i);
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
    begin_object(out, "executed");
    write_number(out, "count", count);
    write_spent_cycles(out, &listing->columns, sums, NULL);
    buffer_char(out, '}');
}

static void write_measured(Buffer *out, const Columns *columns, const RoutineProfile *routine) {
    begin_object(out, "measured");
    write_number(out, "calls", routine->calls);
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

// Only for the figures that have a worst case and a clock.
static void write_times(Buffer *out, const Columns *columns, const ProvedTime *figures) {
    size_t start = out->length;
    begin_object(out, "microseconds");
    for (size_t i = 0; i < columns->count; i++)
        if (has_worst_case(&figures[i]) && columns->clocks[i]) {
            write_cpu_key(out, columns, i);
            buffer_string(out, "{\"min\": ");
            write_microseconds(out, figures[i].clocks.least, columns->clocks[i]);
            buffer_string(out, ", \"max\": ");
            write_microseconds(out, figures[i].clocks.most, columns->clocks[i]);
            buffer_char(out, '}');
        }
    end_optional_object(out, start);
}

// Only for those that have no worst case.
static void write_reasons(Buffer *out, const Columns *columns, const ProvedTime *figures,
                          const LineRecord *first) {
    size_t start = out->length;
    begin_object(out, "reasons");
    for (size_t i = 0; i < columns->count; i++)
        if (!has_worst_case(&figures[i])) {
            Buffer reason = {0};
            write_reason(&reason, reason_of(&figures[i]), first);
            write_cpu_key(out, columns, i);
            write_string(out, buffer_text(&reason));
            buffer_free(&reason);
        }
    end_optional_object(out, start);
}

static void write_proved_cycles(Buffer *out, const Columns *columns, const ProvedTime *figures) {
    uint32_t estimated = 0, width_limited = 0;
    begin_object(out, "cycles");
    for (size_t i = 0; i < columns->count; i++) {
        write_cpu_key(out, columns, i);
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
    begin_object(out, "at_least");
    for (size_t i = 0; i < columns->count; i++) {
        write_cpu_key(out, columns, i);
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
    write_times(out, &listing->columns, figures);
    write_reasons(out, &listing->columns, figures, first);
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
    write_text_key(out, "kind", kinds[listing->outline.kinds[index]]);
    if (listing->profile)
        write_measured(out, &listing->columns, routine_profile(listing, routine->first));
    buffer_char(out, '}');
}

static void write_loop(Spool *spool, const Listing *listing, const TimedRow *row) {
    const TimedLoop *loop = row->loop;
    Buffer *out = begin_row(spool);
    buffer_string(out, "{\"name\": \"");
    write_row_name(out, row);
    buffer_char(out, '"');
    write_text_key(out, "file", record_line(loop->first).file->path);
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
