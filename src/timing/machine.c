#include "timing/machine.h"

static const Byte unknown = {0};

Machine machine_of_inputs(void) {
#define INPUTS_1(cell)                                                                             \
    { BYTE_INPUT, (cell), 0, false, 0 }
#define INPUTS_4(cell)                                                                             \
    INPUTS_1(cell), INPUTS_1((cell) + 1), INPUTS_1((cell) + 2), INPUTS_1((cell) + 3)
#define INPUTS_16(cell)                                                                            \
    INPUTS_4(cell), INPUTS_4((cell) + 4), INPUTS_4((cell) + 8), INPUTS_4((cell) + 12)
    _Static_assert(CELL_COUNT == 48, "the list below must cover every cell");
    static const Machine inputs = {.cells = {INPUTS_16(0), INPUTS_16(16), INPUTS_16(32)}};
    return inputs;
}

bool machine_constants(const Machine *machine, Machine *constants) {
    bool has_any = false;
    *constants = machine_of_inputs();
    for (size_t cell = 0; cell < CELL_COUNT; cell++)
        if (byte_is_constant(machine->cells[cell])) {
            constants->cells[cell] = machine->cells[cell];
            has_any = true;
        }
    return has_any;
}

void machine_forget_registers(Machine *machine) {
    memset(machine->cells, 0, FIRST_STACK_CELL * sizeof(Byte));
}

void machine_forget_stack(Machine *machine) {
    memset(machine->cells + FIRST_STACK_CELL, 0, STACK_CELLS * sizeof(Byte));
    machine->is_stack_overwritten = machine->is_return_in_doubt = true;
}

static void take_history(Machine *machine, const Machine *other) {
    machine->has_read_sp |= other->has_read_sp;
    machine->has_stored |= other->has_stored;
    machine->is_stack_overwritten |= other->is_stack_overwritten;
    machine->is_return_in_doubt |= other->is_return_in_doubt;
}

void machine_join(Machine *machine, const Machine *other) {
    for (size_t cell = 0; cell < CELL_COUNT; cell++)
        if (!byte_equal(machine->cells[cell], other->cells[cell]))
            machine->cells[cell] = unknown;
    machine->is_return_in_doubt |= machine->depth != other->depth;
    take_history(machine, other);
    machine->lowest = MIN(machine->lowest, other->lowest);
}

// An effect that kept to its own part of the stack leaves the rest, however deep it went itself.
static bool leaves_stack_alone(const Machine *effect) {
    return !effect->depth && effect->lowest >= 0 && !effect->is_return_in_doubt &&
           !effect->is_stack_overwritten;
}

void machine_apply(Machine *machine, const Machine *effect) {
    Machine before = *machine;
    for (size_t cell = 0; cell < (leaves_stack_alone(effect) ? FIRST_STACK_CELL : CELL_COUNT);
         cell++)
        machine->cells[cell] = byte_given(effect->cells[cell], before.cells);
    machine->lowest = MIN(before.lowest, before.depth + effect->lowest);
    machine->depth += effect->depth;
    take_history(machine, effect);
}

void machine_push(Machine *machine, Byte byte) {
    Byte *stack = machine->cells + FIRST_STACK_CELL;
    memmove(stack + 1, stack, (STACK_CELLS - 1) * sizeof *stack);
    stack[0] = byte;
    machine->depth++;
}

Byte machine_pop(Machine *machine) {
    Byte *stack = machine->cells + FIRST_STACK_CELL, top = stack[0];
    memmove(stack, stack + 1, (STACK_CELLS - 1) * sizeof *stack);
    stack[STACK_CELLS - 1] = unknown;
    machine->depth--;
    machine->lowest = MIN(machine->lowest, machine->depth);
    return top;
}

static bool is_byte(Register reg) {
    return reg >= REG_A && reg <= REG_IYL;
}

static bool is_pair(Register reg) {
    return reg >= REG_AF && reg <= REG_IY;
}

// An 8-bit register is the low half of its word.
static Word read_register(const Machine *machine, Register reg) {
    if (is_pair(reg))
        return (Word){machine->cells[registers[reg].high], machine->cells[registers[reg].low]};
    return (Word){unknown, is_byte(reg) ? machine->cells[reg] : unknown};
}

static void write_register(Machine *machine, Register reg, Word value) {
    if (is_byte(reg)) {
        machine->cells[reg] = value.low;
    } else if (reg == REG_SP) {
        machine_forget_stack(machine);
    } else if (registers[reg].high) {
        write_register(machine, registers[reg].high,
                       (Word){unknown, is_pair(reg) ? value.high : unknown});
        write_register(machine, registers[reg].low,
                       (Word){unknown, is_pair(reg) ? value.low : unknown});
    }
}

bool machine_count(const Machine *machine, Register reg, int64_t *count) {
    Word word = read_register(machine, reg);
    *count = is_pair(reg) ? word.high.offset * 256 + word.low.offset : word.low.offset;
    *count = *count ? *count : is_pair(reg) ? 65536 : 256;
    return byte_is_constant(word.low) && (!is_pair(reg) || byte_is_constant(word.high));
}

static void swap_alternates(Machine *machine, Register first, Register last) {
    for (size_t reg = first; reg <= last; reg++) {
        Byte *alternate = &machine->cells[FIRST_ALTERNATE + reg - REG_A],
             main = machine->cells[reg];
        machine->cells[reg] = *alternate;
        *alternate = main;
    }
}

static void push_register(Machine *machine, Register reg, Word value) {
    if (!is_pair(reg))
        machine_push(machine, unknown);
    machine_push(machine, value.high);
    machine_push(machine, value.low);
}

static void pop_register(Machine *machine, Register reg) {
    Word value = {.low = machine_pop(machine)};
    // Only Z is followed, so F cannot carry a whole byte; but flags that were pushed come back.
    if (reg == REG_AF && !value.low.is_test && !byte_equal(value.low, byte_input(REG_F)))
        value.low = unknown;
    value.high = machine_pop(machine);
    if (!is_pair(reg))
        machine_pop(machine);
    write_register(machine, reg, value);
}

// Returns the byte whose being zero the flags now tell.
static Byte step_register(Machine *machine, Register reg, int64_t amount) {
    Word value = read_register(machine, reg);
    if (reg == REG_SP && amount > 0)
        machine_pop(machine);
    else if (reg == REG_SP)
        machine_push(machine, unknown);
    else
        write_register(machine, reg,
                       is_pair(reg) ? word_add(value, amount)
                                    : (Word){unknown, byte_add(value.low, amount)});
    return is_byte(reg) ? machine->cells[reg] : unknown;
}

static Byte compute(const Instruction *instruction, Byte a, Byte b) {
    bool is_with_itself = instruction->source == REG_A,
         are_constants = byte_is_constant(a) && byte_is_constant(b);
    switch (instruction->action) {
    case ACTION_ADD: return byte_is_constant(b) ? byte_add(a, b.offset) : unknown;
    case ACTION_OR: return is_with_itself ? a : byte_or(a, b);
    case ACTION_AND:
        return is_with_itself ? a : are_constants ? byte_constant(a.offset & b.offset) : unknown;
    case ACTION_XOR:
        return is_with_itself  ? byte_constant(0)
               : are_constants ? byte_constant(a.offset ^ b.offset)
                               : unknown;
    default:
        return is_with_itself        ? byte_constant(0)
               : byte_is_constant(b) ? byte_add(a, -b.offset)
                                     : unknown;
    }
}

static void exchange(Machine *machine, const Instruction *instruction) {
    Word target = read_register(machine, instruction->target);
    if (instruction->action == ACTION_SWAP_PAIRS) {
        swap_alternates(machine, REG_B, REG_L);
    } else if (instruction->action == ACTION_SWAP_TOP) {
        pop_register(machine, instruction->target);
        push_register(machine, instruction->target, target);
    } else if (instruction->source == REG_AF_ALTERNATE) {
        swap_alternates(machine, REG_A, REG_F);
    } else {
        write_register(machine, instruction->target, read_register(machine, instruction->source));
        write_register(machine, instruction->source, target);
    }
}

// Returns the byte whose being zero the flags now tell, if the instruction sets them.
static Byte act(Machine *machine, const Instruction *instruction, Word constant) {
    Register target = instruction->target;
    Word source = instruction->source ? read_register(machine, instruction->source) : constant;
    Byte result = unknown;
    switch (instruction->action) {
    case ACTION_LOAD: write_register(machine, target, source); break;
    case ACTION_INC: return step_register(machine, target, 1);
    case ACTION_DEC:
    case ACTION_COUNT_JUMP: return step_register(machine, target, -1);
    case ACTION_COUNT:
        step_register(machine, target, -1);
        return byte_or(machine->cells[registers[target].high],
                       machine->cells[registers[target].low]);
    case ACTION_COMPARE: return compute(instruction, machine->cells[REG_A], source.low);
    case ACTION_ADD:
    case ACTION_SUBTRACT:
    case ACTION_AND:
    case ACTION_OR:
    case ACTION_XOR:
        result = machine->cells[REG_A] = compute(instruction, machine->cells[REG_A], source.low);
        break;
    case ACTION_SWAP:
    case ACTION_SWAP_PAIRS:
    case ACTION_SWAP_TOP: exchange(machine, instruction); break;
    case ACTION_PUSH: push_register(machine, target, read_register(machine, target)); break;
    case ACTION_POP: pop_register(machine, target); break;
    case ACTION_REPEAT:
        write_register(machine, target, (Word){byte_constant(0), byte_constant(0)});
        break;
    case ACTION_SEARCH: write_register(machine, target, (Word){unknown, unknown}); break;
    default: break;
    }
    return result;
}

void machine_step(Machine *machine, Code code, Word constant) {
    const Instruction *instruction = code.instruction;
    Byte tested = byte_test(act(machine, instruction, constant));
    uint64_t flags = (uint64_t)1 << REG_F | (uint64_t)1 << REG_PE;
    for (uint64_t changes = instruction->changes & ~flags, reg = 0; changes; changes >>= 1, reg++)
        if (changes & 1)
            write_register(machine, (Register)reg, (Word){unknown, unknown});
    bool is_count = instruction->action == ACTION_COUNT;
    if (instruction->changes >> REG_F & 1)
        machine->cells[REG_F] = is_count ? unknown : tested;
    if (instruction->changes >> REG_PE & 1)
        machine->cells[PARITY_CELL] = is_count ? tested : unknown;
    // "inc ahl" carries into A.
    if (code.page && instruction->notes & NOTE_PAGED_BUT_PP)
        machine->cells[REG_A] = unknown;
}
