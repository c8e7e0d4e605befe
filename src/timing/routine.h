// The routines of a program, which are its global labels on code, with their sizes and times.
#ifndef TRIAS_TIMING_ROUTINE_H
#define TRIAS_TIMING_ROUTINE_H

#include "timing/cost.h"

typedef struct {
    const Symbol *name;
    const LineRecord *first;
    const struct Site *entry; // only while it is being timed
    uint32_t size;            // up to its last instruction before the next global label
    Figure *figures;          // one for each CPU
} Routine;

typedef struct {
    VECTOR(Routine) list;
    Arena arena;
} Routines;

Routines time_routines(const Program *program, const Cpu *cpu_list, size_t cpu_count);
void routines_free(Routines *routines);

#endif
