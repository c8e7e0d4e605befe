// Counts a loop's rounds without running them. What a round changes is replaced by symbols. If one
// round from there steps such a variable by a constant, and only goes on while that lies on some
// arc, the count follows by arithmetic.
#ifndef TRIAS_TIMING_INDUCTION_H
#define TRIAS_TIMING_INDUCTION_H

#include "timing/state.h"

enum { MOST_COUNTERS = 16 };

// A number of 8, 16 or 24 bits that every round steps alike.
typedef struct {
    uint32_t symbol;
    int32_t step;
    Arc starts;
    bool is_high; // it is the symbol's high byte
} Counter;

typedef struct {
    // Which cells and stored bytes of the first state vary, and the pointers that they may hold.
    bool varies[STATE_CELLS + MOST_STORED];
    uint32_t anchors[STATE_CELLS + MOST_STORED];
    bool has_leaked;
    Counter counters[MOST_COUNTERS];
    size_t counter_count;
    bool loses_constant; // something that varies is known at first, and is no counter
} Induction;

// Guesses what varies from one round, which led to `first`.
Induction start_induction(const State *before, const State *first);
// Turns a copy of the first state into one that stands for every later round.
void generalize(const Induction *induction, State *state, uint32_t *symbols);
// Adds what else a round from `general` changed. False if there was nothing, so that it holds.
bool widen(Induction *induction, const State *general, const State *after);
void find_counters(Induction *induction, const State *first, const State *general,
                   const State *after);
// How many rounds may go on to another; `never` if no counter says.
int64_t most_rounds(const Induction *induction, const State *after, bool *is_width_limited);
// Narrows `general` to the ranges that its variables really have.
void narrow_variables(const Induction *induction, const State *first, State *general,
                      const State *after);
// Whether a round that ends in `after` is like those that `count` and `general` were found from.
bool is_borne_out(const Induction *induction, const State *first, const State *general,
                  const State *after, int64_t count);
// The rounds that may have gone before the one that ends in `state`.
Span rounds_before(const Induction *induction, const State *state, Span rounds);
// Takes in how many rounds have gone before. False if that cannot be.
bool assume_rounds(const Induction *induction, State *state, Span rounds, bool is_swept);

#endif
