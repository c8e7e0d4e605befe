// The time of a set of paths, on several CPUs at once.
//
// A reason to refuse travels with the time it spoils, and is reported only if that time is asked
// for. So an endless loop on a path that never reaches the goal does no harm.
#ifndef TRIAS_TIMING_COST_H
#define TRIAS_TIMING_COST_H

#include "program/program.h"
#include "timing/turbor.h"

typedef enum {
    FAULT_OUTSIDE,
    FAULT_DATA,
    FAULT_AMBIGUOUS,
    FAULT_RIVAL,
    FAULT_MODE,
    FAULT_COMPUTED,
    FAULT_MODIFIED,
    FAULT_HALT,
    FAULT_RECURSION,
    FAULT_ENDLESS,
    FAULT_TOO_COMPLEX,
    FAULT_UNBOUNDED,
    FAULT_STACK,
    FAULT_TOO_LONG,
    // The rest are a CPU's own.
    FAULT_FLOATING,
    FAULT_NO_FIGURE,
    FAULT_NOT_ON_CPU,
} FaultKind;

typedef struct {
    const LineRecord *record; // NULL if there is no fault
    FaultKind kind;
} Fault;

// With a fault there is no worst case, but no path is faster than `cycles.least`.
typedef struct {
    Span cycles;
    Clocks clocks; // only on a turbo R
    Fault fault;
    const LineRecord *estimate;    // an instruction whose figure is an estimate
    const LineRecord *width_limit; // a loop whose count only its counter's width limits
} Figure;

// What is shown of a Figure. A listing keeps many, so it is smaller.
typedef struct {
    Span cycles;
    Span clocks; // that pass, which on some machines are more than the CPU works in
    // What has the fault; or else a loop whose count only its counter's width limits; or NULL.
    const LineRecord *culprit;
    FaultKind fault;
    bool has_fault, is_estimate;
} ProvedTime;

// The conditional branches on a path, or else its delays: one of them, or two trails in turn.
typedef struct Trail {
    const struct Trail *first, *second;
    const LineRecord *branch; // or the first instruction of a delay
    bool is_taken;
    int64_t repeats; // how often it is run again
} Trail;

// Several CPUs share the work of following the paths, but each makes every path larger.
enum { LANE_LIMIT = 3 };

// The CPUs being timed.
typedef struct {
    Cpu cpus[LANE_LIMIT];
    size_t count;
    Arena *trails; // NULL if trails are not wanted
    bool trails_delays;
} Lanes;

// All zeros is no time at all.
typedef struct {
    const Trail *fastest, *slowest; // on the first CPU
    bool is_impossible;             // there is no such path
    Figure figures[LANE_LIMIT];
} Cost;

// The time that a `cost` or `costof` claims.
void figure_add_claim(Figure *figure, Span cycles);
void figure_add_clocks(Figure *figure, const Clocks *more);
void figure_add_instruction(Figure *figure, Cycles cycles, bool is_taken, const LineRecord *record);
void figure_refuse(Figure *figure, Fault fault);
ProvedTime proved_time(const Figure *figure, Cpu cpu);

// One path and then the other.
void cost_add(const Lanes *lanes, Cost *cost, const Cost *more);
// One path or the other.
void cost_join(const Lanes *lanes, Cost *cost, const Cost *other);
// The path, some number of times over. `place` takes the blame if that is too long to count.
void cost_repeat(const Lanes *lanes, Cost *cost, Span times, const LineRecord *place);
void cost_add_to_trail(const Lanes *lanes, Cost *cost, const LineRecord *branch, bool is_taken);
void cost_mark_width_limit(const Lanes *lanes, Cost *cost, const LineRecord *place);
// Whether all its paths take one time, which is known.
bool cost_is_exact(const Lanes *lanes, const Cost *cost);
// Whether it is not known just how long it waits for a port.
bool cost_has_open_waits(const Lanes *lanes, const Cost *cost);
void cost_refuse(const Lanes *lanes, Cost *cost, Fault fault);
// Refuses a sum that has grown too long to count.
void cost_check_length(const Lanes *lanes, Cost *cost, const LineRecord *place);

// "a loop with no known count"
const char *fault_reason(FaultKind kind);
// What the user can do about it.
const char *fault_remedy(FaultKind kind);

#endif
