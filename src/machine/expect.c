#include "machine/expect.h"

#include <inttypes.h>

typedef struct {
    const Expectation *expectation;
    Processor *processor;
    Cpu cpu;
    Buffer *readings;               // NULL until there is a failure to describe
    const ExpectationStep *refused; // the one that has a problem
    const char *problem;
} Check;

// Outside ADL mode, an address of 16 bits lies in the page of the code.
static uint8_t load(const Check *check, uint32_t address, int32_t distance) {
    Processor *processor = check->processor;
    address %= processor->memory_size;
    if (check->cpu == CPU_EZ80 && address < PAGE_SIZE)
        address = processor_address(processor, address, REACH_MB_PAGE);
    return processor_load(processor, cpu_moved(check->cpu, address, distance));
}

static uint32_t register_value(const Check *check, Register reg) {
    Processor *processor = check->processor;
    switch (reg) {
    case REG_M: return load(check, processor_get(processor, REG_HL, check->cpu), 0);
    case REG_PSW: return processor_get(processor, REG_AF, check->cpu);
    case REG_AF_ALTERNATE:
        return processor->cells[CELL_OTHER_A] << 8 | processor->cells[CELL_OTHER_F];
    default: return processor_get(processor, reg, check->cpu);
    }
}

static bool has_register(Cpu cpu, Register reg) {
    return !cpu_is_intel(cpu) ||
           !(registers[reg].kind & (REGISTER_INDEX | REGISTER_INDEX_HALF | REGISTER_SPECIAL));
}

static void begin_reading(Buffer *out) {
    buffer_string(out, out->length ? ", " : "");
}

static void end_reading(Buffer *out, uint32_t value, size_t size) {
    buffer_printf(out, " is %" PRIu32 " (", value);
    buffer_hex_literal(out, value, 2 * size);
    buffer_char(out, ')');
}

static uint32_t peek(const Check *check, uint32_t address, size_t size) {
    uint32_t value = load(check, address, 0);
    if (size == 2)
        value |= (uint32_t)load(check, address, 1) << 8;
    if (check->readings) {
        begin_reading(check->readings);
        buffer_string(check->readings, size == 2 ? "dpeek(" : "peek(");
        buffer_hex_literal(check->readings, address, 4);
        buffer_char(check->readings, ')');
        end_reading(check->readings, value, size);
    }
    return value;
}

// Whether the side that begins with `step` does not count, given the operands up to `top`.
static bool is_needless(ArithmeticRules rules, const ExpectationStep *step, const int64_t *top) {
    switch (step->side) {
    case SIDE_RIGHT: return is_decided_by(rules, step[step->side_length].op, top[0]);
    case SIDE_THEN: return !top[0];
    case SIDE_ELSE: return top[-1] != 0;
    default: return false;
    }
}

static bool refuse(Check *check, const ExpectationStep *step, const char *problem) {
    check->refused = step;
    check->problem = problem;
    return false;
}

static bool is_true(Check *check) {
    const Expectation *expectation = check->expectation;
    ArithmeticRules rules = expectation->rules;
    int64_t *top = expectation->stack;
    for (const ExpectationStep *step = expectation->steps, *end = step + expectation->step_count;
         step < end; step++) {
        if (is_needless(rules, step, top)) {
            *++top = 0;
            step += step->side_length - 1;
            continue;
        }
        switch (step->kind) {
        case EXPECT_NUMBER: *++top = step->number; break;
        case EXPECT_REGISTER:
            if (!has_register(check->cpu, step->reg))
                return refuse(check, step, "the CPU has no such register");
            *++top = register_value(check, step->reg);
            break;
        case EXPECT_PEEK:
            *top = peek(check, (uint32_t)*top % check->processor->memory_size, step->size);
            break;
        case EXPECT_PREFIX: *top = apply_prefix(rules, step->op, *top); break;
        case EXPECT_BINARY: {
            top--;
            const char *problem = apply_binary(rules, step->op, top, top[1]);
            if (problem)
                return refuse(check, step, problem);
            break;
        }
        case EXPECT_CHOICE:
            top -= 2;
            *top = top[*top ? 1 : 2];
            break;
        }
    }
    return *top != 0;
}

static void read_registers(const Check *check) {
    bool is_shown[REG_COUNT] = {false};
    for (size_t i = 0; i < check->expectation->step_count; i++) {
        const ExpectationStep *step = &check->expectation->steps[i];
        if (step->kind != EXPECT_REGISTER || is_shown[step->reg] ||
            !has_register(check->cpu, step->reg))
            continue;
        is_shown[step->reg] = true;
        begin_reading(check->readings);
        buffer_string(check->readings, registers[step->reg].name);
        end_reading(check->readings, register_value(check, step->reg),
                    register_is_pointer(step->reg) ? cpu_word_size(check->cpu)
                                                   : MAX(registers[step->reg].size, 1));
    }
}

// The peeks are noted by working the expression out once more.
void report_expectation(const Expectation *expectation, Processor *processor, Cpu cpu,
                        Diagnostics *diagnostics) {
    Buffer readings = {0};
    Check check = {expectation, processor, cpu, .readings = &readings};
    read_registers(&check);
    is_true(&check);
    if (check.problem)
        report_error(diagnostics, (Place){expectation->place.line, check.refused->column},
                     "%s, in the expectation: %s", check.problem, expectation->text.start);
    else
        report_error(diagnostics, expectation->place, "expectation failed: %s",
                     expectation->text.start);
    if (readings.length)
        report_note(diagnostics, (Place){0}, "%s", buffer_terminated(&readings));
    buffer_free(&readings);
}

bool expectation_holds(const Expectation *expectation, Processor *processor, Cpu cpu) {
    return is_true(&(Check){.expectation = expectation, .processor = processor, .cpu = cpu});
}
