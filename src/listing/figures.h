// Proved figures in words: cycles with their marks, times, ratios, and the reasons for the marks.
#ifndef TRIAS_LISTING_FIGURES_H
#define TRIAS_LISTING_FIGURES_H

#include "listing/listing.h"

// How a format spells what ASCII lacks.
typedef struct {
    const char *at_least, *microseconds, *times;
} Glyphs;

extern const Glyphs ascii_glyphs;

// Why a figure has no worst case, or a marked one.
typedef struct {
    const LineRecord *record; // NULL if it needs no reason
    const char *text;
} Reason;

static inline bool has_best_case(const ProvedTime *figure) {
    return !figure->has_fault || figure->fault != FAULT_NOT_ON_CPU;
}

static inline bool has_worst_case(const ProvedTime *figure) {
    return !figure->has_fault;
}

// "12", "~12" for an estimate, ">= 12" if there is no worst case, "-" if the CPU cannot run it.
void write_best(Buffer *out, const ProvedTime *figure, const Glyphs *glyphs);
// "12", "*12" if a counter's width is the limit, or nothing.
void write_worst(Buffer *out, const ProvedTime *figure);
// "45.5 us", "10 to 12.5 us", "900 ns to 1.2 ms" or ">= 1 us". Nothing without a clock.
void write_time(Buffer *out, const Columns *columns, const ProvedTime *figures, size_t column,
                const Glyphs *glyphs);
// To three decimals, without needless zeros.
void write_microseconds(Buffer *out, int64_t clocks, uint32_t clock);
// "ratio", or "cycle ratio" unless every CPU has a clock.
const char *ratio_heading(const Columns *columns);
// The first column's time over this one's, as "7.02x". Nothing for the first.
void write_ratio(Buffer *out, const Columns *columns, const ProvedTime *figures, size_t column,
                 const Glyphs *glyphs);
// "8", "1 to 8", "1 to *256" or "?"
void write_rounds(Buffer *out, const TimedLoop *loop);

Reason reason_of(const ProvedTime *figure);
// The set of columns that have this one's reason. It is empty for all but the first of them, so
// that a reason is given once.
uint32_t columns_with_reason(const Columns *columns, const ProvedTime *figures, size_t column);
// "line 12 has a computed jump". The file is named unless it is that of `home`.
void write_reason(Buffer *out, Reason reason, const LineRecord *home);

#endif
