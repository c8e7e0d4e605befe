#include "timing/induction.h"

// Variables are numbered as the cells, and then the stored bytes of the first state.
static size_t variable_count(const State *state) {
    return (size_t)STATE_CELLS + state->stored_count;
}

static Value *variable(const State *state, size_t number) {
    return (Value *)(number < STATE_CELLS ? &state->cells[number]
                                          : &state->stored[number - STATE_CELLS].value);
}

// The same variable in another state, or NULL.
static const Value *counterpart(const State *state, size_t number, const State *other) {
    return number < STATE_CELLS ? &other->cells[number]
                                : find_stored(other, state->stored[number - STATE_CELLS].key);
}

Induction start_induction(const State *before, const State *first) {
    Induction induction = {.has_leaked = first->has_leaked};
    for (size_t i = first->first_cell; i < variable_count(first); i++) {
        const Value *now = variable(first, i), *then = counterpart(first, i, before);
        // What became a constant may well stay so.
        induction.varies[i] = then && (is_constant(then) || !is_constant(now))
                                  ? !is_same_value(now, then)
                                  : !is_constant(now);
        induction.anchors[i] = pointer_anchor(now);
    }
    return induction;
}

// The variable that is the next lower byte of the same word, or else itself.
static size_t low_half(const Induction *induction, const State *state, size_t high) {
    size_t low = high < CELL_B                    ? cell_below(high)
                 : high < CELL_A && high % 2 == 0 ? high + 1
                                                  : high;
    for (size_t i = STATE_CELLS; high >= STATE_CELLS && i < variable_count(state); i++)
        if (state->stored[i - STATE_CELLS].key + 1 == state->stored[high - STATE_CELLS].key)
            low = i;
    return induction->varies[low] ? low : high;
}

// Gives one symbol to `size` bytes of a word, from variable `top` down, if all vary and have none.
static void generalize_word(const Induction *induction, State *state, uint32_t *symbols,
                            bool *is_done, size_t top, size_t size) {
    size_t bytes[3] = {0};
    for (size_t i = size, number = top; i--; number = low_half(induction, state, number)) {
        if (!induction->varies[number] || is_done[number] ||
            (i + 1 < size && number == bytes[i + 1]))
            return;
        bytes[i] = number;
    }
    for (size_t i = 0; i < size; i++) {
        *variable(state, bytes[i]) = symbol_value(*symbols | loop_symbol, byte_tie(i));
        is_done[bytes[i]] = true;
    }
    ++*symbols;
}

void generalize(const Induction *induction, State *state, uint32_t *symbols) {
    bool is_done[STATE_CELLS + MOST_STORED] = {0};
    size_t count = variable_count(state);
    state->has_leaked = induction->has_leaked;
    for (size_t i = state->first_cell; i < (state->word_size == 3 ? count : CELL_B); i++)
        generalize_word(induction, state, symbols, is_done, i, 3);
    for (size_t i = CELL_B; i < count; i++)
        generalize_word(induction, state, symbols, is_done, i, 2);
    for (size_t i = state->first_cell; i < count; i++) {
        if (!induction->varies[i])
            continue;
        Value *value = variable(state, i);
        if (i > CELL_SP && i < STATE_CELLS)
            *value = fresh_value(i, symbols);
        else if (!is_done[i])
            *value = symbol_value((*symbols)++ | loop_symbol,
                                  i == CELL_SP ? word_tie(state->word_size) : TIE_LOW);
        value->anchor = induction->anchors[i];
    }
}

bool widen(Induction *induction, const State *general, const State *after) {
    bool is_wider = after->has_leaked && !induction->has_leaked;
    for (size_t i = STATE_CELLS; i < variable_count(after); i++)
        is_wider |= !induction->has_leaked && points_into_stack(variable(after, i)) &&
                    !counterpart(after, i, general);
    induction->has_leaked |= is_wider;
    for (size_t i = general->first_cell; i < variable_count(general); i++) {
        const Value *now = counterpart(general, i, after);
        if (!induction->varies[i] && !(now && is_same_value(now, variable(general, i))))
            is_wider = induction->varies[i] = true;
        if (now && induction->varies[i] && pointer_anchor(now) > induction->anchors[i] &&
            (!induction->anchors[i] || points_into_stack(now))) {
            induction->anchors[i] = pointer_anchor(now);
            is_wider = true;
        }
    }
    return is_wider;
}

static int32_t signed_step(uint32_t bits, uint32_t circle) {
    return (int32_t)((bits & (circle - 1)) ^ circle / 2) - (int32_t)circle / 2;
}

static bool is_stepped(const Value *general, const Value *after) {
    return after && general->symbol & loop_symbol && after->symbol == general->symbol &&
           after->tie == general->tie && !after->bias;
}

static void add_counter(Induction *induction, const Value *now, const Value *start, bool is_high) {
    uint32_t circle = is_high ? BYTE_CIRCLE : tie_circle(now);
    Counter counter = {now->symbol, signed_step(now->offset >> (is_high ? 8 : 0), circle),
                       arc_between(start->least, start->most, circle), is_high};
    if (counter.step && induction->counter_count < MOST_COUNTERS)
        induction->counters[induction->counter_count++] = counter;
}

// Counts by the word whose top byte is variable `top`, if all of its bytes step as one.
static void add_word_counter(Induction *induction, const State *first, const State *general,
                             const State *after, size_t top) {
    size_t size = variable(general, top)->tie == TIE_UPPER ? 3 : 2;
    Value starts[3], ends[3];
    for (size_t byte = size, i = top; byte--; i = low_half(induction, general, i)) {
        const Value *now = counterpart(general, i, after);
        if (!is_stepped(variable(general, i), now))
            return;
        starts[byte] = *variable(first, i);
        ends[byte] = *now;
    }
    Value start = joined_bytes(starts, size), end = joined_bytes(ends, size);
    apply_facts(first, &start);
    if (end.tie == word_tie(size))
        add_counter(induction, &end, &start, false);
}

void find_counters(Induction *induction, const State *first, const State *general,
                   const State *after) {
    for (size_t i = general->first_cell; i < variable_count(general); i++) {
        const Value *value = variable(general, i), *now = counterpart(general, i, after),
                    *start = variable(first, i);
        if (!induction->varies[i])
            continue;
        if (!is_stepped(value, now)) {
            induction->loses_constant |= i < CELL_SP && is_constant(start);
            continue;
        }
        bool is_high = value->tie == TIE_HIGH;
        if (is_high || value->tie == TIE_UPPER)
            add_word_counter(induction, first, general, after, i);
        if (is_high ? now->offset % BYTE_CIRCLE == 0 : value->tie != TIE_UPPER)
            add_counter(induction, now, start, is_high);
    }
}

static Arc counter_arc(const Counter *counter, const State *state) {
    return counter->is_high ? top_bytes(fact_about(state, counter->symbol, WORD_CIRCLE).arc)
                            : fact_about(state, counter->symbol, counter->starts.circle).arc;
}

int64_t most_rounds(const Induction *induction, const State *after, bool *is_width_limited) {
    int64_t most = never;
    for (const Counter *counter = induction->counters;
         counter < induction->counters + induction->counter_count; counter++) {
        int64_t own =
            steps_to_arc(counter->starts, counter->step, arc_outside(counter_arc(counter, after)))
                .most;
        if (own < most) {
            most = own;
            *is_width_limited = counter->starts.length >= counter->starts.circle - 2;
        }
    }
    return most;
}

// Each value that a variable has was either there at first, or is left by a round.
void narrow_variables(const Induction *induction, const State *first, State *general,
                      const State *after) {
    for (size_t i = general->first_cell; i < variable_count(general); i++) {
        const Value *now = counterpart(general, i, after);
        if (!induction->varies[i] || !now)
            continue;
        Value both = either_value(variable(first, i), now), *value = variable(general, i);
        value->least = both.least;
        value->most = both.most;
        value->zeros = both.zeros;
        value->ones = both.ones;
    }
}

static bool lies_within(const Value *value, const Value *range) {
    Value both = either_value(value, range);
    return is_same_extent(&both, range);
}

bool is_borne_out(const Induction *induction, const State *first, const State *general,
                  const State *after, int64_t count) {
    Induction again = *induction;
    again.counter_count = 0;
    find_counters(&again, first, general, after);
    bool is_width_limited, holds = !widen(&again, general, after) &&
                                   again.counter_count == induction->counter_count &&
                                   most_rounds(&again, after, &is_width_limited) <= count;
    for (size_t i = 0; holds && i < again.counter_count; i++)
        holds = again.counters[i].symbol == induction->counters[i].symbol &&
                again.counters[i].step == induction->counters[i].step;
    const Value any_byte = unknown_value(8);
    for (size_t i = general->first_cell; holds && i < variable_count(general); i++) {
        const Value *now = counterpart(general, i, after);
        holds = !induction->varies[i] || lies_within(now ? now : &any_byte, variable(general, i));
    }
    return holds;
}

static Arc reached(const Counter *counter, Span rounds) {
    int64_t circle = counter->starts.circle, start = counter->starts.start,
            near = rounds.least % circle * counter->step,
            far = near + MIN(rounds.most - rounds.least, circle) * counter->step;
    return arc_between(start + MIN(near, far), start + counter->starts.length - 1 + MAX(near, far),
                       counter->starts.circle);
}

Span rounds_before(const Induction *induction, const State *state, Span rounds) {
    for (const Counter *counter = induction->counters;
         counter < induction->counters + induction->counter_count && rounds.least <= rounds.most;
         counter++) {
        Arc arc = counter_arc(counter, state);
        int64_t early = steps_to_arc(reached(counter, (Span){rounds.least, rounds.least}),
                                     counter->step, arc)
                            .least,
                late = steps_to_arc(reached(counter, (Span){rounds.most, rounds.most}),
                                    -counter->step, arc)
                           .least;
        if (early == never)
            return (Span){1, 0};
        rounds = (Span){rounds.least + early, rounds.most - (rounds.most == never ? 0 : late)};
    }
    return rounds;
}

bool assume_rounds(const Induction *induction, State *state, Span rounds, bool is_swept) {
    bool is_possible = true;
    for (const Counter *counter = induction->counters;
         counter < induction->counters + induction->counter_count; counter++) {
        Arc arc = reached(counter, rounds);
        if (arc.length == arc.circle)
            continue;
        if (counter->is_high)
            arc = (Arc){arc.start * 256, arc.length * 256, WORD_CIRCLE};
        is_possible &= assume_fact(
            state, (Fact){counter->symbol, arc, is_swept && counter->starts.length == 1}, 0);
    }
    return is_possible;
}
