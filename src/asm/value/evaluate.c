#include "asm/value/evaluate.h"

#include "asm/value/relative.h"
#include "asm/value/scope.h"

// Sixteen bits would cut the page from a 24-bit address.
ArithmeticRules arithmetic_of(const Values *values) {
    ArithmeticRules rules = *values->rules;
    if (rules.bits == 16 && values->pass->has_far_addresses)
        rules.bits = 32;
    return rules;
}

int64_t as_signed(const Values *values, int64_t value) {
    return signed_value(arithmetic_of(values), value);
}

static Result last_pass_value(const Term *term) {
    for (const Name *name = term->name; name; name = name->outer)
        if (name->has_value)
            return term->kind == TERM_BANK_OF
                       ? (Result){EVALUATED, .value = name->symbol.space.bank}
                       : (Result){EVALUATED, name->symbol.relation, .value = name->symbol.value};
    return (Result){WAITING, .blocker = term};
}

static inline Result symbol_value(Values *values, const Term *term, Line *line,
                                  Knowledge knowledge) {
    // Until the pass is over, the name's own scope may yet define it.
    Name *name = is_defined(values->names, term->name) ? term->name
                 : knowledge == USE_FINAL              ? symbol_target(values->scopes, term->name)
                                                       : NULL;
    if (name && term->kind == TERM_BANK_OF && name->state == VALUE_KNOWN) {
        name->used_pass = values->names->pass;
        if (name->symbol.kind != SYMBOL_LABEL && !name->symbol.has_own_page && term->column &&
            line->start[term->column - 1] == '$')
            report_warning(
                &values->pass->diagnostics, WARNING_AMBIGUOUS, (Place){line, term->column},
                "this is no label, so its page is taken to be the one in which it is defined");
        if (name->symbol.space.bank != NO_BANK)
            return (Result){EVALUATED, .value = name->symbol.space.bank};
        error_at(values->pass, (Place){line, term->column}, "'%.200s' is not in a bank",
                 name->symbol.text);
        return (Result){.outcome = FAILED};
    }
    if (name && (name->state == VALUE_KNOWN || name->state == VALUE_FAILED))
        return (Result){name->state == VALUE_KNOWN ? EVALUATED : FAILED, name->symbol.relation,
                        .value = name->symbol.value};
    return knowledge == USE_GUESSES ? last_pass_value(term) : (Result){WAITING, .blocker = term};
}

// Whether the symbol exists or is used, in this pass or, as a guess, in the last.
static Result symbol_property(Values *values, const Term *term, Knowledge knowledge) {
    uint8_t since =
        knowledge == USE_GUESSES ? MAX(values->names->last_full_pass, 1) : values->names->pass;
    bool holds = term->kind == TERM_USED && term->name->used_pass >= since;
    for (const Name *name = term->name; name && term->kind == TERM_EXISTS; name = name->outer)
        holds |= name->symbol.kind != SYMBOL_NONE && name->defined_pass >= since;
    return !holds && knowledge == USE_KNOWN ? (Result){WAITING, .blocker = term}
                                            : (Result){EVALUATED, .value = -(int64_t)holds};
}

// Whether the operator can do without its operand `index`, given those before it.
static bool is_needless(const Values *values, const Term *op, size_t index,
                        const int64_t *operands) {
    if (op->kind == TERM_CHOICE)
        return index == (operands[0] ? 2 : 1);
    return index == 1 && is_decided_by(arithmetic_of(values), op->op, operands[0]);
}

// The term, whose place on the stack is `*top`, has no value. If it lies in a side of &&, || or ?:
// that does not count, returns the last term of that side, and moves `*top` to its place.
static const Term *skip_needless(const Values *values, const Term *term, const Term *end,
                                 int64_t **top) {
    const Term *last = term;
    for (size_t above = 0; ++term < end;) {
        size_t count = operand_count_of(term);
        if (count <= above) {
            above += 1 - count;
            continue;
        }
        size_t index = count - 1 - above;
        if (index && is_needless(values, term, index, *top - index))
            return last;
        *top -= index;
        above = 0;
        last = term;
    }
    return NULL;
}

// The term's value, given its operands. `*problem` is set if an operator refuses its operands.
static inline Result apply_term(Values *values, const Term *term, Line *line, Knowledge knowledge,
                                const int64_t *operands, const char **problem) {
    int64_t value = operands[0];
    switch (term->kind) {
    case TERM_BINARY:
        *problem = apply_binary(arithmetic_of(values), term->op, &value, operands[1]);
        return (Result){*problem ? FAILED : EVALUATED, .value = value};
    case TERM_PREFIX:
        return (Result){EVALUATED, .value = apply_prefix(arithmetic_of(values), term->op, value)};
    case TERM_CHOICE:
        return (Result){EVALUATED,
                        .value = operands[wrap_value(arithmetic_of(values), value) ? 1 : 2]};
    case TERM_FAILED: return (Result){.outcome = FAILED};
    case TERM_EXISTS:
    case TERM_USED: return symbol_property(values, term, knowledge);
    default: return symbol_value(values, term, line, knowledge);
    }
}

Result leaf_value(Values *values, const Term *term, Line *line, Knowledge knowledge) {
    const char *problem;
    return term->kind == TERM_NUMBER
               ? (Result){EVALUATED, .value = term->number}
               : apply_term(values, term, line, knowledge, &(int64_t){0}, &problem);
}

Result evaluate_relative(Values *values, Expr expr, Line *line, Knowledge knowledge) {
    RESERVE(values->stack, (size_t)expr.count + 1);
    int64_t *top = values->stack.items;
    for (const Term *term = expr.terms, *end = term + expr.count; term < end; term++) {
        *++top = term->number;
        if (term->kind == TERM_NUMBER)
            continue;
        top -= operand_count_of(term);
        const char *problem = NULL;
        Result result = apply_term(values, term, line, knowledge, top, &problem);
        *top = result.value;
        if (result.outcome == EVALUATED)
            continue;
        Place place = {line, term->column};
        if ((term = skip_needless(values, term, end, &top))) {
            *top = 0;
            continue;
        }
        if (problem && knowledge != USE_GUESSES)
            error_at(values->pass, place, "%s", problem);
        return result;
    }
    return values->program->is_object ? relate(values, expr, line, knowledge)
                                      : (Result){EVALUATED, .value = *top};
}

Result evaluate(Values *values, Expr expr, Line *line, Knowledge knowledge) {
    Result result = evaluate_relative(values, expr, line, knowledge);
    if (!result.relation.base)
        return result;
    if (knowledge != USE_GUESSES && result.outcome == EVALUATED)
        refuse_relative(values, (Place){line, expr.column}, result.relation.base);
    return (Result){.outcome = FAILED};
}
