#include "asm/expand/condition.h"

#include "asm/expand/argument.h"
#include "asm/read/reader.h"
#include "asm/value/guess.h"
#include "asm/value/symbol.h"
#include "syntax/bounds.h"

static bool value_is_true(Assembler *as) {
    int64_t value;
    layout_value(as, operand_at(as, 0), &value);
    return (as->dialect->expansion.if_tests_bit_0 ? value & 1 : value) != 0;
}

static Word *named_word(Assembler *as) {
    Text text = as->scanner.statement.text;
    if (is_name(text))
        return word_of(as->words, text);
    error_at(as, place_of(as, text.start), "expected a name");
    return NULL;
}

static bool name_is_defined(Assembler *as) {
    Word *word = named_word(as);
    return word && counts_as_defined(as, word);
}

// Unlike ifdef, ifexist and ifused also see what comes further on.
static bool holds_anywhere(Assembler *as, TermKind question) {
    Word *word = named_word(as);
    if (!word)
        return false;
    Term term = {(uint8_t)question, .column = operation_place(as).column,
                 .name = symbol_to_use(as, word)};
    int64_t holds;
    return layout_value(as, (Expr){&term, 1, term.column}, &holds) && holds;
}

static bool text_is_blank(Assembler *as) {
    Text list = as->scanner.statement.text;
    return !text_trim(take_argument(as, &list, &as->frame->arena)).length;
}

static bool texts_are_same(Assembler *as) {
    Text list = as->scanner.statement.text;
    Text first = take_argument(as, &list, &as->frame->arena),
         second = take_argument(as, &list, &as->frame->arena);
    return text_equal(first, second);
}

static bool condition_holds(Assembler *as) {
    switch (as->scanner.statement.directive) {
    case DIRECTIVE_IF_NOT: return !value_is_true(as);
    case DIRECTIVE_IF_DEFINED: return name_is_defined(as);
    case DIRECTIVE_IF_UNDEFINED: return !name_is_defined(as);
    case DIRECTIVE_IF_EXISTS: return holds_anywhere(as, TERM_EXISTS);
    case DIRECTIVE_IF_MISSING: return !holds_anywhere(as, TERM_EXISTS);
    case DIRECTIVE_IF_USED: return holds_anywhere(as, TERM_USED);
    case DIRECTIVE_IF_UNUSED: return !holds_anywhere(as, TERM_USED);
    case DIRECTIVE_IF_BLANK: return text_is_blank(as);
    case DIRECTIVE_IF_NOT_BLANK: return !text_is_blank(as);
    case DIRECTIVE_IF_SAME: return texts_are_same(as);
    case DIRECTIVE_IF_DIFFERENT: return !texts_are_same(as);
    case DIRECTIVE_IF_PASS: return true; // one pass does the work of both of M80's
    default: return value_is_true(as);
    }
}

static void push_conditional(Assembler *as, bool is_taking, bool is_decided) {
    if (as->conditionals.count - as->frame->conditional_depth == NESTING_LIMIT) {
        diagnostics_make_room(&as->diagnostics);
        as->is_aborted = true;
        error_at(as, operation_place(as), "conditionals are nested more than %d deep",
                 NESTING_LIMIT);
        return;
    }
    PUSH(as->conditionals, (Conditional){as->line->number, is_taking, is_decided, false});
    as->is_skipping = !is_taking;
}

void open_conditional(Assembler *as) {
    bool holds = condition_holds(as);
    push_conditional(as, holds, holds);
}

void open_dead_conditional(Assembler *as) {
    push_conditional(as, false, true);
}

void check_label_in_conditional(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    Word *label = as_operation(as->words, statement->label);
    if (directives[label->directive].traits & CONTINUES_IF && label->text[0] != '.' &&
        (as->is_skipping || !statement->warning.text))
        report_warning(&as->diagnostics, WARNING_AMBIGUOUS, place_at(as, statement->label_column),
                       "this is read as a label, and not as a part of the conditional");
}

bool is_seeking_branch(const Assembler *as) {
    return as->conditionals.count && !LAST(as->conditionals).is_decided;
}

void continue_conditional(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    if (as->conditionals.count == as->frame->conditional_depth) {
        if (as->dialect->expansion.ignores_stray_endif && statement->directive == DIRECTIVE_END_IF)
            report_warning(&as->diagnostics, WARNING_IGNORED, operation_place(as),
                           "'endif' without 'if'");
        else
            error_at(as, operation_place(as), "'%s' without 'if'", statement->operation->text);
        return;
    }
    if (statement->directive == DIRECTIVE_END_IF) {
        close_conditionals(as, as->conditionals.count - 1);
        return;
    }
    Conditional *conditional = &LAST(as->conditionals);
    if (conditional->has_else)
        error_at(as, operation_place(as), "'%s' after 'else'", statement->operation->text);
    conditional->has_else = statement->directive == DIRECTIVE_ELSE;
    conditional->is_taking =
        !conditional->is_decided && (conditional->has_else || value_is_true(as));
    conditional->is_decided |= conditional->is_taking;
    as->is_skipping = !conditional->is_taking;
}
