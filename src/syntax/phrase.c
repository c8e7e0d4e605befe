#include "syntax/phrase.h"

#include "syntax/atom.h"
#include "syntax/bounds.h"

static bool is_sum(Operator op) {
    return op == OP_ADD || op == OP_SUBTRACT;
}

// Assemblers disagree on these, so a source from elsewhere could change its meaning unseen.
static void check_precedence(Scanner *scanner, Phrase left, Phrase sign, Phrase right) {
    const char *doubt = NULL;
    if (is_shift(left.op) || is_shift(right.op))
        doubt = "the shift is done first here, but last in some dialects; add brackets";
    else if (left.op == OP_HIGH || left.op == OP_LOW)
        doubt = "'high' or 'low' is done first here, but last in some dialects; add brackets";
    if (doubt)
        statement_warn(&scanner->statement, WARNING_PRECEDENCE, doubt, sign.start);
}

// Moves the `count` operators before the term `end` behind all the others.
static void do_last(Statement *statement, size_t end, size_t count) {
    Term *first = statement->terms.items + end - count;
    while (count--) {
        Term moved = *first;
        memmove(first, first + 1, (size_t)(&LAST(statement->terms) - first) * sizeof moved);
        LAST(statement->terms) = moved;
    }
}

Phrase phrase_binary(Scanner *scanner, Phrase left, Phrase sign, Phrase right) {
    if (is_sum(sign.op) && !scanner->language->lines->has_one_reading)
        check_precedence(scanner, left, sign, right);
    statement_add_term(&scanner->statement, TERM_BINARY, sign.start)->op = sign.op;
    const Language *language = scanner->language;
    bool is_chained =
        (sign.op == OP_POWER
             ? language->operators->has_double_star
             : language->operators->compares_from_right && is_comparison(sign.op)) &&
        binary_level(language->operators, left.op) == binary_level(language->operators, sign.op);
    uint16_t chained = is_chained ? (uint16_t)MIN(left.chained + 1, NESTING_LIMIT) : 0;
    if (is_chained)
        do_last(&scanner->statement, right.first, chained);
    return (Phrase){left.first, left.start, right.end, WRAP_NONE, sign.op, chained};
}

Phrase phrase_prefix(Scanner *scanner, Phrase sign, Phrase operand) {
    if (sign.op == OP_NEGATE && is_sum(operand.op))
        statement_warn(&scanner->statement, WARNING_PRECEDENCE,
                       "in this dialect the minus sign applies to the whole sum; add brackets",
                       sign.start);
    statement_add_term(&scanner->statement, TERM_PREFIX, sign.start)->op = sign.op;
    return (Phrase){
        operand.first, sign.start, operand.end, WRAP_NONE, operand.wrap ? OP_NONE : sign.op, 0};
}

Phrase phrase_choice(Scanner *scanner, Phrase condition, Phrase last) {
    statement_add_term(&scanner->statement, TERM_CHOICE, condition.start);
    return (Phrase){condition.first, condition.start, last.end, WRAP_NONE, OP_NONE, 0};
}

Phrase phrase_group(Phrase open, Phrase inner, Phrase close) {
    return (Phrase){inner.first, open.start, close.end, close.wrap, OP_NONE, 0};
}

Phrase phrase_paged(Scanner *scanner, Phrase open, Phrase page, Phrase address, Phrase close) {
    if (address.first != page.first + 1 ||
        scanner->statement.terms.items[page.first].kind != TERM_WORD)
        statement_fail(&scanner->statement, "expected a page register before ':'", page.start, 0);
    close.wrap = WRAP_PAGE;
    return phrase_group(open, page, close);
}

// "2(ix)" gets the terms of "(ix+2)". Its register may have been read before the offset's last
// operators were done.
Phrase phrase_indexed(Scanner *scanner, Phrase offset, Phrase index) {
    Statement *statement = &scanner->statement;
    Term *first = statement->terms.items + offset.first, *reg = &LAST(statement->terms);
    while (reg->kind != TERM_WORD)
        reg--;
    Term moved = *reg;
    memmove(first + 1, first, (size_t)(reg - first) * sizeof moved);
    *first = moved;
    statement_add_term(statement, TERM_BINARY, index.start)->op = OP_ADD;
    return (Phrase){offset.first, offset.start, index.end, WRAP_PARENTHESES, OP_NONE, 0};
}

// The arguments of a timing function are evaluated later than the expression, so they move out of
// it.
static void add_timing_call(Statement *statement, Phrase function, const Phrase *arguments[3]) {
    Call *call = NEW(&statement->calls, Call);
    call->function = function.op;
    for (size_t i = 3; i--;)
        if (arguments[i]) {
            uint32_t first = arguments[i]->first, count = (uint32_t)statement->terms.count - first;
            Term *terms = arena_copy(&statement->calls, statement->terms.items + first,
                                     count * sizeof *terms);
            call->arguments[i] = (Expr){terms, count, arguments[i]->start};
            call->count++;
            statement->terms.count = first;
        }
    statement_add_term(statement, TERM_CYCLES, function.start)->call = call;
}

static void add_name_query(Statement *statement, Phrase function, Phrase argument) {
    Term *term = &statement->terms.items[argument.first];
    if (statement->terms.count == argument.first + 1 && term->kind == TERM_WORD)
        term->kind = function.op == FUNCTION_BANK ? TERM_BANK_OF_WORD : TERM_DEFINED;
    else
        statement_fail(statement, "expected a name, found", argument.start,
                       argument.end - argument.start);
}

Phrase phrase_call(Scanner *scanner, Phrase function, Phrase first, const Phrase *second,
                   const Phrase *third, Phrase close) {
    Statement *statement = &scanner->statement;
    if (function.op == FUNCTION_CYCLES || function.op == FUNCTION_MIN_CYCLES ||
        function.op == FUNCTION_MAX_CYCLES) {
        add_timing_call(statement, function, (const Phrase *[]){&first, second, third});
    } else if (second) {
        statement_fail(statement, "this function takes one argument", second->start, 0);
    } else if (function.op == FUNCTION_BANK || function.op == FUNCTION_DEFINED) {
        add_name_query(statement, function, first);
    } else if (function.op == FUNCTION_PEEK || function.op == FUNCTION_DOUBLE_PEEK) {
        statement_add_term(statement, TERM_PEEK, function.start)->number =
            function.op == FUNCTION_PEEK ? 1 : 2;
    } else {
        statement_add_term(statement, TERM_CLOCK, function.start);
        statement_add_term(statement, TERM_BINARY, function.start)->op =
            (uint8_t)time_unit(scanner->line + function.start);
    }
    return (Phrase){first.first, function.start, close.end, WRAP_NONE, OP_NONE, 0};
}

void phrase_missing_operand(Scanner *scanner) {
    if (scanner->language->lines->ignores_last_comma && scanner->statement.directive &&
        is_at_end(scanner->language, scanner->token))
        return;
    uint32_t column = scanner_column(scanner, scanner->token);
    phrase_operand(scanner, (Phrase){(uint32_t)scanner->statement.terms.count, column, column,
                                     WRAP_NONE, OP_NONE, 0});
}

// After a value, the first slash has been taken for a division.
static bool starts_c_comment(const Scanner *scanner) {
    const char *token = scanner->token;
    return (token[0] == '/' && is_one_of(token[1], "/*")) ||
           (token > scanner->line && token[-1] == '/' && token[0] == '/');
}

void phrase_unexpected(Scanner *scanner, bool wanted_value) {
    const char *token = scanner->token, *end = scanner->cursor, *problem;
    if (*token == '\n' || *token == ';') {
        problem = wanted_value     ? "expected a value"
                  : scanner->depth ? "a bracket is not closed"
                                   : "expected ':' and a value";
        end = token;
    } else if (starts_c_comment(scanner)) {
        problem = "a comment starts with ';' in this dialect, not with";
        token -= token > scanner->line && token[-1] == '/';
        end = token + 2;
    } else if (!wanted_value && !scanner->depth && is_word_character(*token) &&
               scanner->statement.operation && !scanner->statement.directive) {
        problem = "a comma or an operator is missing before";
    } else if (!scanner->statement.operation) {
        problem = "expected a label, an instruction or a directive, found";
    } else {
        problem = wanted_value     ? "expected a value, found"
                  : scanner->depth ? "expected an operator or a closing bracket, found"
                                   : "expected an operator or a comma, found";
    }
    statement_fail(&scanner->statement, problem, scanner_column(scanner, token),
                   (uint32_t)(end - token));
}
