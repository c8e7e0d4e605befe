#include "asm/emit/timed.h"

#include <inttypes.h>

#include "asm/read/reader.h"
#include "asm/value/forecast.h"
#include "timing/cost.h"
#include "timing/delay.h"

static const int64_t claim_limit = 1000000000000, delay_limit = UINT32_MAX;

void timed_start(TimedCode *timed, Guesses *guesses) {
    *timed = (TimedCode){.pass = guesses->pass,
                         .position = guesses->values->position,
                         .reader = guesses->values->reader,
                         .guesses = guesses};
}

void timed_free(TimedCode *timed) {
    free(timed->pending_costs.items);
}

// MAX, or MIN,MAX, in the operands from `first` to `last`. `least` is the smallest that either may
// be.
static bool read_span(TimedCode *timed, size_t first, size_t last, const char *what, int64_t least,
                      Span *span) {
    Pass *pass = timed->pass;
    if (!layout_value_in(timed->guesses, operand_at(pass, first), what, (Span){least, claim_limit},
                         &span->least))
        return false;
    span->most = span->least;
    return first == last || layout_value_in(timed->guesses, operand_at(pass, last), "the maximum",
                                            (Span){span->least, claim_limit}, &span->most);
}

// [MIN,]MAX[,"cpu"], in the operands from `first` on. One character in quotes is a number.
static bool read_cost(TimedCode *timed, size_t first, Cpu *cpu, Span *cycles) {
    Pass *pass = timed->pass;
    const Statement *statement = &pass->scanner.statement;
    size_t last = operand_count(pass) - 1;
    const Term *string = lone_term(statement, &LAST(statement->operands), TERM_STRING);
    *cpu = every_cpu;
    if (last == first + 2 || (string && string->length > strlen("'x'"))) {
        if (!read_cpu_name(pass, operand_at(pass, last), cpu))
            return false;
        if (last-- == first)
            return refuse(pass, "expected a count of cycles before the CPU's name");
        timed->guesses->values->program->has_cpu_costs = true;
    }
    return read_span(timed, first, last, "a cost", 0, cycles);
}

void drop_claims(TimedCode *timed) {
    if (timed->claims.has_bound)
        error_at(
            timed->pass, timed->claimed,
            "'bound' must come just before the branch that closes a loop, or a block instruction");
    else if (timed->claims.has_cost)
        error_at(timed->pass, timed->claimed, "no call, restart or jump follows this 'cost'");
    timed->claims = (Claims){0};
}

// The set of the waiting costs that are for this instruction. A cost waits for a call or a jump,
// unless the very next instruction is one with no time of its own on that CPU.
static uint32_t costs_for(const TimedCode *timed, Code code) {
    Flow flow = code.instruction->flow;
    if (is_generated_code(timed->reader))
        return 0;
    if (is_branch(code.instruction) && flow != FLOW_RETURN)
        return timed->claims.costed;
    uint32_t untimed = 0;
    for (Cpu cpu = 0; cpu <= every_cpu; cpu++)
        if (flow == FLOW_RETURN || flow == FLOW_HALT ||
            code_cycles(code, cpu == every_cpu ? timed->pass->language.cpu : cpu).certainty ==
                FIGURE_UNKNOWN)
            untimed |= BIT(cpu);
    return timed->claims.costed & timed->fresh_costs & untimed;
}

static void keep_costs(Claims *claims, uint32_t set) {
    claims->costed &= set;
    claims->has_cost = claims->costed != 0;
}

const Claims *take_claims(TimedCode *timed, Code code) {
    Flow flow = code.instruction->flow;
    bool can_loop = is_branch(code.instruction) || flow == FLOW_REPEAT;
    if (timed->position->address != timed->next_claim_address ||
        (timed->claims.has_bound && !can_loop))
        drop_claims(timed);
    Claims taken = timed->claims;
    taken.delay = timed->opening_delay;
    keep_costs(&taken, costs_for(timed, code));
    keep_costs(&timed->claims, ~taken.costed);
    timed->claims.has_bound = false;
    timed->fresh_costs = timed->opening_delay = 0;
    timed->next_claim_address += (int64_t)code_size(code);
    return taken.has_bound || taken.has_cost || taken.delay
               ? arena_copy(&timed->pass->arena, &taken, sizeof taken)
               : NULL;
}

static void begin_claim(TimedCode *timed, bool is_waiting_already) {
    if (is_waiting_already || timed->position->address != timed->next_claim_address)
        drop_claims(timed);
    timed->claimed = kept_place(timed->pass, operation_place(timed->pass));
    timed->next_claim_address = timed->position->address;
}

void claim_bound(TimedCode *timed) {
    size_t last = operand_count(timed->pass) - 1;
    begin_claim(timed, timed->claims.has_bound);
    timed->claims.has_bound = read_span(timed, 0, last, "a bound", 1, &timed->claims.bound);
    if (!last)
        timed->claims.bound.least = 1;
}

void claim_cost(TimedCode *timed) {
    Cpu cpu;
    Span cycles;
    if (!read_cost(timed, 0, &cpu, &cycles))
        return;
    if (cpu != every_cpu && timed->fresh_costs & timed->claims.costed & BIT(cpu)) {
        refuse(timed->pass, "this instruction already has a 'cost' for %s", cpus[cpu].name);
        return;
    }
    begin_claim(timed, timed->claims.costed & BIT(cpu));
    timed->claims.costs[cpu] = cycles;
    timed->claims.costed |= BIT(cpu);
    timed->claims.has_cost = true;
    timed->fresh_costs |= BIT(cpu);
}

void claim_address_cost(TimedCode *timed) {
    Expr address = operand_at(timed->pass, 0);
    AddressCost cost = {0};
    bind(timed->guesses->values, address);
    if (read_cost(timed, 1, &cost.cpu, &cost.cycles))
        PUSH(timed->pending_costs, (PendingCost){defer(timed->pass, address), cost});
}

void resolve_address_costs(TimedCode *timed) {
    Values *values = timed->guesses->values;
    FOR_EACH (const PendingCost, pending, timed->pending_costs) {
        AddressCost cost = pending->cost;
        if (!final_location(values, pending->address, &cost.location))
            continue;
        const Symbol *label = leading_symbol(values, pending->address);
        cost.is_in_every_space =
            !is_floating(cost.location.space) && (!label || label->kind != SYMBOL_LABEL);
        if (cost.is_in_every_space)
            cost.location.space = main_space;
        if (!add_address_cost(values->program, cost))
            error_at(timed->pass, deferred_place(pending->address),
                     "an earlier 'costof' gives %04Xh another time on %s", cost.location.address,
                     cost.cpu == every_cpu ? "every CPU" : cpus[cost.cpu].name);
    }
}

void claim_waits(TimedCode *timed) {
    Pass *pass = timed->pass;
    int64_t counts[3] = {0};
    if (pass->language.cpu == CPU_CPC) {
        refuse(pass, "the cpc's waits are those of its gate array; choose z80 to give others");
        return;
    }
    for (size_t i = 0; i < operand_count(pass); i++)
        if (!layout_value_in(timed->guesses, operand_at(pass, i), "a count of waits",
                             (Span){0, MOST_WAITS}, &counts[i]))
            return;
    set_waits(timed->guesses->values->program, pass->language.cpu,
              (Waits){(uint8_t)counts[0], (uint8_t)counts[1], (uint8_t)counts[2]});
}

static bool read_free_registers(Pass *pass, uint32_t *free_registers) {
    const Statement *statement = &pass->scanner.statement;
    for (size_t i = 1; i < operand_count(pass); i++) {
        const Term *term = lone_term(statement, &statement->operands.items[i], TERM_WORD);
        Register reg = term ? as_register(term->word)->reg : REG_NONE;
        reg = reg == REG_PSW ? REG_AF : reg;
        if (!register_is_data(reg))
            return error_at(pass, place_at(pass, operand_at(pass, i).column),
                            "expected a register that the delay may change, or 'f' for the flags");
        *free_registers |= registers[reg].size == 1
                               ? BIT(reg)
                               : BIT(registers[reg].high) | BIT(registers[reg].low);
    }
    return true;
}

// The nearest count that can be met, going by `step`; -1 if there is none.
static int64_t nearest_delay(Pass *pass, DelayRequest request, int64_t step) {
    enum { FARTHEST = 64 };
    for (int tried = 0; tried < FARTHEST && (request.cycles += step) >= 0; tried++) {
        pass->scratch.length = 0;
        if (write_delay(request, &pass->scratch))
            return request.cycles;
    }
    return -1;
}

static void report_unmet(Pass *pass, DelayRequest request) {
    error_at(pass, place_at(pass, operand_at(pass, 0).column),
             "no code takes exactly %" PRId64
             " cycles on %s with these registers free; the nearest are %" PRId64 " and %" PRId64,
             request.cycles, cpus[cpu_part(request.cpu)].name, nearest_delay(pass, request, -1),
             nearest_delay(pass, request, 1));
}

// Returns the cycles of the code. A delay that cannot be written yet gets some all the same, so
// that timing sees which paths run it.
static int64_t generate_delay(TimedCode *timed, DelayRequest request, bool has_count) {
    Pass *pass = timed->pass;
    Buffer source = {0};
    bool is_decimal = pass->language.radix == 10;
    buffer_string(&source, is_decimal ? "" : " radix 10\n");
    if (!has_count || !write_delay(request, &source)) {
        if (has_count)
            report_unmet(pass, request);
        request.cycles = write_nop(request, &source);
    }
    if (!is_decimal)
        buffer_printf(&source, " radix %d\n", pass->language.radix);
    push_generated(timed->reader, FRAME_CODE, buffer_text(&source));
    buffer_free(&source);
    return request.cycles;
}

void emit_delay(TimedCode *timed) {
    Pass *pass = timed->pass;
    Values *values = timed->guesses->values;
    DelayRequest request = {.cpu = pass->language.cpu,
                            .waits = waits_at(values->program, NULL, pass->language.cpu),
                            .address = (uint32_t)timed->position->address,
                            .syntax = pass->language.syntax};
    if (!read_free_registers(pass, &request.free_registers))
        return;
    if (request.cpu == CPU_TURBOR && position_base(timed->position)) {
        refuse(pass, "on turbor a delay has %s", fault_reason(FAULT_FLOATING));
        return;
    }
    Delay delay = {.first_call = values->timing_calls.count};
    bool has_count = layout_value_in(timed->guesses, operand_at(pass, 0), "a delay",
                                     (Span){0, delay_limit}, &request.cycles);
    delay.end_call = values->timing_calls.count;
    delay.count = defer(pass, operand_at(pass, 0));
    delay.asked = has_count ? request.cycles : -1;
    delay.cycles = generate_delay(timed, request, has_count);
    uint32_t number = add_delay(values, delay);
    timed->opening_delay = delay.cycles ? number + 1 : 0;
    if (has_count && (BIT(request.cpu) & KC160_CPUS ||
                      (BIT(request.cpu) & EZ80_CPUS && has_waits(request.waits))))
        report_warning(&pass->diagnostics, WARNING_ESTIMATE, operation_place(pass),
                       "this delay rests on estimated cycle counts for %s",
                       cpus[cpu_part(request.cpu)].name);
}
