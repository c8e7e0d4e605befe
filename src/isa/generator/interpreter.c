// Prints the meanings: as C for machine/processor.c, and as the data of isa/meaning.h.
#include <stdio.h>

#include "isa/generator/model.h"

// L and R stand for a step's inputs, # for its number, and K for its kind.
static const char *const templates[STEP_EVEN + 1] = {
    [STEP_NUMBER] = "#",
    [STEP_OPERAND] = "o->operands[#]",
    [STEP_NEXT] = "o->next",
    [STEP_HERE] = "o->address",
    [STEP_READ] = "p->cells[#]",
    [STEP_HALT] = "(void)0",
    [STEP_WRITE] = "p->cells[#] = (uint32_t)L",
    [STEP_LOAD] = "processor_load(p, processor_address(p, L, #))",
    [STEP_INPUT] = "p->board.input(p->board.owner, (uint16_t)L)",
    [STEP_IF] = "if (!L) return target",
    [STEP_JUMP] = "target = processor_address(p, L, #)",
    [STEP_STORE] = "processor_store(p, processor_address(p, L, #), (uint8_t)R)",
    [STEP_OUTPUT] = "p->board.output(p->board.owner, (uint16_t)L, (uint8_t)R)",
    [STEP_ONLY] = "L; if (!R) p->board.refuse(p->board.owner)",
    [STEP_ADD] = "L + R",
    [STEP_SUBTRACT] = "L - R",
    [STEP_AND] = "L & R",
    [STEP_OR] = "L | R",
    [STEP_XOR] = "L ^ R",
    [STEP_SHIFT_RIGHT] = "L >> R",
    [STEP_BIT] = "L >> R & 1",
    [STEP_JOIN] = "L << 8 | R",
    [STEP_EQUAL] = "L == R",
};

static void write_statement(const Step *step, size_t position) {
    const char *template = templates[step->kind];
    if (has_value(step->kind))
        printf(" int64_t v%zu =", position);
    putchar(' ');
    for (const char *c = template ? template : "apply_operator(K, L, R)"; *c; c++)
        if (*c == 'L' || *c == 'R')
            printf("v%d", *c == 'L' ? step->left : step->right);
        else if (*c == '#' || *c == 'K')
            printf("%d", *c == '#' ? step->number : step->kind);
        else
            putchar(*c);
    printf(";\n");
}

static void write_by_chip(const uint16_t numbers[CHIP_COUNT], const size_t *translation) {
    printf("{");
    for (Chip chip = 0; chip < CHIP_COUNT; chip++)
        printf("%zu,", translation ? translation[numbers[chip]] : numbers[chip]);
    printf("},\n");
}

void write_interpreter(const Model *model) {
    printf("// Generated from src/isa/table.txt.\n#include \"machine/behaviours.h\"\n");
    for (size_t number = 1; number < model->behaviours.count; number++) {
        const Steps *steps = &model->behaviours.items[number];
        printf("static uint32_t run_%zu(Processor *p, const Operation *o) {\n", number);
        printf(" uint32_t target = NOT_TAKEN; (void)p; (void)o;\n");
        for (size_t i = 1; i < steps->count; i++)
            write_statement(&steps->steps[i], i);
        printf(" return target;\n}\n");
    }
    // An array of pointers would have to be relocated each time that trias starts.
    printf("Behaviour *behaviour_numbered(uint16_t number) {\n switch (number) {\n");
    for (size_t number = 1; number < model->behaviours.count; number++)
        printf(" case %zu: return run_%zu;\n", number, number);
    printf(" default: return NULL;\n }\n}\n");
    printf("const uint16_t instruction_behaviours[][CHIP_COUNT] = {\n");
    FOR_EACH (const Expanded, expanded, model->instructions)
        write_by_chip(expanded->behaviours, NULL);
    printf("};\nconst uint16_t register_behaviours[REG_COUNT][2][CHIP_COUNT] = {\n");
    for (Register reg = 0; reg < REG_COUNT; reg++) {
        printf("{");
        write_by_chip(model->accesses[reg][false], NULL);
        write_by_chip(model->accesses[reg][true], NULL);
        printf("},\n");
    }
    printf("};\n");
}

static void write_step_list(const Steps *steps) {
    uint8_t serves[MOST_STEPS] = {0};
    for (size_t i = steps->count; --i;) {
        const Step *step = &steps->steps[i];
        uint8_t flag = step->kind == STEP_WRITE ? flag_bit(step->number) : 0;
        if (flag || !has_value(step->kind) || step->kind == STEP_INPUT || step->kind == STEP_LOAD)
            serves[i] = flag ? flag : SERVES_MORE;
        serves[step->left] |= serves[i];
        serves[step->right] |= serves[i];
    }
    serves[0] = SERVES_MORE;
    for (size_t i = 0; i < steps->count; i++) {
        const Step *step = &steps->steps[i];
        printf("{%d,%d,%d,%d,%d},", step->kind, step->left, step->right, serves[i], step->number);
    }
}

// The placeholder before each meaning's steps ends those of the one before.
void write_steps(const Model *model) {
    size_t *starts = allocate(model->followed.count, sizeof *starts), total = 0;
    printf("const Step isa_steps[] = {\n");
    FOR_EACH (const Steps, steps, model->followed) {
        starts[steps - model->followed.items] = total;
        total += steps->count;
        write_step_list(steps);
        printf("\n");
    }
    require(total <= UINT16_MAX, "the meanings have too many steps", text_of(""));
    printf("{0,0,0,SERVES_MORE,0}};\nconst uint16_t isa_first_steps[][CHIP_COUNT] = {\n");
    FOR_EACH (const Expanded, expanded, model->instructions)
        write_by_chip(expanded->followed, starts);
    printf("};\n");
    free(starts);
}
