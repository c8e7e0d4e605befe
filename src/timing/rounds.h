// How often a loop goes round before it leaves by each of its exits, and what that makes it cost.
#ifndef TRIAS_TIMING_ROUNDS_H
#define TRIAS_TIMING_ROUNDS_H

#include "timing/loops.h"
#include "timing/machine.h"

// All the ways of getting somewhere, merged.
typedef struct Path {
    Machine machine;
    Cost cost;
} Path;

typedef struct {
    Path path;
    const Block *block;
    Edge edge;
} Exit;

// The ways through a loop's body, or through a routine, from its start.
typedef struct Lap {
    Exit *exits;
    size_t exit_count;
    const Path *round; // of a loop: back to its start; impossible if there is no way
    bool wants_constants;
} Lap;

// What the cells hold whenever the loop has come round to its header again.
Machine after_a_round(const Loop *loop, const Machine *on_entry);
// Whether the loop can end, but has neither a bound nor anything that could be a counter.
bool is_beyond_counting(const Loop *loop);
// Fills `exits`, one for each of loop->lap's, with the whole loop's effect and cost. `first` and
// `later` are its first lap and any other, as timed with the constants known for them.
void close_loop(const Lanes *lanes, const Loop *loop, const Machine *on_entry, const Lap *first,
                const Lap *later, Exit *exits);

#endif
