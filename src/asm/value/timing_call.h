// cycles() and its kin. Their answers need the whole program, so a pass goes by those of the last.
#ifndef TRIAS_ASM_VALUE_TIMING_CALL_H
#define TRIAS_ASM_VALUE_TIMING_CALL_H

#include "asm/value/values.h"
#include "timing/query.h"

typedef struct TimingCall {
    TimingQuery query;
    const Deferred *from, *to;
    int64_t assumed; // the answer that the pass went by
    bool has_assumed;
} TimingCall;

typedef struct {
    int64_t cycles;
    uint64_t other_cycles; // than those of delays
    size_t first_visit, end_visit;
    bool is_known;
} Answer;

// What one pass hands to the next.
typedef struct Answers {
    VECTOR(Answer) list; // for each call in turn
    VECTOR(DelayVisit) visits;
    VECTOR(int64_t) delay_cycles; // of each delay: as written in this pass, or else as foreseen
    size_t changed_index;         // of the last that was not as before, or not as assumed
    uint8_t changed_pass;
    bool has_records; // which timing reads; they cost time, so only once there is a need
} Answers;

// These report what is wrong.
bool read_cpu_name(Pass *pass, Expr expr, Cpu *cpu);
// The space is that of the address's base or leading symbol, and else is left as it is.
bool final_location(Values *values, const Deferred *expr, Location *location);
// The symbol that an address such as "label+1" begins with, or NULL.
const Symbol *leading_symbol(const Values *values, const Deferred *expr);

// Paths of unequal time may yet be evened out by their delays, which need a figure to go by.
static inline bool has_guess(const TimingQuery *query) {
    return query->is_answered || query->visits.count;
}

void bind_cycles(Values *values, Term *term);
// Has the timing functions answered, and checks that the pass went by the same answers.
void check_answers(Values *values);

#endif
