// Answers cycles(), mincycles() and maxcycles(), or says why there is no figure.
#ifndef TRIAS_TIMING_QUERY_H
#define TRIAS_TIMING_QUERY_H

#include "program/program.h"
#include "source/diagnostic.h"

typedef struct {
    Location location;
    uint32_t order; // of the label's line, if it is a bare label; otherwise 0
} CodePoint;

typedef enum { THE_ONE_TIME, THE_LEAST_TIME, THE_MOST_TIME } Extreme;

// How often a path runs a `delay`.
typedef struct {
    uint32_t delay;
    uint64_t times;
} DelayVisit;

// A call of cycles(), mincycles() or maxcycles().
typedef struct {
    Place place;
    Extreme extreme;
    Cpu cpu;
    CodePoint from, to;
    bool has_to;
    bool is_round;    // both are the same label
    bool is_complete; // its arguments have values
    bool is_answered;
    int64_t cycles; // of the slowest path, too, if there is no one time but there are visits
    VECTOR(DelayVisit) visits; // on the path that takes those cycles; the asker frees them
} TimingQuery;

void answer_queries(const Program *program, TimingQuery *queries, size_t count,
                    Diagnostics *diagnostics);

#endif
