#include "timing/arc.h"

enum { MOST_TURNS = 4096 };

// How far `b` ends from the start of `a`, going up.
static uint32_t reach(Arc a, Arc b) {
    return ((b.start - a.start) & (a.circle - 1)) + b.length;
}

Arc arc_around(Arc a, Arc b) {
    if (!a.length || !b.length)
        return a.length ? a : b;
    uint32_t from_a = MAX(a.length, reach(a, b)), from_b = MAX(b.length, reach(b, a));
    return (Arc){from_a <= from_b ? a.start : b.start, MIN(MIN(from_a, from_b), a.circle),
                 a.circle};
}

// The part of `b` from its start on that lies on `a`.
static Arc leading_part(Arc a, Arc b) {
    uint32_t distance = (b.start - a.start) & (a.circle - 1);
    return (Arc){b.start, distance < a.length ? MIN(b.length, a.length - distance) : 0, a.circle};
}

Arc arc_within(Arc a, Arc b) {
    if (a.length == a.circle || b.length == b.circle)
        return a.length == a.circle ? b : a;
    return arc_around(leading_part(a, b), leading_part(b, a));
}

Arc low_bits(Arc arc, uint32_t circle) {
    return arc_between(arc.start, (int64_t)arc.start + arc.length - 1, circle);
}

Arc top_bytes(Arc arc) {
    uint32_t shift = arc.circle == LONG_CIRCLE ? 16 : 8;
    if (!arc.length)
        return (Arc){0, 0, BYTE_CIRCLE};
    return arc_between(arc.start >> shift, (arc.start + arc.length - 1) >> shift, BYTE_CIRCLE);
}

// `step` is positive. Each turn goes to the next pass over the start of the goal.
static int64_t steps_from(uint32_t start, uint32_t step, Arc goal) {
    for (uint32_t steps = 0, period = goal.circle / (step & -step); steps <= period;) {
        uint32_t number = start + steps * step;
        if (arc_has(goal, number))
            return steps;
        steps += (((goal.start - number) & (goal.circle - 1)) + step - 1) / step;
    }
    return never;
}

static Arc mirrored(Arc arc) {
    return arc_between(1 - (int64_t)arc.start - arc.length, -(int64_t)arc.start, arc.circle);
}

Span steps_to_arc(Arc starts, int32_t step, Arc goal) {
    if (!goal.length)
        return (Span){never, never};
    if (step < 0)
        return steps_to_arc(mirrored(starts), -step, mirrored(goal));
    uint32_t stride = (uint32_t)step, after = arc_outside(goal).start;
    if (stride <= goal.length) // it cannot be stepped over, so the distance decides
        return (Span){arcs_meet(starts, goal)
                          ? 0
                          : steps_from(starts.start + starts.length - 1, stride, goal),
                      steps_from(arc_has(starts, after) ? after : starts.start, stride, goal)};
    if (starts.length > BYTE_CIRCLE || starts.length * stride > MOST_TURNS)
        return (Span){0, stride & 1 ? goal.circle - 1 : never};
    Span steps = {never, 0};
    for (uint32_t i = 0; i < starts.length; i++) {
        int64_t count = steps_from(starts.start + i, stride, goal);
        join_span(&steps, (Span){count, count});
    }
    return steps;
}
