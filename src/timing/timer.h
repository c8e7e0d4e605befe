// The fastest and slowest path through code.
//
// Each loop and each routine is summed up once, in terms of the registers it starts with: for each
// way out, its effect and its time. A loop's time is its rounds multiplied, never unrolled, and
// paths are merged wherever they meet, so the work grows with the code and not with its running
// time. Only where a count lies in the registers on entry is a part timed again, with those known.
#ifndef TRIAS_TIMING_TIMER_H
#define TRIAS_TIMING_TIMER_H

#include "base/hash.h"
#include "timing/rounds.h"

typedef struct {
    Lanes lanes;
    GraphSettings settings;
    Arena arena;
    HashTable summaries;
    size_t depth, work;
} Timer;

// Times paths up to `goal`, or up to a return if that is NULL. The timer must not move afterwards.
void timer_start(Timer *timer, CodeMap *map, const Cpu *cpu_list, size_t cpu_count,
                 const CodePoint *goal, bool keeps_trails);
// The cost is impossible if no path gets there.
Cost timer_measure(Timer *timer, const Site *entry);
void timer_free(Timer *timer);

#endif
