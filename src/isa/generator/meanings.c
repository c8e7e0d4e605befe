// Compiles every instruction's meaning for every chip, and draws from it what the assembler needs.
#include "isa/generator/model.h"

static uint16_t intern(Meanings *meanings, const Steps *steps) {
    size_t number = 0;
    while (number < meanings->count && !is_same_steps(&meanings->items[number], steps))
        number++;
    if (number == meanings->count)
        PUSH(*meanings, *steps);
    return (uint16_t)number;
}

static Flow flow_of(const Steps *steps) {
    if (!find_step(steps, STEP_JUMP))
        return find_step(steps, STEP_HALT) ? FLOW_HALT : FLOW_ON;
    return find_step(steps, STEP_HERE)    ? FLOW_REPEAT
           : find_step(steps, STEP_STORE) ? FLOW_CALL
           : find_step(steps, STEP_LOAD)  ? FLOW_RETURN
                                          : FLOW_JUMP;
}

// A repeating instruction's column describes its last round.
static void check_flags(const Steps *steps, const Row *row) {
    static const Cell flags[] = {CELL_SIGN,   CELL_ZERO,     CELL_HALF_CARRY,
                                 CELL_PARITY, CELL_SUBTRACT, CELL_CARRY};
    for (size_t i = 0; i < row->flags.length && i < COUNT_OF(flags); i++) {
        const Step *write = find_write(steps, flags[i]);
        char mark = row->flags.start[i];
        require((mark == '-') == !write, "the flags and the meaning disagree", row->pattern);
        if (write && is_digit(mark) && flow_of(steps) != FLOW_REPEAT)
            require(steps->steps[write->left].kind == STEP_NUMBER &&
                        steps->steps[write->left].number == mark - '0',
                    "a fixed flag and the meaning disagree", row->pattern);
    }
}

// The machine has 64 KiB, and so no page registers.
static bool can_run(const Steps *steps, const Instruction *instruction) {
    bool uses_pages = instruction->notes & NOTE_FAR || instruction->slots[0].kind == SLOT_TRIPLE;
    for (const Step *step = steps->steps; step < steps->steps + steps->count; step++)
        uses_pages |=
            (step->kind == STEP_READ || step->kind == STEP_WRITE) &&
            (step->number == CELL_XP || step->number == CELL_YP || step->number == CELL_ZP);
    return !uses_pages && !find_step(steps, STEP_UNKNOWN);
}

static bool is_on_chip(const Instruction *instruction, Chip chip) {
    for (Cpu cpu = 0; cpu < CPU_COUNT; cpu++)
        if (cpus[cpu].chip == chip && instruction->cpus & BIT(cpu))
            return true;
    return false;
}

// A proof makes no use of a value that is only sometimes defined, and has one stack pointer.
static Steps for_proofs(Steps steps) {
    for (Step *step = steps.steps; step < steps.steps + steps.count; step++)
        if (step->kind == STEP_ONLY)
            *step = (Step){STEP_UNKNOWN, .number = UNKNOWN_WIDTH};
        else if ((step->kind == STEP_READ || step->kind == STEP_WRITE) &&
                 step->number == CELL_LONG_SP)
            step->number = CELL_SP;
    Steps followed = pruned(&steps, FOLLOWED_CELLS);
    require(!find_step(&followed, STEP_DIVIDE), "a division is not inside only()", text_of(""));
    return followed;
}

static void compile_instruction(Model *model, Expanded *expanded) {
    Instruction *instruction = &expanded->instruction;
    Chip described = instruction->cpus & ~(uint32_t)EZ80_CPUS ? CHIP_Z80 : CHIP_EZ80;
    Steps steps = compile_meaning(model, expanded->meaning, instruction, described);
    check_flags(&steps, &model->rows.items[instruction->form]);
    instruction->flow = (uint8_t)flow_of(&steps);
    instruction->has_condition = find_step(&steps, STEP_IF) != NULL;
    for (Chip chip = 0; chip < CHIP_COUNT; chip++) {
        if (!is_on_chip(instruction, chip))
            continue;
        steps = compile_meaning(model, expanded->meaning, instruction, chip);
        if (can_run(&steps, instruction))
            expanded->behaviours[chip] = intern(&model->behaviours, &steps);
        Steps followed = for_proofs(steps);
        expanded->followed[chip] = intern(&model->followed, &followed);
    }
}

// A register is read as if the CPU jumped to its value, and set as if from an operand.
static void compile_access(Model *model, Register reg, Chip chip) {
    const Instruction with_word = {.slots = {{SLOT_WORD, 0}}};
    Buffer text = {0};
    for (size_t is_setter = 0; is_setter < 2; is_setter++) {
        text.length = 0;
        buffer_printf(&text, is_setter ? "%s = NN" : "pc = %s", registers[reg].name);
        Steps steps = compile_meaning(model, text_of(buffer_terminated(&text)), &with_word, chip);
        model->accesses[reg][is_setter][chip] = intern(&model->behaviours, &steps);
    }
    buffer_free(&text);
}

void compile_meanings(Model *model) {
    PUSH(model->behaviours, (Steps){0}); // stands for none
    PUSH(model->followed, (Steps){.count = 1});
    FOR_EACH (Expanded, expanded, model->instructions)
        compile_instruction(model, expanded);
    for (Register reg = 0; reg < REG_COUNT; reg++)
        for (Chip chip = 0; chip < CHIP_COUNT && register_is_plain(reg); chip++)
            compile_access(model, reg, chip);
}
