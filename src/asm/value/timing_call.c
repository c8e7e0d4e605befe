#include "asm/value/timing_call.h"

#include <inttypes.h>

#include "asm/value/bind.h"
#include "asm/value/forecast.h"
#include "asm/value/relative.h"
#include "asm/value/resolve.h"

bool read_cpu_name(Pass *pass, Expr expr, Cpu *cpu) {
    if (expr.count != 1 || expr.terms->kind != TERM_STRING)
        return error_at(pass, place_at(pass, expr.column), "expected a CPU's name in quotes");
    Text name = string_source(pass, expr.terms);
    *cpu = cpu_part(cpu_named((Text){name.start + 1, name.length - 2}));
    return *cpu != CPU_NONE ||
           error_at(pass, place_at(pass, expr.column), "unknown CPU %.*s", SHOWN(name));
}

// Takes a last argument such as "msx" from the call.
static bool take_cpu_argument(Pass *pass, Call *call, Cpu *cpu) {
    Expr last = call->arguments[call->count - 1];
    bool is_string = last.count == 1 && last.terms->kind == TERM_STRING;
    if (call->count < (is_string ? 2 : 3))
        return true;
    call->count--;
    return read_cpu_name(pass, last, cpu);
}

// The value follows from the last pass's answer to the same question, which the end of this pass
// checks.
void bind_cycles(Values *values, Term *term) {
    Pass *pass = values->pass;
    Call call = *term->call;
    TimingQuery query = {.place = kept_place(pass, place_at(pass, term->column)),
                         .extreme = call.function == FUNCTION_CYCLES       ? THE_ONE_TIME
                                    : call.function == FUNCTION_MIN_CYCLES ? THE_LEAST_TIME
                                                                           : THE_MOST_TIME,
                         .cpu = pass->language.cpu};
    term_become(term, false, 0);
    if (!take_cpu_argument(pass, &call, &query.cpu))
        return;
    pass->must_restart |= !values->answers->has_records;
    values->answers->has_records = true;
    query.has_to = call.count == 2;
    query.from.location = query.to.location = location_of(values->position);
    for (size_t i = 0; i < call.count; i++)
        bind(values, call.arguments[i]);
    TimingCall asked = {query, defer(pass, call.arguments[0]),
                        .to = query.has_to ? defer(pass, call.arguments[1]) : NULL};
    asked.has_assumed =
        expected_answer(values->answers, values->timing_calls.count, &asked.assumed);
    PUSH(values->timing_calls, asked);
    term_become(term, asked.has_assumed, asked.assumed);
}

const Symbol *leading_symbol(const Values *values, const Deferred *expr) {
    const Name *name = expr->terms[0].kind == TERM_SYMBOL
                           ? symbol_target(values->scopes, expr->terms[0].name)
                           : NULL;
    return name ? &name->symbol : NULL;
}

bool final_location(Values *values, const Deferred *expr, Location *location) {
    Result result = final_relative(values, expr);
    if (result.outcome != EVALUATED)
        return false;
    int64_t value = result.value;
    if (result.relation.part)
        return refuse_relative(values, deferred_place(expr), result.relation.base);
    if (value < 0 || value >= ADDRESS_LIMIT)
        return error_at(values->pass, deferred_place(expr), "%" PRId64 " is not an address", value);
    const Symbol *label = leading_symbol(values, expr);
    *location =
        (Location){(uint32_t)value, result.relation.base
                                        ? base_space(result.relation.base)
                                        : fixed_space(label ? label->space : location->space)};
    return true;
}

static bool locate(Values *values, const Deferred *expr, CodePoint *point) {
    if (!final_location(values, expr, &point->location))
        return false;
    const Symbol *label = leading_symbol(values, expr);
    if (label && label->kind == SYMBOL_LABEL && expr->count == 1)
        point->order = label->order;
    return true;
}

void check_answers(Values *values) {
    Pass *pass = values->pass;
    size_t count = values->timing_calls.count;
    TimingQuery *queries = NEW_ARRAY(&pass->arena, TimingQuery, count);
    for (size_t i = 0; i < count; i++) {
        const TimingCall *asked = &values->timing_calls.items[i];
        TimingQuery *query = &queries[i];
        *query = asked->query;
        query->is_complete = locate(values, asked->from, &query->from) &&
                             (!query->has_to || locate(values, asked->to, &query->to));
        query->is_round = query->from.order && query->has_to && query->to.order &&
                          asked->from->terms[0].name == asked->to->terms[0].name;
    }
    answer_queries(values->program, queries, count, &pass->diagnostics);
    keep_answers(values, queries);
    for (size_t i = 0; i < count; i++) {
        const TimingCall *asked = &values->timing_calls.items[i];
        if (!queries[i].is_complete && !pass->diagnostics.error_count)
            error_at(pass, queries[i].place,
                     "this is circular: its addresses depend on its own result");
        if (asked->has_assumed != has_guess(&queries[i]) || asked->assumed != queries[i].cycles)
            unsettle(pass, queries[i].place,
                     moving_symbol(values, asked->to ? asked->to : asked->from));
        free(queries[i].visits.items);
    }
}
