#include "asm/expand/early_value.h"

#include "asm/value/scope.h"

static bool needs_early_values(Directive directive) {
    return directive == DIRECTIVE_PADDED_STRING || directive == DIRECTIVE_EARLY_ASSERT ||
           directive == DIRECTIVE_PART_ORIGIN || directive == DIRECTIVE_PART_ALIGN ||
           directive == DIRECTIVE_NEXT_PHASE;
}

// False if the address is one of a phase.
static bool become_offset(const Layout *layout, Term *term, uint16_t section, Space space,
                          int64_t address) {
    const SectionUse *use = &layout->sections.uses.items[section];
    if (space.overlay != use->space.overlay)
        return false;
    term_become(term, true, address - use->org_base);
    return true;
}

void fix_early_values(Expander *expander, const Layout *layout) {
    Pass *pass = expander->pass;
    Statement *statement = &pass->scanner.statement;
    const Position *here = &layout->position;
    bool is_condition =
        statement->directive == DIRECTIVE_IF || statement->directive == DIRECTIVE_ELSE_IF;
    if (!is_condition && !needs_early_values(statement->directive))
        return;
    const Term *unknown = NULL;
    bool has_offset = false;
    FOR_EACH (Term, term, statement->terms) {
        Name *name = term->kind == TERM_WORD ? symbol_in_scope(expander->scopes, term->word) : NULL;
        symbol_mark_used(expander->scopes, name);
        if (term->kind == TERM_HERE)
            has_offset |= become_offset(layout, term, here->section, here->space, here->address);
        else if (name && !is_defined(expander->values->names, name) && is_condition)
            term_become(term, true, 0);
        else if (name && !is_defined(expander->values->names, name))
            unknown = term;
        else if (name && name->symbol.kind == SYMBOL_LABEL)
            has_offset |= become_offset(layout, term, name->symbol.section, name->symbol.space,
                                        name->symbol.value);
    }
    if (unknown && has_offset)
        error_at(pass, place_at(pass, unknown->column),
                 "in this dialect '%.200s' must be defined before this line", unknown->word->text);
}

void assert_early(Expander *expander) {
    Pass *pass = expander->pass;
    int64_t holds;
    if (!layout_value(expander->guesses, operand_at(pass, 0), &holds) || holds)
        return;
    Text message = operand_text(pass, &LAST(pass->scanner.statement.operands));
    refuse(pass, "assertion failed: %.*s", SHOWN(message));
}
