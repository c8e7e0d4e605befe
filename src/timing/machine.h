// The registers and the top of the stack, as far as they are known, and what instructions do to
// them.
#ifndef TRIAS_TIMING_MACHINE_H
#define TRIAS_TIMING_MACHINE_H

#include "isa/code.h"
#include "timing/value.h"

// A cell is a byte of the machine: an 8-bit Register, an alternate one, or a byte of the stack.
enum {
    PARITY_CELL = REG_NONE,        // P/V, where it is clear if a byte is zero
    FIRST_ALTERNATE = REG_IYL + 1, // a' to l', in the order of the registers
    FIRST_STACK_CELL = FIRST_ALTERNATE + REG_L,
    STACK_CELLS = 27,
    CELL_COUNT = FIRST_STACK_CELL + STACK_CELLS,
};

typedef struct {
    Byte cells[CELL_COUNT];
    int32_t depth;                // bytes pushed since the start, less those popped
    int32_t lowest;               // the least depth from which something was popped or replaced
    bool has_read_sp, has_stored; // together, the stack may have been written through a pointer
    bool is_stack_overwritten;
    bool is_return_in_doubt; // the depth is not known, or the return address may be overwritten
} Machine;

// Every cell is its own input.
Machine machine_of_inputs(void);
// The same, but with the constants that `machine` holds. False if there are none.
bool machine_constants(const Machine *machine, Machine *constants);
// Keeps only what holds for both.
void machine_join(Machine *machine, const Machine *other);
// Applies `effect`, which is in terms of the inputs that it started with.
void machine_apply(Machine *machine, const Machine *effect);

void machine_push(Machine *machine, Byte byte);
Byte machine_pop(Machine *machine);
void machine_forget_registers(Machine *machine);
void machine_forget_stack(Machine *machine);
// The count in an 8- or 16-bit register, where 0 means the largest plus 1. False if it is not
// known.
bool machine_count(const Machine *machine, Register reg, int64_t *count);
// Does all but a branch's own work. `constant` is the instruction's operand.
void machine_step(Machine *machine, Code code, Word constant);

#endif
