// Loads and stores through addresses that are known in part, and what the stores do to the code.
//
// A store that certainly hits the image marks it as written, for every proof. One that only may
// hit it is a suspect, and spoils this proof if the proof relied on those bytes.
#ifndef TRIAS_TIMING_MEMORY_H
#define TRIAS_TIMING_MEMORY_H

#include "timing/code_map.h"
#include "timing/state.h"

// What one proof has done so far, on all its paths.
typedef struct {
    CodeMap *map;
    uint32_t stamp;         // in the map's uses
    uint32_t symbols;       // the next free one
    VECTOR(Range) suspects; // indexes into the image
    size_t stores;          // other than to a known place in the stack
    bool has_blind_store;   // through a pointer of which nothing is known
    bool has_caller_store;  // into the stack above the return address, or where that points
    bool reads_tables;      // a jump needs what the image holds
    bool is_guessing;       // a loop's variables are taken wider than they are, so mark nothing
} Proof;

Value load_byte(Proof *proof, State *state, const Site *site, const Value *address);
void store_byte(Proof *proof, State *state, const Site *site, const Value *address,
                const Value *value);
// The operand as the instruction finds it, which the program may have changed.
Value live_operand(Proof *proof, const State *state, const Site *site, size_t slot);
void add_suspect(Proof *proof, Range range);
void mark_written(CodeMap *map, uint32_t index);

#endif
