// What a run measured, as the listings show it.
#ifndef TRIAS_LISTING_MEASURED_H
#define TRIAS_LISTING_MEASURED_H

#include "listing/listing.h"

typedef enum { CALL_LEAST, CALL_MEAN, CALL_MOST, CALL_FIGURES } CallFigure;

extern const char call_headings[CALL_FIGURES][6];

static inline const LineProfile *line_profile(const Listing *listing, const LineRecord *record) {
    return &listing->profile->lines[record_number(listing, record)];
}

static inline const RoutineProfile *routine_profile(const Listing *listing,
                                                    const LineRecord *first) {
    return &listing->profile->routines[record_number(listing, first)];
}

// Code has a count even if it never ran, and data only if it did.
static inline bool has_count(const Listing *listing, const LineRecord *record) {
    return record_instruction(record) || line_profile(listing, record)->spent;
}

// 12, ~12 with an estimate in it, or only the mark of a missing figure.
void write_spent(Buffer *out, Spent spent);
// Unmarked. The mean has up to two decimals.
void write_call_number(Buffer *out, const RoutineProfile *routine, size_t column, CallFigure which);
// The same, marked as by write_spent. Nothing if there were no calls.
void write_call_figure(Buffer *out, const RoutineProfile *routine, size_t column, CallFigure which);
// "12 instructions ran, in 99 cycles on z80 and 30 cycles on r800"
void write_run_summary(Buffer *out, const Profile *profile);

#endif
