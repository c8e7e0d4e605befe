// What a proof knows of the machine on a set of paths: registers, flags, and some bytes of memory.
#ifndef TRIAS_TIMING_STATE_H
#define TRIAS_TIMING_STATE_H

#include "timing/value.h"

enum {
    CELL_SINCE_PORT = FOLLOWED_CELLS, // clocks, for a machine whose ports need a rest
    STATE_CELLS,
    MOST_FACTS = 8,
    MOST_STORED = 64,
    ON_STACK = ADDRESS_LIMIT,
};

// The first symbols are what a routine is entered with. Those of the cells follow.
enum {
    SYMBOL_CALLER = 1,
    SYMBOL_STACK,
    SYMBOL_LONG_STACK,
    FIRST_CELL_SYMBOL,
    FIRST_FREE_SYMBOL = 64
};

// Where a symbol lies, such as a loop's variable. A range cannot say that it is not 5.
typedef struct {
    uint32_t symbol;
    Arc arc;
    bool is_swept; // the loop goes through all of it
} Fact;

typedef struct {
    uint32_t key; // an address, or ON_STACK plus the distance from SP at the entry, in 16 bits
    Value value;
} Stored;

typedef struct {
    Value cells[STATE_CELLS];
    Fact facts[MOST_FACTS];
    uint8_t fact_count, stored_count;
    uint8_t first_cell; // those before it are not in use
    uint8_t word_size;  // of addresses and the stack's words, in bytes
    bool has_leaked;    // a pointer to the stack may lie in memory that is not followed
    Stored stored[MOST_STORED];
} State;

static inline bool is_stack_symbol(uint32_t symbol) {
    return symbol == SYMBOL_STACK || symbol == SYMBOL_LONG_STACK;
}

static inline Tie word_tie(size_t word_size) {
    return word_size == 2 ? TIE_WORD : TIE_LONG;
}

// That of a word's byte, from the lowest.
static inline Tie byte_tie(size_t byte) {
    return (Tie)(TIE_LOW + byte);
}

// The high half of the pair that has this upper byte.
static inline size_t cell_below(size_t upper) {
    return CELL_B + 2 * upper;
}

static inline size_t state_size(const State *state) {
    return offsetof(State, stored) + state->stored_count * sizeof(Stored);
}

// Gives a symbol to a number of up to 24 bits that has none, so that tests can learn about it.
static inline void name_value(Value *value, uint32_t *symbols) {
    if (!value->tie && !is_constant(value) && value->least >= 0 && value->most < LONG_CIRCLE)
        tie_afresh(value, (*symbols)++);
}

static inline Value named_value(Value value, uint32_t *symbols) {
    name_value(&value, symbols);
    return value;
}

// Nothing is known but that the caller's address is on the stack.
void state_enter(State *state, Cell first_cell, size_t word_size);
Value entry_value(size_t cell, size_t word_size);
// The address that it returns to.
Value caller_value(size_t word_size);
// Any value that the cell can hold, which is not SP.
Value fresh_value(size_t cell, uint32_t *symbols);
// Leaves what holds in both.
void state_join(State *state, const State *other, uint32_t *symbols);

// The fact about a symbol or its low byte, which is the whole circle if there is none.
Fact fact_about(const State *state, uint32_t symbol, uint32_t circle);
void apply_facts(const State *state, Value *value);
// Takes in that the symbol lies on the arc. False if it cannot. `choice` is given to each register
// that this leaves with few cases.
bool assume_fact(State *state, Fact fact, uint32_t choice);
bool assume(State *state, const Value *condition, bool outcome, uint32_t choice);
// Keeps as a fact what a range loses when it is cut to its width and wraps round.
void note_wrap(State *state, const Value *whole, const Value *cut);

// NULL if nothing is known of that byte.
const Value *find_stored(const State *state, uint32_t key);
void remember(State *state, uint32_t key, const Value *value);
void forget(State *state, Stored *stored);
// Forgets the bytes with keys from `first` to `last`.
void forget_keys(State *state, uint32_t first, uint32_t last);
// Forgets what lies outside the stack, except where SP was saved.
void forget_variables(State *state);
// After code of which nothing is known but that it keeps to its own part of the stack.
void forget_all_but_stack(State *state, uint32_t *symbols);
// Whether one of the first `cell_count` cells, or memory, may point into the stack.
bool has_stack_pointer(const State *state, size_t cell_count);
// A word from its bytes, the lowest first.
Value joined_bytes(const Value *bytes, size_t size);
// Whether SP points at that address.
bool has_return_address(const State *state, const Value *address);
// False unless the address is constant or at a known place in the stack.
bool key_of(const Value *address, uint32_t *key);

// False unless the address is at a known place in the stack.
static inline bool stack_key_of(const Value *address, uint32_t *key) {
    return key_of(address, key) && *key >= ON_STACK;
}

#endif
