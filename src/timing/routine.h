// The routines of a program, which are its global labels on code, with their sizes and times.
#ifndef TRIAS_TIMING_ROUTINE_H
#define TRIAS_TIMING_ROUTINE_H

#include "timing/cost.h"

typedef struct {
    const Symbol *name;
    const LineRecord *first;
    uint32_t size;       // up to its last instruction before the next global label
    ProvedTime *figures; // one for each CPU
} Routine;

typedef struct {
    const LineRecord *first, *last; // where it is entered, and the branch that closes it
    Span rounds;
    bool has_rounds, is_width_limited;
    ProvedTime *round; // the time of one, for each CPU
} TimedLoop;

typedef struct {
    VECTOR(Routine) list;
    VECTOR(TimedLoop) loops; // in the order of the records
    ProvedTime *times;       // of all the routines
    Arena arena;             // for those of the loops
} Routines;

Routines time_routines(const Program *program, const Cpu *cpu_list, size_t cpu_count);
void routines_free(Routines *routines);

#endif
