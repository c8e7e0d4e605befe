// Binding replaces all that depends on where an expression stands ($, local names, variables,
// strings, the clock) with what it means there. The expression can then be evaluated at any time.
#ifndef TRIAS_ASM_VALUE_BIND_H
#define TRIAS_ASM_VALUE_BIND_H

#include "asm/value/evaluate.h"
#include "asm/value/values.h"

void bind(Values *values, Expr expr);
void bind_here(Values *values, Term *term);
// Keeps a bound expression of the current line for the end of the pass.
Deferred *defer_in(Pass *pass, Arena *arena, Expr expr);
// Whether `ifdef` finds the word.
bool counts_as_defined(Values *values, Word *word);

static inline Deferred *defer(Pass *pass, Expr expr) {
    return defer_in(pass, &pass->arena, expr);
}

static inline Expr deferred_expr(const Deferred *deferred) {
    return (Expr){(Term *)deferred->terms, deferred->count, deferred->column};
}

static inline Place deferred_place(const Deferred *deferred) {
    return (Place){deferred->line, deferred->column};
}

// Binds the expression and evaluates it with what is known so far.
static inline Result value_now(Values *values, Expr expr) {
    bind(values, expr);
    return evaluate(values, expr, values->pass->line, USE_KNOWN);
}

// The same, for one who can take a relative value.
static inline Result relative_now(Values *values, Expr expr) {
    if (expr.count == 1 && expr.terms->kind == TERM_NUMBER)
        return (Result){EVALUATED, .value = expr.terms->number};
    bind(values, expr);
    return evaluate_relative(values, expr, values->pass->line, USE_KNOWN);
}

#endif
