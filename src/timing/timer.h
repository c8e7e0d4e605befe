// The fastest and slowest path through code, found by running it on values that are known in part.
//
// block.c takes paths through instructions, walk.c through a routine's graph, and loop.c round its
// loops. Calls are followed with what the caller knows. Once a proof has done its share of work it
// takes the summaries of summary.c, unrolls nothing and joins paths wherever they meet, so that its
// work grows with the code and not with the running time.
#ifndef TRIAS_TIMING_TIMER_H
#define TRIAS_TIMING_TIMER_H

#include "timing/execute.h"
#include "timing/graph.h"
#include "timing/path.h"

// How deep loops and calls may nest.
enum { DEPTH_LIMIT = 300 };

// In instructions followed: how many a proof may spend on being exact, and how many in all.
typedef struct {
    size_t share, limit;
    bool is_shared; // among all the routines of a program
} Budget;

// What is known of the code that starts at a site.
typedef struct Subroutine {
    Site *site;
    Graph graph;
    const struct Summary *summary; // NULL if it is as quick to follow the code
    Fault fault;                   // what its own proof ran into
    bool is_summed_up;
} Subroutine;

// What is found of the loop that a fenced proof is about.
typedef struct {
    const Site *header;
    Cost round;
} LoopWatch;

// What one proof has used up, and found.
typedef struct {
    Budget budget;
    size_t work, spared; // the second is what the summaries that it took had cost
    bool must_restart;   // it learnt something about the code that it has passed
    bool is_scouting;    // it lets every loop be left at once, whatever a bound says
    bool needs_scout;    // it has held a loop to the least rounds of a bound
    bool is_fenced;
    LoopWatch watch;
    Fault foreseen; // lies ahead, and is the reason if the work runs out before it
} Attempt;

typedef struct {
    Lanes lanes;
    const CodePoint *goal; // NULL for a return
    Budget budget;
    Proof proof;
    Attempt attempt;
    PathPool paths;
    Arena arena;
    VECTOR(Subroutine *) subroutines;
    uint32_t spare_subroutine; // the number of one that was forgotten, or 0
    GraphBuilder *builder;
    size_t depth, total_work, kept_blocks;
    Outcome outcome;
} Timer;

// The CPUs must be of one chip. The timer must not move afterwards.
void timer_start(Timer *timer, CodeMap *map, const Cpu *cpu_list, size_t cpu_count, Budget budget);
// The ways out of the code at `site`, entered with nothing known. The caller releases them.
Path *prove(Timer *timer, Site *site, Attempt attempt);
// The time to the goal. It is impossible if no path gets there.
Cost timer_measure(Timer *timer, Site *site, bool is_fenced);
Subroutine *subroutine_at(Timer *timer, Site *site);
// Frees what is known of code that nothing calls and no graph ends at, after its last proof.
void forget_if_private(Timer *timer, Site *site);
void timer_free(Timer *timer);

// NULL if the timer has not come to it.
static inline Subroutine *known_subroutine(const Timer *timer, const Site *site) {
    uint32_t number = junction_of(timer->proof.map, site)->subroutine;
    return number ? timer->subroutines.items[number - 1] : NULL;
}

static inline bool can_be_exact(const Timer *timer) {
    return timer->attempt.work < timer->attempt.budget.share;
}

#endif
