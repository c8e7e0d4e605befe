#include "asm/expand/early_value.h"

#include "asm/value/scope.h"

static void fix_name(Expander *expander, Term *term, bool is_condition) {
    Name *name = symbol_in_scope(expander->scopes, term->word);
    if (!is_defined(expander->values->names, name) && is_condition)
        term_become(term, true, 0);
}

void fix_early_values(Expander *expander, const Layout *layout) {
    Statement *statement = &expander->pass->scanner.statement;
    Directive directive = statement->directive;
    bool is_condition = directive == DIRECTIVE_IF || directive == DIRECTIVE_ELSE_IF;
    (void)layout;
    FOR_EACH (Term, term, statement->terms)
        if (term->kind == TERM_WORD)
            fix_name(expander, term, is_condition);
}

void assert_early(Expander *expander) {
    Pass *pass = expander->pass;
    int64_t holds;
    if (!layout_value(expander->guesses, operand_at(pass, 0), &holds) || holds)
        return;
    Text message = operand_text(pass, &LAST(pass->scanner.statement.operands));
    refuse(pass, "assertion failed: %.*s", SHOWN(message));
}
