// What an instruction does, as straight-line steps that the build makes from its meaning in
// table.txt. A step's inputs are the values of earlier steps. The interpreter is these steps
// written out as C, and a proof evaluates them over values that it knows only in part.
#ifndef TRIAS_ISA_MEANING_H
#define TRIAS_ISA_MEANING_H

#include "isa/cell.h"
#include "isa/code.h"

enum { MOST_STEPS = 250 };

typedef enum {
    STEP_END,
    // These have no inputs.
    STEP_NUMBER,
    STEP_OPERAND, // `number` is its slot
    STEP_NEXT,    // the address after the instruction
    STEP_HERE,
    STEP_UNKNOWN, // `number` is its width
    STEP_READ,    // `number` is the cell
    STEP_HALT,
    // These take `left`. For a load, a jump and a store, `number` is the Reach.
    STEP_WRITE, // `number` is the cell
    STEP_LOAD,
    STEP_INPUT,
    STEP_IF, // the steps after it count only if that is not 0
    STEP_JUMP,
    // These take `left` as an address, and `right`.
    STEP_STORE,
    STEP_OUTPUT,
    // These take `left` and `right`. Proofs see neither, but an unknown value.
    STEP_ONLY,   // `left`, which no source defines if `right` is 0
    STEP_DIVIDE, // towards 0, and only inside a STEP_ONLY
    // The operators.
    STEP_ADD,
    STEP_SUBTRACT,
    STEP_MULTIPLY,
    STEP_AND,
    STEP_OR,
    STEP_XOR,
    STEP_SHIFT_LEFT,
    STEP_SHIFT_RIGHT,
    STEP_BIT,
    STEP_JOIN,   // a high and a low byte
    STEP_EXTEND, // an upper byte and a word
    STEP_EQUAL,
    STEP_LESS,
    STEP_EVEN, // the parity of a byte; `right` is the same
} StepKind;

typedef struct {
    uint8_t kind, left, right;
    uint8_t serves; // the flags that it goes into, and SERVES_MORE if that is not all
    int32_t number;
} Step;

// The steps of all meanings, without what serves only cells that proofs do not follow.
extern const Step isa_steps[];
// For each instruction and chip, the STEP_END that its steps follow. They count from there.
extern const uint16_t isa_first_steps[][CHIP_COUNT];

static inline const Step *steps_of(const Instruction *instruction, Cpu cpu) {
    return &isa_steps[isa_first_steps[instruction - isa_instructions][cpus[cpu].chip]];
}

// Whose meaning the code has on `cpu`. On the eZ80 the width of its data decides, but a branch
// with a suffix is taken to stay in its mode, and must be refused if it may not.
static inline Cpu meaning_cpu(Code code, Cpu cpu) {
    if (!code.is_adl && !code_suffix(code))
        return cpu_part(cpu);
    return (is_branch(code.instruction) ? code.is_adl : code_has_long_data(code)) ? CPU_EZ80_ADL
                                                                                  : CPU_EZ80;
}

enum { SERVES_MORE = 0x80 };

// The bit for a flag in a set of them; 0 for other cells.
static inline uint8_t flag_bit(int32_t cell) {
    return cell >= CELL_SIGN && cell <= CELL_CARRY ? (uint8_t)BIT(cell - CELL_SIGN) : 0;
}

// In bits.
static inline uint32_t cell_width(Cell cell) {
    switch (cell) {
    case CELL_LONG_SP:
    case CELL_WZ: return 24;
    case CELL_SP: return 16;
    case CELL_SIGN:
    case CELL_ZERO:
    case CELL_PARITY:
    case CELL_CARRY:
    case CELL_HALF_CARRY:
    case CELL_SUBTRACT:
    case CELL_BIT_3:
    case CELL_BIT_5:
    case CELL_ADL:
    case CELL_INTERRUPTS: return 1;
    default: return 8;
    }
}

static inline int64_t apply_operator(StepKind kind, int64_t left, int64_t right) {
    enum { EVEN_DIGITS = 0x9669 };
    switch (kind) {
    case STEP_ADD: return left + right;
    case STEP_SUBTRACT: return left - right;
    case STEP_MULTIPLY: return left * right;
    case STEP_DIVIDE: return right ? left / right : 0;
    case STEP_AND: return left & right;
    case STEP_OR: return left | right;
    case STEP_XOR: return left ^ right;
    case STEP_SHIFT_LEFT: return (int64_t)((uint64_t)left << right);
    case STEP_SHIFT_RIGHT: return left >> right;
    case STEP_BIT: return left >> right & 1;
    case STEP_JOIN: return left * 256 + right;
    case STEP_EXTEND: return left * 65536 + right;
    case STEP_EQUAL: return left == right;
    case STEP_LESS: return left < right;
    default: return EVEN_DIGITS >> ((left ^ left >> 4) & 15) & 1;
    }
}

#endif
