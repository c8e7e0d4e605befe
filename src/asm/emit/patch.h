// Putting an expression's value into bytes that have been emitted: now if it is known, or else at
// the end of the pass. Every check that a value fits is here.
#ifndef TRIAS_ASM_EMIT_PATCH_H
#define TRIAS_ASM_EMIT_PATCH_H

#include "asm/value/bind.h"
#include "asm/value/values.h"

// A place for a value: an operand of an instruction, or an item of data.
typedef struct {
    Code code;         // its `instruction` is NULL for data
    Location location; // of the instruction
    uint32_t index;    // of its first byte, or the item's
    uint32_t record;   // one past the index of its record; 0 if none is kept
    uint8_t slot;      // of the instruction
    uint8_t size;      // of the item
    uint8_t cpu, syntax;
    bool is_chosen_length; // by jq, so there is no point in suggesting a shorter jump
} Hole;

typedef struct Patch {
    Hole hole;
    const Deferred *expr;
    struct Patch *next;
} Patch;

typedef struct {
    Pass *pass;
    Program *program;
    Scopes *scopes;
    Values *values;

    const DataRules *rules;
    Patch *first, **end;
    Arena arena; // freed once they are applied, which leaves room for the proofs
} Patches;

void patches_start(Patches *patches, Values *values, const DataRules *rules);
void patches_free(Patches *patches);

void fill_hole(Patches *patches, const Hole *hole, Expr expr);
void apply_patches(Patches *patches);
// The distance that a relative jump at `address` must cover. False if that is too far.
bool jump_distance(int64_t address, int64_t target, Cpu cpu, int64_t *distance);
// The jump that has the condition of `shape` (or none), as `mnemonic`. NULL if the CPU has none.
const Instruction *find_jump(const char *mnemonic, Shape condition, Cpu cpu);

#endif
