// Finds the loops of a graph, and how they nest.
#ifndef TRIAS_TIMING_LOOPS_H
#define TRIAS_TIMING_LOOPS_H

#include "timing/graph.h"

// An edge into the middle of a loop makes a cycle that is no loop; its closing edge becomes lost.
void find_loops(Graph *graph, Arena *arena);
// Whether every path to `block` passes `dominator`.
bool dominates(const Block *dominator, const Block *block);
// The loop directly within `outer` that holds the block, or NULL. `outer` may be NULL for the
// routine.
Loop *loop_within(const Loop *outer, const Block *block);
bool loop_contains(const Loop *loop, const Block *block);

#endif
