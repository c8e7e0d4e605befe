// The rows of a listing's two tables of times: the routines, and the loops.
#ifndef TRIAS_LISTING_OUTLINE_H
#define TRIAS_LISTING_OUTLINE_H

#include "listing/entry_kinds.h"

typedef struct {
    const Symbol *label; // at or before `first`; NULL if a loop has none
    const LineRecord *first;
    const ProvedTime *figures; // for each CPU: of a call, or of a round
    const TimedLoop *loop;     // NULL for a routine
    uint32_t size;             // of a routine, with its inner labels
} TimedRow;

typedef VECTOR(TimedRow) TimedRows;

typedef struct {
    Branches branches;
    EntryKind *kinds; // for each entry, be it a routine or not
    TimedRows routines, loops;
} Outline;

Outline outline_program(const Program *program, const Routines *timed, const Profile *profile);
void outline_free(Outline *outline);
// "wait", "wait+2" or "line 12"
void write_row_name(Buffer *out, const TimedRow *row);

#endif
