// Runs of consecutive numbers on the circle of 8, 16 or 24 bits, which is where counters move.
#ifndef TRIAS_TIMING_ARC_H
#define TRIAS_TIMING_ARC_H

#include "timing/span.h"

enum { BYTE_CIRCLE = 0x100, WORD_CIRCLE = 0x10000, LONG_CIRCLE = 0x1000000 };

typedef struct {
    uint32_t start, length, circle;
} Arc;

// From `first` to `last`, which may lie off the circle.
static inline Arc arc_between(int64_t first, int64_t last, uint32_t circle) {
    return (Arc){(uint32_t)first & (circle - 1), (uint32_t)MIN(MAX(last - first + 1, 0), circle),
                 circle};
}

static inline bool arc_has(Arc arc, uint32_t number) {
    return ((number - arc.start) & (arc.circle - 1)) < arc.length;
}

static inline Arc arc_shifted(Arc arc, uint32_t distance) {
    return (Arc){(arc.start + distance) & (arc.circle - 1), arc.length, arc.circle};
}

static inline Arc arc_outside(Arc arc) {
    return arc_shifted((Arc){arc.start, arc.circle - arc.length, arc.circle}, arc.length);
}

static inline bool arcs_meet(Arc a, Arc b) {
    return a.length && b.length && (arc_has(a, b.start) || arc_has(b, a.start));
}

// The shortest arc that holds all that is on either, and all that is on both.
Arc arc_around(Arc a, Arc b);
Arc arc_within(Arc a, Arc b);
// The low bits of the numbers on an arc, as many as a circle has that is no larger.
Arc low_bits(Arc arc, uint32_t circle);
// Their highest bytes.
Arc top_bytes(Arc arc);
// The fewest and the most steps that take a number on `starts` to `goal`; `never` if none do.
Span steps_to_arc(Arc starts, int32_t step, Arc goal);

#endif
