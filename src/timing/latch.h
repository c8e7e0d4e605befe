// The branches that close a loop, and what `bound` says of them.
#ifndef TRIAS_TIMING_LATCH_H
#define TRIAS_TIMING_LATCH_H

#include "timing/graph.h"

// Up to so many can be taken as loops within one another that begin at one place.
enum { MOST_LATCHES = 4 };

typedef struct {
    uint32_t block; // NO_BLOCK where it stands for all of a loop's latches
    const Site *site;
    Span rounds; // how often the loop may go round by it; its most is `never` if no bound says
    bool has_bound;
} Latch;

typedef struct {
    Latch all, each[MOST_LATCHES]; // the earliest first
    size_t count;                  // may be more than there is room for
    bool has_bound, has_way_out;
} Latches;

Latches find_latches(const Graph *graph, uint32_t header, bool has_bounds);

#endif
