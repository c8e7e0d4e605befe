// Takes paths through the graph of one call of a routine.
#ifndef TRIAS_TIMING_WALK_H
#define TRIAS_TIMING_WALK_H

#include "timing/timer.h"

// One call.
typedef struct {
    Value stack;     // SP on entry
    Value return_to; // what that points at
    bool is_called;  // by code that is being timed
} CallFrame;

// The blocks being walked. Paths to those that are still to come wait for them, and others leave.
typedef struct {
    uint32_t position, end;
    bool is_round;
    Path *exits;
} Region;

typedef struct {
    Timer *timer;
    Graph *graph;
    CallFrame frame;
    bool is_fenced;
    Path **waiting; // for each block
    Region region;
} Walk;

// Returns the paths that leave the routine, arrive or are lost.
Path *walk_routine(Timer *timer, Site *site, Path *path, CallFrame frame, bool is_fenced);
// Goes once through the loop at `header`, with the paths that wait in it. Returns all that leave,
// those that go round again too.
Path *walk_round(Walk *walk, uint32_t header);
// Hands on a path whose way is set.
void hand_on(Walk *walk, Path *path);
// Sends it to a site after the present block. `from` takes the blame if there is no code there.
void go_to(Walk *walk, Path *path, Site *site, const Site *from);
void lose(Timer *timer, Path *path, const LineRecord *record, FaultKind kind);
// Cuts the work that is left, since there will be no worst case.
void settle_for_best_case(Timer *timer);
bool is_goal(const Timer *timer, const Site *site);

// block.c
void run_block(Walk *walk, Path *path, Site *site);
// loop.c
void run_loop(Walk *walk, uint32_t header);

#endif
