#include "timing/state.h"

// A pair shares one symbol, so that it can be counted as a word.
Value entry_value(size_t cell, size_t word_size) {
    if (cell == CELL_SP) {
        Value stack =
            symbol_value(word_size == 2 ? SYMBOL_STACK : SYMBOL_LONG_STACK, word_tie(word_size));
        stack.anchor = stack_anchor;
        return stack;
    }
    if (cell < CELL_B)
        return symbol_value(FIRST_CELL_SYMBOL + (uint32_t)cell_below(cell), TIE_UPPER);
    uint32_t symbols = FIRST_CELL_SYMBOL + (uint32_t)cell;
    if (cell < CELL_A)
        return symbol_value(symbols - cell % 2, cell % 2 ? TIE_LOW : TIE_HIGH);
    return fresh_value(cell, &symbols);
}

Value caller_value(size_t word_size) {
    return symbol_value(SYMBOL_CALLER, word_tie(word_size));
}

Value fresh_value(size_t cell, uint32_t *symbols) {
    return named_value(unknown_value(cell == CELL_SINCE_PORT ? 8 : cell_width((Cell)cell)),
                       symbols);
}

void state_enter(State *state, Cell first_cell, size_t word_size) {
    for (size_t cell = first_cell; cell < STATE_CELLS; cell++)
        state->cells[cell] = entry_value(cell, word_size);
    state->first_cell = (uint8_t)first_cell;
    state->stored_count = state->word_size = (uint8_t)word_size;
    state->fact_count = 0;
    state->has_leaked = false;
    for (uint32_t i = 0; i < word_size; i++)
        state->stored[i] = (Stored){ON_STACK + i, symbol_value(SYMBOL_CALLER, byte_tie(i))};
}

static void join_value(Value *value, const Value *other, uint32_t *symbols) {
    if (memcmp(value, other, sizeof *value) == 0)
        return;
    *value = named_value(either_value(value, other), symbols);
}

void state_join(State *state, const State *other, uint32_t *symbols) {
    for (size_t cell = state->first_cell; cell < STATE_CELLS; cell++)
        join_value(&state->cells[cell], &other->cells[cell], symbols);
    for (Fact *fact = state->facts; fact < state->facts + state->fact_count; fact++)
        fact->arc = arc_around(fact->arc, fact_about(other, fact->symbol, fact->arc.circle).arc);
    state->has_leaked |= other->has_leaked;
    for (const Stored *theirs = other->stored; theirs < other->stored + other->stored_count;
         theirs++)
        state->has_leaked |= points_into_stack(&theirs->value) && !find_stored(state, theirs->key);
    for (size_t i = state->stored_count; i--;) {
        uint32_t key = state->stored[i].key;
        bool is_in_step = i < other->stored_count && other->stored[i].key == key;
        const Value *theirs = is_in_step ? &other->stored[i].value : find_stored(other, key);
        if (theirs)
            join_value(&state->stored[i].value, theirs, symbols);
        else
            forget(state, &state->stored[i]);
    }
}

static size_t fact_position(const State *state, uint32_t symbol, uint32_t circle) {
    size_t i = 0;
    while (i < state->fact_count &&
           (state->facts[i].symbol != symbol || state->facts[i].arc.circle != circle))
        i++;
    return i;
}

Fact fact_about(const State *state, uint32_t symbol, uint32_t circle) {
    size_t i = fact_position(state, symbol, circle);
    return i < state->fact_count ? state->facts[i] : (Fact){symbol, {0, circle, circle}, false};
}

void apply_facts(const State *state, Value *value) {
    for (size_t i = 0; value->symbol & loop_symbol && i < state->fact_count; i++) {
        Value narrowed = *value;
        if (state->facts[i].symbol == value->symbol && narrow_value(&narrowed, state->facts[i].arc))
            *value = narrowed;
    }
}

// The oldest fact makes room.
static bool add_fact(State *state, Fact fact) {
    size_t i = fact_position(state, fact.symbol, fact.arc.circle);
    if (i < state->fact_count) {
        fact.arc = arc_within(fact.arc, state->facts[i].arc);
        fact.is_swept = state->facts[i].is_swept;
    } else if (i == MOST_FACTS) {
        memmove(state->facts, state->facts + 1, --i * sizeof(Fact));
    } else {
        state->fact_count++;
    }
    state->facts[i] = fact;
    return fact.arc.length > 0;
}

void note_wrap(State *state, const Value *whole, const Value *cut) {
    bool is_tied = cut->tie == whole->tie && cut->symbol == whole->symbol && is_part(cut);
    if (is_tied && (int64_t)whole->most - whole->least < (int64_t)cut->most - cut->least)
        add_fact(state, (Fact){cut->symbol, part_arc(cut, whole->least, whole->most), false});
}

bool assume_fact(State *state, Fact fact, uint32_t choice) {
    bool is_possible = true;
    if (fact.symbol & loop_symbol ||
        fact_position(state, fact.symbol, fact.arc.circle) < state->fact_count) {
        is_possible = add_fact(state, fact);
        fact = fact_about(state, fact.symbol, fact.arc.circle);
    }
    for (Value *cell = state->cells + state->first_cell; cell < state->cells + STATE_CELLS; cell++)
        if (cell->symbol == fact.symbol) {
            is_possible &= narrow_value(cell, fact.arc);
            if (choice && cell < state->cells + CELL_SP && has_few_cases(cell))
                cell->choice = choice;
        }
    for (Stored *stored = state->stored; stored < state->stored + state->stored_count; stored++)
        if (stored->value.symbol == fact.symbol)
            is_possible &= narrow_value(&stored->value, fact.arc);
    return is_possible;
}

bool assume(State *state, const Value *condition, bool outcome, uint32_t choice) {
    if (is_constant(condition))
        return (condition->least != 0) == outcome;
    Value zero = constant_value(0), fails = operate(STEP_EQUAL, condition, &zero);
    if (is_constant(&fails))
        return fails.least != outcome;
    return !is_test(&fails) ||
           assume_fact(state, (Fact){fails.symbol, test_arc(&fails, !outcome), false}, choice);
}

// `stored_count` if there is none.
static size_t stored_position(const State *state, uint32_t key) {
    for (size_t i = state->stored_count; i--;)
        if (state->stored[i].key == key)
            return i;
    return state->stored_count;
}

const Value *find_stored(const State *state, uint32_t key) {
    size_t i = stored_position(state, key);
    return i < state->stored_count ? &state->stored[i].value : NULL;
}

void forget(State *state, Stored *stored) {
    state->has_leaked |= points_into_stack(&stored->value);
    *stored = state->stored[--state->stored_count];
}

void forget_keys(State *state, uint32_t first, uint32_t last) {
    for (size_t i = state->stored_count; i--;)
        if (state->stored[i].key >= first && state->stored[i].key <= last)
            forget(state, &state->stored[i]);
}

// The stack has the first claim to the room.
void remember(State *state, uint32_t key, const Value *value) {
    bool is_on_stack = key >= ON_STACK;
    size_t i = stored_position(state, key);
    if (i == MOST_STORED && is_on_stack) {
        forget_keys(state, 0, ON_STACK - 1);
        i = state->stored_count;
    }
    if (i == state->stored_count && i < (is_on_stack ? MOST_STORED : MOST_STORED / 2))
        state->stored_count++;
    if (i < state->stored_count)
        state->stored[i] = (Stored){key, *value};
    else
        state->has_leaked |= points_into_stack(value);
}

bool key_of(const Value *address, uint32_t *key) {
    bool is_near = (address->offset - INT16_MIN) % LONG_CIRCLE < WORD_CIRCLE;
    bool is_stack =
        !address->bias && (address->tie == TIE_WORD ? address->symbol == SYMBOL_STACK
                                                    : address->symbol == SYMBOL_LONG_STACK &&
                                                          address->tie == TIE_LONG && is_near);
    *key = is_stack ? ON_STACK + (uint32_t)(uint16_t)address->offset : (uint32_t)address->least;
    return is_stack || is_constant(address);
}

void forget_variables(State *state) {
    for (size_t i = state->stored_count; i--;)
        if (state->stored[i].key < ON_STACK && !points_into_stack(&state->stored[i].value))
            forget(state, &state->stored[i]);
}

bool has_stack_pointer(const State *state, size_t cell_count) {
    bool has_one = state->has_leaked;
    for (size_t cell = state->first_cell; cell < cell_count; cell++)
        has_one |= points_into_stack(&state->cells[cell]);
    for (size_t i = 0; i < state->stored_count; i++)
        has_one |= points_into_stack(&state->stored[i].value);
    return has_one;
}

// With a pointer to the stack it may change what was pushed, but is trusted with the return
// address.
void forget_all_but_stack(State *state, uint32_t *symbols) {
    bool has_pointer = state->has_leaked;
    for (size_t cell = state->first_cell; cell < STATE_CELLS; cell++)
        if (cell != CELL_SP) {
            has_pointer |= points_into_stack(&state->cells[cell]);
            state->cells[cell] = fresh_value(cell, symbols);
        }
    forget_variables(state);
    for (size_t i = has_pointer ? state->stored_count : 0; i--;)
        if (state->stored[i].value.symbol != SYMBOL_CALLER)
            forget(state, &state->stored[i]);
    state->has_leaked = has_pointer;
}

Value joined_bytes(const Value *bytes, size_t size) {
    Value word = size == 1 ? bytes[0] : operate(STEP_JOIN, &bytes[1], &bytes[0]);
    return size < 3 ? word : operate(STEP_EXTEND, &bytes[2], &word);
}

bool has_return_address(const State *state, const Value *address) {
    uint32_t key;
    if (!stack_key_of(&state->cells[CELL_SP], &key))
        return false;
    Value bytes[3] = {0};
    for (uint32_t i = 0; i < state->word_size; i++) {
        const Value *stored = find_stored(state, ON_STACK + (key + i) % WORD_CIRCLE);
        if (!stored)
            return false;
        bytes[i] = *stored;
    }
    Value word = joined_bytes(bytes, state->word_size);
    return is_same_value(&word, address);
}
