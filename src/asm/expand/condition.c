#include "asm/expand/condition.h"

#include "asm/expand/argument.h"
#include "asm/read/reader.h"
#include "asm/value/guess.h"
#include "asm/value/scope.h"
#include "syntax/bounds.h"

static bool value_is_true(Expander *expander) {
    int64_t value;
    layout_value(expander->guesses, operand_at(expander->pass, 0), &value);
    return (expander->rules->if_tests_bit_0
                ? value & 1
                : wrap_value(arithmetic_of(expander->values), value)) != 0;
}

static Word *named_word(Pass *pass) {
    return expect_name(pass, pass->scanner.statement.text);
}

static bool name_is_defined(Expander *expander) {
    Word *word = named_word(expander->pass);
    return word && (counts_as_defined(expander->values, word) ||
                    (expander->rules->evaluates_before_linking &&
                     (word->macro || (word->name && word->name->is_extern))));
}

// Unlike ifdef, ifexist and ifused also see what comes further on.
static bool holds_anywhere(Expander *expander, TermKind question) {
    // Without a name, the question is about the last label.
    Name *last = expander->pass->scanner.statement.text.length || question != TERM_USED
                     ? NULL
                     : expander->definitions->last_label;
    Word *word = last ? NULL : named_word(expander->pass);
    if (!last && !word)
        return false;
    Term term = {(uint8_t)question, .column = operation_place(expander->pass).column,
                 .name = last ? last
                              : symbol_to_use(expander->scopes, word,
                                              expander->pass->scanner.statement.end)};
    int64_t holds;
    return layout_value(expander->guesses, (Expr){&term, 1, term.column}, &holds) && holds;
}

static bool text_is_blank(Expander *expander) {
    Text list = expander->pass->scanner.statement.text;
    return !text_trim(take_argument(expander, &list, &expander->reader->frame->arena)).length;
}

static bool texts_are_same(Expander *expander) {
    Text list = expander->pass->scanner.statement.text;
    Text first = take_argument(expander, &list, &expander->reader->frame->arena),
         second = take_argument(expander, &list, &expander->reader->frame->arena);
    return text_equal(first, second);
}

// sdas's ifgt, iflt, ifge and ifle, which look at 32 bits
static bool has_named_sign(Expander *expander) {
    const char *end = text_end(word_text(expander->pass->scanner.statement.operation));
    int64_t value;
    layout_value(expander->guesses, operand_at(expander->pass, 0), &value);
    return (int32_t)value ? ((int32_t)value > 0) == (to_lower(end[-2]) == 'g')
                          : to_lower(end[-1]) == 'e';
}

// ZSM4's "ifz180" and its kin. To it, any other CPU is a Z80.
static bool names_cpu_in_use(const Pass *pass) {
    const char *number = strpbrk(pass->scanner.statement.operation->text, "128");
    return strcmp(number, pass->language.cpu == CPU_Z180 ? "180" : "80") == 0;
}

static bool condition_holds(Expander *expander) {
    switch (expander->pass->scanner.statement.directive) {
    case DIRECTIVE_IF_NOT: return !value_is_true(expander);
    case DIRECTIVE_ELSE_IF_DEFINED:
    case DIRECTIVE_IF_DEFINED: return name_is_defined(expander);
    case DIRECTIVE_ELSE_IF_UNDEFINED:
    case DIRECTIVE_IF_UNDEFINED: return !name_is_defined(expander);
    case DIRECTIVE_IF_EXISTS: return holds_anywhere(expander, TERM_EXISTS);
    case DIRECTIVE_IF_MISSING: return !holds_anywhere(expander, TERM_EXISTS);
    case DIRECTIVE_IF_USED: return holds_anywhere(expander, TERM_USED);
    case DIRECTIVE_IF_UNUSED: return !holds_anywhere(expander, TERM_USED);
    case DIRECTIVE_IF_BLANK: return text_is_blank(expander);
    case DIRECTIVE_IF_NOT_BLANK: return !text_is_blank(expander);
    case DIRECTIVE_IF_SAME: return texts_are_same(expander);
    case DIRECTIVE_IF_DIFFERENT: return !texts_are_same(expander);
    case DIRECTIVE_IF_PASS: return true; // one pass does the work of both of M80's
    case DIRECTIVE_IF_SIGN: return has_named_sign(expander);
    case DIRECTIVE_IF_CPU: return names_cpu_in_use(expander->pass);
    default: return value_is_true(expander);
    }
}

static void push_conditional(Expander *expander, bool is_taking, bool is_decided) {
    Pass *pass = expander->pass;
    if (expander->reader->conditionals.count - expander->reader->frame->conditional_depth ==
        NESTING_LIMIT) {
        diagnostics_make_room(&pass->diagnostics);
        pass->is_aborted = true;
        refuse(pass, "conditionals are nested more than %d deep", NESTING_LIMIT);
        return;
    }
    PUSH(expander->reader->conditionals,
         (Conditional){pass->line->number, is_taking, is_decided, false});
    expander->reader->is_skipping = !is_taking;
}

void open_conditional(Expander *expander) {
    bool holds = condition_holds(expander);
    push_conditional(expander, holds, holds);
}

void open_dead_conditional(Expander *expander) {
    push_conditional(expander, false, true);
}

void check_label_in_conditional(Expander *expander) {
    Pass *pass = expander->pass;
    const Statement *statement = &pass->scanner.statement;
    Word *label = as_operation(pass->words, statement->label);
    if (directives[label->directive].traits & CONTINUES_IF && label->text[0] != '.' &&
        (expander->reader->is_skipping || !statement->warning.text))
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS,
                       place_at(pass, statement->label_column),
                       "this is read as a label, and not as a part of the conditional");
}

bool is_seeking_branch(const Expander *expander) {
    return expander->reader->conditionals.count && !LAST(expander->reader->conditionals).is_decided;
}

void continue_conditional(Expander *expander) {
    Pass *pass = expander->pass;
    const Statement *statement = &pass->scanner.statement;
    if (expander->reader->conditionals.count == expander->reader->frame->conditional_depth) {
        if (expander->rules->ignores_stray_endif && statement->directive == DIRECTIVE_END_IF)
            report_warning(&pass->diagnostics, WARNING_IGNORED, operation_place(pass),
                           "'endif' without 'if'");
        else
            refuse(pass, "'%s' without 'if'", statement->operation->text);
        return;
    }
    if (statement->directive == DIRECTIVE_END_IF) {
        close_conditionals(expander->reader, expander->reader->conditionals.count - 1);
        return;
    }
    Conditional *conditional = &LAST(expander->reader->conditionals);
    if (conditional->has_else)
        refuse(pass, "'%s' after 'else'", statement->operation->text);
    conditional->has_else = statement->directive == DIRECTIVE_ELSE;
    conditional->is_taking =
        !conditional->is_decided && (conditional->has_else || condition_holds(expander));
    conditional->is_decided |= conditional->is_taking;
    expander->reader->is_skipping = !conditional->is_taking;
}
