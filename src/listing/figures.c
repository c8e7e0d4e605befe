#include "listing/figures.h"

const Glyphs ascii_glyphs = {">= ", "us", "x"};

static void write_marked(Buffer *out, const ProvedTime *figure, int64_t cycles) {
    buffer_string(out, figure->is_estimate ? "~" : "");
    buffer_decimal(out, cycles);
}

void write_best(Buffer *out, const ProvedTime *figure, const Glyphs *glyphs) {
    if (!has_best_case(figure)) {
        buffer_char(out, '-');
        return;
    }
    buffer_string(out, has_worst_case(figure) ? "" : glyphs->at_least);
    write_marked(out, figure, figure->cycles.least);
}

void write_worst(Buffer *out, const ProvedTime *figure) {
    if (!has_worst_case(figure))
        return;
    buffer_string(out, figure->culprit ? "*" : "");
    write_marked(out, figure, figure->cycles.most);
}

typedef enum { UNIT_NANO, UNIT_MICRO, UNIT_MILLI, UNIT_SECOND } Unit;

typedef struct {
    double amount;
    Unit unit;
} Duration;

// Four digits are shown, so this would be rounded to 1000.
static const double next_unit_from = 999.95;

static Duration duration_of(int64_t clocks, uint32_t clock) {
    Duration duration = {1e9 * (double)clocks / clock, UNIT_NANO};
    for (; duration.amount >= next_unit_from && duration.unit < UNIT_SECOND; duration.unit++)
        duration.amount /= 1000;
    return duration;
}

static void write_duration(Buffer *out, Duration duration, bool has_unit, const Glyphs *glyphs) {
    const char *const units[] = {"ns", glyphs->microseconds, "ms", "s"};
    buffer_printf(out, duration.amount < next_unit_from ? "%.4g" : "%.0f", duration.amount);
    buffer_string(out, has_unit ? " " : "");
    buffer_string(out, has_unit ? units[duration.unit] : "");
}

// A `cost` need not be whole NOPs, so the range is rounded outwards.
static void write_nops(Buffer *out, const ProvedTime *figure) {
    int64_t least = figure->cycles.least / CPC_NOP,
            most = (figure->cycles.most + CPC_NOP - 1) / CPC_NOP;
    buffer_string(out, " (");
    buffer_decimal(out, least);
    if (has_worst_case(figure) && least != most) {
        buffer_string(out, " to ");
        buffer_decimal(out, most);
    }
    buffer_string(out, least == 1 && (most == 1 || !has_worst_case(figure)) ? " NOP)" : " NOPs)");
}

void write_time(Buffer *out, const Columns *columns, const ProvedTime *figures, size_t column,
                const Glyphs *glyphs) {
    const ProvedTime *figure = &figures[column];
    uint32_t clock = columns->clocks[column];
    if (!clock || !has_best_case(figure))
        return;
    Span clocks = figure->clocks;
    Duration last = duration_of(has_worst_case(figure) ? clocks.most : clocks.least, clock);
    buffer_string(out, has_worst_case(figure) ? "" : glyphs->at_least);
    buffer_string(out, figure->is_estimate ? "~" : "");
    if (has_worst_case(figure) && clocks.least != clocks.most) {
        Duration first = duration_of(clocks.least, clock);
        write_duration(out, first, first.unit != last.unit, glyphs);
        buffer_string(out, " to ");
    }
    write_duration(out, last, true, glyphs);
    if (columns->cpus[column] == CPU_CPC)
        write_nops(out, figure);
}

// Whole seconds are taken off first, since clocks times 10^9 could overflow.
void write_microseconds(Buffer *out, int64_t clocks, uint32_t clock) {
    const int64_t billion = 1000000000;
    int64_t nanoseconds = (clocks % clock * billion + clock / 2) / clock,
            seconds = clocks / clock + nanoseconds / billion;
    int32_t microseconds = (int32_t)(nanoseconds % billion / 1000),
            fraction = (int32_t)(nanoseconds % 1000);
    if (seconds)
        buffer_decimal(out, seconds);
    buffer_printf(out, "%0*d.%03d", seconds ? 6 : 1, microseconds, fraction);
    while (out->data[out->length - 1] == '0')
        out->length--;
    out->length -= out->data[out->length - 1] == '.';
}

static bool has_all_clocks(const Columns *columns) {
    for (size_t i = 0; i < columns->count; i++)
        if (!columns->clocks[i])
            return false;
    return true;
}

const char *ratio_heading(const Columns *columns) {
    return has_all_clocks(columns) ? "ratio" : "cycle ratio";
}

static double compared_time(const Columns *columns, const ProvedTime *figures, size_t column,
                            bool is_worst) {
    Span clocks = figures[column].clocks;
    return (double)(is_worst ? clocks.most : clocks.least) /
           (has_all_clocks(columns) ? columns->clocks[column] : 1);
}

// Without two worst cases it is of the best ones, and no more than an estimate.
void write_ratio(Buffer *out, const Columns *columns, const ProvedTime *figures, size_t column,
                 const Glyphs *glyphs) {
    const ProvedTime *base = &figures[0], *own = &figures[column];
    if (!column || !has_best_case(base) || !has_best_case(own))
        return;
    bool is_worst = has_worst_case(base) && has_worst_case(own);
    double base_time = compared_time(columns, figures, 0, is_worst),
           own_time = compared_time(columns, figures, column, is_worst);
    if (base_time > 0 && own_time > 0)
        buffer_printf(out, base_time < own_time / 10 ? "%s%.2g%s" : "%s%.2f%s",
                      !is_worst || base->is_estimate || own->is_estimate ? "~" : "",
                      base_time / own_time, glyphs->times);
}

void write_rounds(Buffer *out, const TimedLoop *loop) {
    if (!loop->has_rounds) {
        buffer_char(out, '?');
        return;
    }
    if (loop->rounds.least != loop->rounds.most) {
        buffer_decimal(out, loop->rounds.least);
        buffer_string(out, " to ");
    }
    buffer_string(out, loop->is_width_limited ? "*" : "");
    buffer_decimal(out, loop->rounds.most);
}

Reason reason_of(const ProvedTime *figure) {
    return (Reason){figure->culprit, figure->has_fault
                                         ? fault_reason(figure->fault)
                                         : "a loop that only its counter's width limits"};
}

uint32_t columns_with_reason(const Columns *columns, const ProvedTime *figures, size_t column) {
    Reason reason = reason_of(&figures[column]);
    uint32_t set = 0;
    for (size_t i = 0; reason.record && i < columns->count; i++) {
        Reason other = reason_of(&figures[i]);
        set |= other.record == reason.record && strcmp(other.text, reason.text) == 0 ? BIT(i) : 0;
    }
    return set & (BIT(column) - 1) ? 0 : set;
}

void write_reason(Buffer *out, Reason reason, const LineRecord *home) {
    Line line = record_line(reason.record);
    buffer_string(out, "line ");
    buffer_decimal(out, line.number);
    if (line.file != record_line(home).file)
        buffer_printf(out, " of %s", line.file->path);
    buffer_string(out, " has ");
    buffer_string(out, reason.text);
}
