#include "tools/trace.h"

#include "isa/meaning.h"

enum { LONGEST_PATH = 48, MOST_INSTRUCTIONS = 200, STACK_SIZE = 32, FIRST_TOP = 24 };

// What a value is, or is a byte of.
typedef enum {
    IS_OTHER,
    IS_NUMBER, // of the meaning itself
    IS_STACK,  // `number` is a position in Path.stack
    IS_RETURN, // `number` is where a call returns to
    // The rest come from the address that is followed.
    IS_POINTER,
    IS_INDEXED,     // with something added: `number`, unless that is 0
    IS_FIRST_ENTRY, // read through the pointer
    IS_ENTRY,       // read through the indexed pointer
} Origin;

typedef struct {
    Origin origin;
    int32_t number;
} Traced;

typedef struct {
    uint32_t address, length;
    Traced cells[ALL_CELLS], stack[STACK_SIZE];
} Path;

typedef struct {
    const Survey *survey;
    Trace found;
    uint32_t budget;
} Tracer;

static bool is_address(Traced value) {
    return value.origin == IS_POINTER || value.origin == IS_INDEXED;
}

static bool is_entry(Traced value) {
    return value.origin == IS_FIRST_ENTRY || value.origin == IS_ENTRY;
}

static Traced joined(Traced high, Traced low) {
    if (high.origin == low.origin || (is_entry(high) && is_entry(low)))
        return (Traced){MIN(high.origin, low.origin), low.number};
    return (Traced){is_address(high) ? IS_INDEXED : IS_OTHER, 0};
}

static Traced operate(StepKind kind, Traced left, Traced right) {
    bool by_number = right.origin == IS_NUMBER;
    if (left.origin == IS_NUMBER && by_number && kind > STEP_DIVIDE)
        return (Traced){IS_NUMBER, (int32_t)apply_operator(kind, left.number, right.number)};
    switch (kind) {
    case STEP_AND:
    case STEP_SHIFT_RIGHT: return by_number ? left : (Traced){0};
    case STEP_JOIN: return joined(left, right);
    case STEP_EXTEND: return right;
    case STEP_ADD:
    case STEP_SUBTRACT:
        if (left.origin == IS_STACK && by_number)
            return (Traced){IS_STACK, (int16_t)apply_operator(kind, left.number, right.number)};
        if (kind == STEP_ADD && by_number &&
            (left.origin == IS_POINTER || (left.origin == IS_INDEXED && left.number)))
            return (Traced){IS_INDEXED, (uint8_t)(left.number + right.number)};
        return (Traced){is_address(left) || is_address(right) ? IS_INDEXED : IS_OTHER, 0};
    default: return (Traced){0};
    }
}

// NULL unless the address is in the part of the stack that is kept.
static Traced *on_stack(Path *path, Traced address) {
    bool is_kept = address.origin == IS_STACK && address.number >= 0 && address.number < STACK_SIZE;
    return is_kept ? &path->stack[address.number] : NULL;
}

static Traced touch(Tracer *tracer, Path *path, Traced address) {
    const Traced *stacked = on_stack(path, address);
    switch (address.origin) {
    case IS_POINTER: tracer->found.uses |= USE_MEMORY; return (Traced){IS_FIRST_ENTRY, 0};
    case IS_INDEXED: tracer->found.uses |= USE_ARRAY; return (Traced){IS_ENTRY, 0};
    case IS_ENTRY: tracer->found.uses |= USE_POINTER_TABLE; return (Traced){0};
    default: return stacked ? *stacked : (Traced){0};
    }
}

static void store(Tracer *tracer, Path *path, Traced address, Traced value) {
    Traced *stacked = on_stack(path, address);
    if (stacked)
        *stacked = value;
    else
        touch(tracer, path, address);
}

// Returns where the instruction jumps, if it does.
static Traced run_meaning(Tracer *tracer, Path *path, Code code, bool is_taken) {
    const Step *steps = steps_of(code.instruction, meaning_cpu(code, tracer->survey->cpu));
    bool is_first = !path->length, is_call = code.instruction->flow == FLOW_CALL;
    Traced values[MOST_STEPS + 1], target = {0};
    values[0] = target;
    for (size_t i = 1; steps[i].kind != STEP_END && (is_taken || steps[i].kind != STEP_IF); i++) {
        Step step = steps[i];
        Traced left = values[step.left], right = values[step.right], value = {0};
        switch (step.kind) {
        case STEP_NUMBER: value = (Traced){IS_NUMBER, step.number}; break;
        case STEP_OPERAND: value.origin = is_first && !is_call ? IS_POINTER : IS_OTHER; break;
        case STEP_NEXT:
            value =
                is_first ? (Traced){IS_POINTER, 0} : (Traced){IS_RETURN, (int32_t)path->address};
            break;
        case STEP_READ: value = path->cells[step.number]; break;
        case STEP_WRITE: path->cells[step.number] = left; break;
        case STEP_LOAD: value = touch(tracer, path, left); break;
        case STEP_STORE: store(tracer, path, left, right); break;
        case STEP_JUMP: target = left; break;
        default: value = operate(step.kind, left, right);
        }
        values[i] = value;
    }
    // A number in a register is the program's, and no mask that picks a byte.
    for (Traced *cell = path->cells; cell < path->cells + ALL_CELLS; cell++)
        cell->origin = cell->origin == IS_NUMBER ? IS_OTHER : cell->origin;
    // What is popped from a new stack was pushed since, and is no table.
    if (path->cells[CELL_SP].origin != IS_STACK)
        path->cells[CELL_SP] = (Traced){0};
    return target;
}

static void note_skip(Trace *trace, uint32_t count) {
    trace->skips_vary |= trace->skipped && trace->skipped != count;
    trace->skipped = trace->skipped ? MIN(trace->skipped, count) : count;
}

// An address that was pushed before a computed jump is where that returns to.
static void note_jump(Tracer *tracer, Path *path, Traced target) {
    static const uint32_t uses[] = {[IS_POINTER] = USE_CODE,
                                    [IS_INDEXED] = USE_JUMP_ROW,
                                    [IS_FIRST_ENTRY] = USE_VECTOR,
                                    [IS_ENTRY] = USE_JUMP_TABLE};
    const Traced *top = on_stack(path, path->cells[CELL_SP]);
    tracer->found.uses |= uses[target.origin];
    if (target.origin == IS_INDEXED && target.number)
        note_skip(&tracer->found, (uint32_t)target.number);
    if (target.origin == IS_OTHER && top && top->origin == IS_POINTER)
        tracer->found.uses |= USE_CODE;
}

// False if it is not known where the path goes on.
static bool take_step(Tracer *tracer, Path *path, CodeStep step, bool is_taken) {
    const Instruction *instruction = step.code.instruction;
    Region region = region_from(tracer->survey, path->address);
    path->address += step.size;
    Traced target = run_meaning(tracer, path, step.code, is_taken);
    path->length++;
    if (!is_taken || !is_branch(instruction))
        return true;
    if (instruction->slots[0].kind) {
        path->address = (uint32_t)operand_in(step, 0, region);
        return true;
    }
    note_jump(tracer, path, target);
    path->address = (uint32_t)target.number;
    return target.origin == IS_RETURN;
}

static bool holds_anything(const Path *path) {
    for (size_t i = 0; i < ALL_CELLS; i++)
        if (path->cells[i].origin >= IS_POINTER)
            return true;
    for (int32_t i = MAX(path->cells[CELL_SP].number, 0); i < STACK_SIZE; i++)
        if (path->stack[i].origin >= IS_POINTER)
            return true;
    return !path->length;
}

// A branch that is taken gets half of the budget that is left.
static void explore(Tracer *tracer, Path path) {
    while (tracer->budget && path.length < LONGEST_PATH && holds_anything(&path)) {
        tracer->budget--;
        CodeStep step = step_in(tracer->survey, region_from(tracer->survey, path.address));
        if (!step.code.instruction)
            return;
        bool forks = is_conditional(step.code.instruction);
        if (forks) {
            Path taken = path;
            uint32_t kept = tracer->budget / 2;
            tracer->budget -= kept;
            if (take_step(tracer, &taken, step, true))
                explore(tracer, taken);
            tracer->budget += kept;
        }
        if (!take_step(tracer, &path, step, !forks))
            return;
    }
}

Trace trace_address(const Survey *survey, uint32_t address) {
    Tracer tracer = {survey, .budget = MOST_INSTRUCTIONS};
    explore(&tracer, (Path){address, .cells[CELL_SP] = {IS_STACK, FIRST_TOP}});
    return tracer.found;
}
