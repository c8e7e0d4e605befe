// Sums and unions of spans, which count cycles and rounds.
#ifndef TRIAS_TIMING_SPAN_H
#define TRIAS_TIMING_SPAN_H

#include "program/claims.h"

// More rounds than a counter or a `bound` can give.
static const int64_t never = INT64_C(1) << 48;
// Two such times can be added without overflow.
static const int64_t longest_time = INT64_MAX / 4;

static inline void add_span(Span *span, Span more) {
    *span = (Span){MIN(span->least + more.least, longest_time),
                   MIN(span->most + more.most, longest_time)};
}

static inline void join_span(Span *span, Span other) {
    *span = (Span){MIN(span->least, other.least), MAX(span->most, other.most)};
}

#endif
