#include "asm/emit/timed.h"

#include <inttypes.h>

#include "asm/read/reader.h"
#include "asm/value/guess.h"
#include "timing/delay.h"

static const int64_t claim_limit = 1000000000000, delay_limit = UINT32_MAX;

void timed_start(TimedCode *timed, Guesses *guesses) {
    *timed = (TimedCode){.pass = guesses->pass,
                         .position = guesses->values->position,
                         .reader = guesses->values->reader,
                         .guesses = guesses};
}

// MAX, or MIN,MAX. `least` is the smallest that either may be.
static bool read_span(TimedCode *timed, const char *what, int64_t least, Span *span) {
    Pass *pass = timed->pass;
    if (!layout_value_in(timed->guesses, operand_at(pass, 0), what, (Span){least, claim_limit},
                         &span->least))
        return false;
    span->most = span->least;
    return operand_count(pass) == 1 ||
           layout_value_in(timed->guesses, operand_at(pass, 1), "the maximum",
                           (Span){span->least, claim_limit}, &span->most);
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

// A cost waits for a call or a jump, unless the very next instruction is one with no time of its
// own.
static bool takes_cost(const TimedCode *timed, Code code) {
    Flow flow = code.instruction->flow;
    if (is_generated_code(timed->reader))
        return false;
    if (is_branch(code.instruction) && flow != FLOW_RETURN)
        return true;
    return timed->position->address == timed->claim_address &&
           (flow == FLOW_RETURN || flow == FLOW_HALT ||
            code_cycles(code, timed->pass->language.cpu).certainty == FIGURE_UNKNOWN);
}

const Claims *take_claims(TimedCode *timed, Code code) {
    Flow flow = code.instruction->flow;
    bool can_loop = is_branch(code.instruction) || flow == FLOW_REPEAT;
    if (timed->position->address != timed->next_claim_address ||
        (timed->claims.has_bound && !can_loop))
        drop_claims(timed);
    Claims taken = timed->claims;
    taken.has_cost = taken.has_cost && takes_cost(timed, code);
    timed->claims.has_bound = false;
    timed->claims.has_cost = timed->claims.has_cost && !taken.has_cost;
    timed->next_claim_address += (int64_t)code_size(code);
    return taken.has_bound || taken.has_cost ? arena_copy(&timed->pass->arena, &taken, sizeof taken)
                                             : NULL;
}

static void begin_claim(TimedCode *timed, bool is_waiting_already) {
    if (is_waiting_already || timed->position->address != timed->next_claim_address)
        drop_claims(timed);
    timed->claimed = kept_place(timed->pass, operation_place(timed->pass));
    timed->claim_address = timed->next_claim_address = timed->position->address;
}

void claim_bound(TimedCode *timed) {
    begin_claim(timed, timed->claims.has_bound);
    timed->claims.has_bound = read_span(timed, "a bound", 1, &timed->claims.bound);
    if (operand_count(timed->pass) == 1)
        timed->claims.bound.least = 1;
}

void claim_cost(TimedCode *timed) {
    begin_claim(timed, timed->claims.has_cost);
    timed->claims.has_cost = read_span(timed, "a cost", 0, &timed->claims.cost);
    timed->claims.costs[every_cpu] = timed->claims.cost;
    timed->claims.costed = BIT(every_cpu);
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

void emit_delay(TimedCode *timed) {
    Pass *pass = timed->pass;
    DelayRequest request = {.cpu = pass->language.cpu, .syntax = pass->language.syntax};
    timed->has_delay = true;
    if (!read_free_registers(pass, &request.free_registers) ||
        !layout_value_in(timed->guesses, operand_at(pass, 0), "a delay", (Span){0, delay_limit},
                         &request.cycles))
        return;
    const char *cpu = cpus[request.cpu].name;
    Buffer source = {0};
    bool is_decimal = pass->language.radix == 10;
    buffer_string(&source, is_decimal ? "" : " radix 10\n");
    bool is_met = write_delay(request, &source);
    if (!is_decimal)
        buffer_printf(&source, " radix %d\n", pass->language.radix);
    if (is_met)
        push_generated(timed->reader, FRAME_CODE, buffer_text(&source));
    else
        error_at(
            pass, place_at(pass, operand_at(pass, 0).column),
            "no code takes exactly %" PRId64
            " cycles on %s with these registers free; the nearest are %" PRId64 " and %" PRId64,
            request.cycles, cpu, nearest_delay(pass, request, -1), nearest_delay(pass, request, 1));
    if (BIT(request.cpu) & KC160_CPUS)
        report_warning(&pass->diagnostics, WARNING_ESTIMATE, operation_place(pass),
                       "this delay rests on estimated cycle counts for %s", cpu);
    buffer_free(&source);
}
