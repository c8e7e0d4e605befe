#include "asm/emit/timed.h"

#include <inttypes.h>

#include "asm/read/reader.h"
#include "asm/value/guess.h"
#include "timing/delay.h"

static const int64_t claim_limit = 1000000000000, delay_limit = UINT32_MAX;

// MAX, or MIN,MAX. `least` is the smallest that either may be.
static bool read_span(Assembler *as, const char *what, int64_t least, Span *span) {
    if (!layout_value_in(as, operand_at(as, 0), what, (Span){least, claim_limit}, &span->least))
        return false;
    span->most = span->least;
    return operand_count(as) == 1 || layout_value_in(as, operand_at(as, 1), "the maximum",
                                                     (Span){span->least, claim_limit}, &span->most);
}

void drop_claims(Assembler *as) {
    if (as->claims.has_bound)
        error_at(
            as, as->claimed,
            "'bound' must come just before the branch that closes a loop, or a block instruction");
    else if (as->claims.has_cost)
        error_at(as, as->claimed, "no call, restart or jump follows this 'cost'");
    as->claims = (Claims){0};
}

// A cost waits for a call or a jump, unless the very next instruction is one with no time of its
// own.
static bool takes_cost(const Assembler *as, Code code) {
    Action action = code.instruction->action;
    if (is_generated_code(as))
        return false;
    if (is_branch(code.instruction) && action != ACTION_RETURN)
        return true;
    return as->counter.address == as->claim_address &&
           (action == ACTION_RETURN || action == ACTION_HALT ||
            code_cycles(code, as->language.cpu).certainty == FIGURE_UNKNOWN);
}

const Claims *take_claims(Assembler *as, Code code) {
    Action action = code.instruction->action;
    bool can_loop =
        is_branch(code.instruction) || action == ACTION_REPEAT || action == ACTION_SEARCH;
    if (as->counter.address != as->next_claim_address || (as->claims.has_bound && !can_loop))
        drop_claims(as);
    Claims taken = as->claims;
    taken.has_cost = taken.has_cost && takes_cost(as, code);
    as->claims.has_bound = false;
    as->claims.has_cost = as->claims.has_cost && !taken.has_cost;
    as->next_claim_address += (int64_t)code_size(code);
    return taken.has_bound || taken.has_cost ? arena_copy(&as->arena, &taken, sizeof taken) : NULL;
}

static void begin_claim(Assembler *as, bool is_waiting_already) {
    if (is_waiting_already || as->counter.address != as->next_claim_address)
        drop_claims(as);
    as->claimed = kept_place(as, operation_place(as));
    as->claim_address = as->next_claim_address = as->counter.address;
}

void claim_bound(Assembler *as) {
    begin_claim(as, as->claims.has_bound);
    as->claims.has_bound = read_span(as, "a bound", 1, &as->claims.bound);
    if (operand_count(as) == 1)
        as->claims.bound.least = 1;
}

void claim_cost(Assembler *as) {
    begin_claim(as, as->claims.has_cost);
    as->claims.has_cost = read_span(as, "a cost", 0, &as->claims.cost);
}

static bool read_free_registers(Assembler *as, uint32_t *free_registers) {
    const Statement *statement = &as->scanner.statement;
    for (size_t i = 1; i < operand_count(as); i++) {
        const Term *term = lone_term(statement, &statement->operands.items[i], TERM_WORD);
        Register reg = term ? as_register(term->word)->reg : REG_NONE;
        reg = reg == REG_PSW ? REG_AF : reg;
        if (reg == REG_NONE || reg > REG_IY)
            return error_at(as, place_at(as, operand_at(as, i).column),
                            "expected a register that the delay may change, or 'f' for the flags");
        *free_registers |= registers[reg].size == 1
                               ? BIT(reg)
                               : BIT(registers[reg].high) | BIT(registers[reg].low);
    }
    return true;
}

// The nearest count that can be met, going by `step`; -1 if there is none.
static int64_t nearest_delay(Assembler *as, DelayRequest request, int64_t step) {
    enum { FARTHEST = 64 };
    for (int tried = 0; tried < FARTHEST && (request.cycles += step) >= 0; tried++) {
        as->scratch.length = 0;
        if (write_delay(request, &as->scratch))
            return request.cycles;
    }
    return -1;
}

void emit_delay(Assembler *as) {
    DelayRequest request = {.cpu = as->language.cpu, .syntax = as->language.syntax};
    as->has_delay = true;
    if (!read_free_registers(as, &request.free_registers) ||
        !layout_value_in(as, operand_at(as, 0), "a delay", (Span){0, delay_limit}, &request.cycles))
        return;
    const char *cpu = cpus[request.cpu].name;
    Buffer source = {0};
    bool is_decimal = as->language.radix == 10;
    buffer_string(&source, is_decimal ? "" : " radix 10\n");
    bool is_met = write_delay(request, &source);
    if (!is_decimal)
        buffer_printf(&source, " radix %d\n", as->language.radix);
    if (is_met)
        push_generated(as, FRAME_CODE, buffer_text(&source));
    else
        error_at(
            as, place_at(as, operand_at(as, 0).column),
            "no code takes exactly %" PRId64
            " cycles on %s with these registers free; the nearest are %" PRId64 " and %" PRId64,
            request.cycles, cpu, nearest_delay(as, request, -1), nearest_delay(as, request, 1));
    if (BIT(request.cpu) & KC160_CPUS)
        report_warning(&as->diagnostics, WARNING_ESTIMATE, operation_place(as),
                       "this delay rests on estimated cycle counts for %s", cpu);
    buffer_free(&source);
}
