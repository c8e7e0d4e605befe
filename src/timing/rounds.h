// The program's loops, and the time of one round of each.
#ifndef TRIAS_TIMING_ROUNDS_H
#define TRIAS_TIMING_ROUNDS_H

#include "timing/routine.h"
#include "timing/timer.h"

// Fences in the innermost loop through the site. False if there is none.
bool fence_loop_through(CodeMap *map, Site *site, Cpu cpu);
// Fills in the figures of the timer's CPUs, whose columns are `columns`, and adds the loops that
// are not there yet.
void time_loops(Timer *timer, Routines *routines, const size_t *columns, size_t column_count);

#endif
