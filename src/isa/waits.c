#include "isa/waits.h"

#include "isa/meaning.h"

// These do not read the last byte of a jump or call that is not taken.
enum { CPUS_THAT_SKIP_A_BYTE = BIT(CPU_8085) | BIT(CPU_Z180) };

static size_t data_waits(Code code, Cpu cpu, bool is_taken, Waits waits) {
    if (BIT(cpu) & EZ80_CPUS)
        cpu = code_has_long_data(code) ? CPU_EZ80_ADL : CPU_EZ80;
    size_t sum = 0;
    for (const Step *step = steps_of(code.instruction, cpu) + 1;
         step->kind != STEP_END && (is_taken || step->kind != STEP_IF); step++)
        if (step->kind == STEP_LOAD || step->kind == STEP_STORE)
            sum += waits.memory;
        else if (step->kind == STEP_INPUT || step->kind == STEP_OUTPUT)
            sum += waits.port;
    return sum;
}

static size_t code_waits(CodeStep step, Cpu cpu, bool is_taken, Waits waits) {
    const Instruction *instruction = step.code.instruction;
    // The eZ80 fetches a block instruction once, and the table charges that to the last round.
    if (BIT(cpu) & EZ80_CPUS && instruction->flow == FLOW_REPEAT && is_taken)
        return 0;
    bool skips_a_byte = BIT(cpu) & CPUS_THAT_SKIP_A_BYTE && !is_taken &&
                        is_conditional(instruction) && instruction->slots[0].kind == SLOT_WORD;
    size_t fetches = cpu_is_intel(cpu) ? 1 : step_fetches(step);
    return (size_t)(step.size - skips_a_byte) * waits.memory + fetches * waits.fetch;
}

static uint8_t waited(uint8_t cycles, CodeStep step, Cpu cpu, bool is_taken, Waits waits) {
    return (uint8_t)(cycles + code_waits(step, cpu, is_taken, waits) +
                     data_waits(step.code, cpu, is_taken, waits));
}

Cycles waited_step_cycles(CodeStep step, Cpu runs_on, Cpu timed_on, Waits waits) {
    Cycles cycles = step_cycles(step, runs_on, timed_on);
    if (!has_figure(cycles.certainty) || !has_waits(waits))
        return cycles;
    cycles.taken = waited(cycles.taken, step, timed_on, true, waits);
    cycles.not_taken =
        cycles.is_pair ? waited(cycles.not_taken, step, timed_on, false, waits) : cycles.taken;
    // No source says how many bytes the eZ80 has fetched in vain when it branches.
    if (BIT(timed_on) & EZ80_CPUS && is_branch(step.code.instruction) &&
        (waits.memory || waits.fetch))
        cycles.certainty = FIGURE_ESTIMATE;
    return cycles;
}
