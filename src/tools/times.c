#include "tools/times.h"

#include "listing/figures.h"

// The instruction is taken to begin a page of memory, and nothing is known of its neighbours.
static Passage passage_of(CodeStep step, const uint8_t *bytes, bool is_taken) {
    Passage passage = {step.code.instruction,  .size = step.size,      .is_taken = is_taken,
                       .leaves_page = PERHAPS, .splits_word = PERHAPS, .is_at_vdp = PERHAPS};
    if (bytes && step.code.instruction->slots[0].kind) {
        uint32_t operand = (uint32_t)step_value(step, 0, bytes, 0);
        passage.splits_word = is_page_break(operand, operand + 1) ? SURELY : SURELY_NOT;
        passage.is_at_vdp = is_vdp_port(operand, UINT8_MAX);
    }
    return passage;
}

static void write_one_time(Buffer *out, const Columns *column, Passage passage, Cycles cycles) {
    int64_t count = passage.is_taken ? cycles.taken : cycles.not_taken;
    Span since_vdp = {0, VDP_INTERVAL};
    Figure figure = {.cycles = {count, count},
                     .clocks = turbor_clocks(&passage, count, &since_vdp)};
    buffer_string(out, cycles.certainty == FIGURE_ESTIMATE ? "~" : "");
    ProvedTime time = proved_time(&figure, column->cpus[0]);
    write_time(out, column, &time, 0, &ascii_glyphs);
}

void list_time(Buffer *list, CodeStep step, const uint8_t *bytes, Cpu cpu, uint32_t clock) {
    Columns column = {{cpu}, {clock ? clock : cpus[cpu].clock}, 1};
    Cycles cycles = step_cycles(step, cpu, cpu);
    if (!column.clocks[0] || !has_figure(cycles.certainty))
        return;
    buffer_printf(list, "%s%s ", list->length ? ", " : "", cpus[cpu].name);
    write_one_time(list, &column, passage_of(step, bytes, true), cycles);
    if (cycles.is_pair) {
        buffer_string(list, " / ");
        write_one_time(list, &column, passage_of(step, bytes, false), cycles);
    }
}

Buffer list_times(Code code, const uint8_t *bytes, const uint32_t clocks[CPU_COUNT]) {
    Buffer list = {0};
    for (Cpu cpu = 0; cpu < CPU_COUNT; cpu++) {
        Code own = code_on(code.instruction, code.prefix, cpu);
        bool has_operands = own.has_third_byte == code.has_third_byte;
        if (code_cpus(code) & BIT(cpu))
            list_time(&list, step_of_code(own), has_operands ? bytes : NULL, cpu, clocks[cpu]);
    }
    return list;
}
