#include "timing/charge.h"

// `named` is what the instruction's operand was assembled as, which the program may have changed.
static bool is_as_named(const Value *value, int32_t named) {
    return value && is_constant(value) && value->least == named;
}

static Likelihood breaks_page(uint32_t from, uint32_t to) {
    return is_page_break(from, to) ? SURELY : SURELY_NOT;
}

static Passage passage_of(CodeMap *map, Site *site, bool is_taken, const Outcome *outcome) {
    const Instruction *instruction = site_instruction(site);
    const Value *port = outcome->port;
    Passage passage = {instruction,
                       site->location.address,
                       site->size,
                       is_taken,
                       .leaves_page = PERHAPS,
                       .splits_word = PERHAPS,
                       .is_at_vdp =
                           port ? is_vdp_port(port->ones, port->ones | port->zeros) : SURELY_NOT};
    uint32_t operand = (uint32_t)site->operand;
    if (is_taken && instruction->slots[0].kind && is_as_named(outcome->target, site->operand)) {
        const Site *target = site_named(map, site);
        if (!is_floating(target->location.space))
            passage.leaves_page = breaks_page(passage.address + passage.size - 1, operand);
        passage.next = unpacked_code(target->code).instruction;
    }
    if (is_as_named(outcome->address, site->operand))
        passage.splits_word = breaks_page(operand, operand + 1);
    return passage;
}

static void set_since_port(State *state, Span since) {
    state->cells[CELL_SINCE_PORT] =
        since.least == since.most
            ? constant_value((int32_t)since.least)
            : (Value){.least = (int32_t)since.least, .most = (int32_t)since.most};
}

static void charge_turbor(Figure *figure, State *state, const Passage *passage, Cycles cycles) {
    const Value *cell = &state->cells[CELL_SINCE_PORT];
    Span since = {cell->least, cell->most};
    Clocks clocks =
        turbor_clocks(passage, passage->is_taken ? cycles.taken : cycles.not_taken, &since);
    figure_add_clocks(figure, &clocks);
    set_since_port(state, since);
}

// A `cost` stands for a halt, or for a figure that the table lacks.
static bool charge_claim(Figure *figure, const Site *site, Cpu cpu, Certainty certainty) {
    const Instruction *instruction = site_instruction(site);
    bool is_open =
        instruction->flow == FLOW_HALT || (certainty == FIGURE_UNKNOWN && !is_branch(instruction));
    Span claimed;
    if (!is_open || certainty == FIGURE_ABSENT || !claimed_cost(site_claims(site), cpu, &claimed))
        return false;
    figure_add_claim(figure, claimed);
    return true;
}

static inline Cycles site_cycles(const Program *program, const Site *site, Cpu cpu) {
    if (!site->is_twin && !program->wait_states.count)
        return code_cycles(site_code(site), cpu);
    return waited_step_cycles(site_step(site), site->cpu, cpu,
                              waits_at(program, site->record, cpu));
}

// Everything that an instruction may cost on one CPU.
static void charge_in_full(Timer *timer, Path *path, size_t lane, Site *site, bool is_taken) {
    Cpu cpu = timer->lanes.cpus[lane];
    Cycles cycles = site_cycles(timer->proof.map->program, site, cpu);
    Figure *figure = &path->cost.figures[lane];
    bool is_halt = site_instruction(site)->flow == FLOW_HALT;
    if (charge_claim(figure, site, cpu, cycles.certainty))
        return;
    figure_add_instruction(figure, cycles, is_taken, site->record);
    if (is_halt)
        figure_refuse(figure, (Fault){site->record, FAULT_HALT});
    if (cpu == CPU_TURBOR && is_floating(site->location.space))
        figure_refuse(figure, (Fault){site->record, FAULT_FLOATING});
    if (cpu == CPU_TURBOR && has_figure(cycles.certainty)) {
        Passage passage = passage_of(timer->proof.map, site, is_taken, &timer->outcome);
        charge_turbor(figure, &path->state, &passage, cycles);
    }
}

void charge(Timer *timer, Path *path, Site *site, bool is_taken) {
    const Lanes *lanes = &timer->lanes;
    const Instruction *instruction = site_instruction(site);
    bool is_halt = instruction->flow == FLOW_HALT;
    // An interrupt may have been at any port.
    if (is_halt)
        set_since_port(&path->state, (Span){0, VDP_INTERVAL});
    for (size_t i = 0; i < lanes->count; i++) {
        Cycles cycles = site_cycles(timer->proof.map->program, site, lanes->cpus[i]);
        int64_t count = is_taken ? cycles.taken : cycles.not_taken;
        if (cycles.certainty == FIGURE_EXACT && !is_halt && lanes->cpus[i] != CPU_TURBOR)
            add_span(&path->cost.figures[i].cycles, (Span){count, count});
        else
            charge_in_full(timer, path, i, site, is_taken);
    }
    if (lanes->trails && (lanes->trails_delays ? site_claims(site) && site_claims(site)->delay
                                               : is_conditional(instruction)))
        cost_add_to_trail(lanes, &path->cost, site->record, is_taken);
}
