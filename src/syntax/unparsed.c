#include "syntax/unparsed.h"

#include "syntax/bounds.h"

bool is_operator_word(Text word) {
    return text_is_among(word, "and or xor mod shl shr eq ne lt gt le ge");
}

static bool is_plain_word(Text word) {
    return word.length && is_letter(word.start[0]) && !is_operator_word(word) &&
           !text_is_among(word, "not high low abs defined nul virtual");
}

bool is_prose(const Language *language, const char *at, bool is_expected) {
    Text second = word_at(skip_blanks(skip_word(at)));
    const char *after = skip_blanks(text_end(second));
    if (!is_plain_word(second))
        return false;
    if (!is_at_end(language, after))
        return is_plain_word(word_at(after));
    bool is_capitalised = is_upper(at[0]) && !is_upper(at[1]);
    Word *name = word_of(language->words, second);
    return is_expected && !as_register(name)->reg &&
           (is_capitalised || (language->words->rules->folds_case && !presence_of(language, name)));
}

// The operation that the word at `at` would be, or NULL.
static const Word *operation_at(const Language *language, const char *at) {
    Text word = text_between(at, skip_word(at + (*at == '#')));
    Word *name = word.length && !is_digit(*at) ? word_of(language->words, word) : NULL;
    return name && is_keyword(language->words, name) ? name : NULL;
}

// The first separator in the text that has an operation after it, or NULL.
static const char *find_statement(const Language *language, Text text) {
    for (const char *at; (at = find_separator(language, text));) {
        if (operation_at(language, skip_blanks(at + 1)))
            return at;
        text = text_between(at + 1, text_end(text));
    }
    return NULL;
}

// Where statements need no separator, a skipped one must not hide the "else" that follows it.
static const char *find_conditional(const Language *language, const char *at, const char *end) {
    while (at < end && !text_is_among(text_between(at, skip_token(language, at)),
                                      "if ifdef ifexist else endif"))
        at = skip_token(language, at);
    return MIN(at, end);
}

static Takes what_it_takes(const Scanner *scanner) {
    const Statement *statement = &scanner->statement;
    const Language *language = scanner->language;
    Takes takes = directives[statement->directive].takes;
    Text word = word_text(statement->operation);
    if (!statement->directive)
        return statement->operation->mnemonic && !statement->operation->macro ? TAKES_VALUES
                                                                              : takes;
    if (takes == TAKES_TEXT && language->lines->line_directives &&
        text_is_among(text_from(word, !is_letter(word.start[0])), language->lines->line_directives))
        return TAKES_LINE;
    return takes;
}

static Reach reach_of(const Language *language, Takes takes, const char *start) {
    const char *after_string = is_quote(*start) ? skip_string(language, start) : NULL;
    switch (takes) {
    case TAKES_ARGUMENTS: return language->macros->ampersand_pastes ? THROUGH_ANGLES : TO_SEPARATOR;
    case TAKES_DEFINITION:
        return language->lines->colon_always_separates ? TO_SEPARATOR : TO_COMMENT;
    case TAKES_LINE:
        return after_string &&
                       (is_at_end(language, skip_blanks(after_string)) || *after_string == ',')
                   ? TO_SEPARATOR
                   : TO_COMMENT;
    default: return TO_SEPARATOR;
    }
}

static void warn(Scanner *scanner, Warning kind, const char *text, const char *at) {
    statement_warn(&scanner->statement, kind, text, scanner_column(scanner, at));
}

// A separator with no blank beside it may be a part of free text, unless it follows a string.
static const char *cut_at_statement(Scanner *scanner, Takes takes, Text text) {
    const char *separator =
        takes == TAKES_DEFINITION ? NULL : find_statement(scanner->language, text);
    if (!separator)
        return text_end(text);
    bool is_free = takes == TAKES_ARGUMENTS || takes == TAKES_LINE || takes == TAKES_TEXT;
    if (!is_free || (scanner->statement.directive && is_quote(separator[-1])))
        return separator;
    if (takes != TAKES_LINE)
        warn(scanner, WARNING_AMBIGUOUS,
             "this is read as a part of the operand; put a blank before it to start a statement",
             separator);
    else if (scanner->statement.directive == DIRECTIVE_TITLE &&
             !is_prose(scanner->language, skip_blanks(separator + 1), true))
        warn(scanner, WARNING_IGNORED, "this is a part of the title; put code on a line of its own",
             separator);
    return text_end(text);
}

// Old sources have remarks after endif, and the macro's name after endm.
static bool is_more_than_remark(const Scanner *scanner, const char *at) {
    const Word *operation = operation_at(scanner->language, at);
    if (!operation || operation->macro)
        return operation && scanner->statement.directive != DIRECTIVE_END_BODY;
    return operation->mnemonic || directives[operation->directive].traits & IS_DATA ||
           (!operation->is_likely_label &&
            directives[scanner->statement.directive].traits & STANDS_ALONE);
}

static void check_remark(Scanner *scanner, Text text) {
    const Language *language = scanner->language;
    bool checks_all = !(directives[scanner->statement.directive].traits & STANDS_ALONE);
    const char *code = find_separator(language, text);
    for (const char *at = text.start;
         !code && at < text_end(text) && (checks_all || at == text.start);
         at = skip_token(language, at))
        code = is_more_than_remark(scanner, at) ? at : NULL;
    if (code)
        warn(scanner, WARNING_IGNORED, "this is ignored; put it on a line of its own", code);
}

static void check_names(Scanner *scanner, Text list) {
    while (list.length) {
        Text item = take_item(scanner->language, &list);
        if (!is_name(item))
            warn(scanner, WARNING_IGNORED, "this is not a name, and is ignored", item.start);
    }
}

static void check_title(Scanner *scanner, Text text) {
    const Word *operation = operation_at(scanner->language, text.start);
    if (operation && (operation->mnemonic || (operation->macro && !scanner->statement.column)) &&
        !is_prose(scanner->language, text.start, true))
        warn(scanner, WARNING_AMBIGUOUS,
             "this is read as a title; if it is code, put a colon after its label", text.start);
}

// "define k 1 : db k" is no list of statements, and "define xor a" in column 0 may be code.
static void check_definition(Scanner *scanner, Text text) {
    const Language *language = scanner->language;
    const char *body = skip_word(text.start),
               *closed = *body == '(' ? skip_brackets(language, body) : NULL;
    body = MIN(skip_blanks(closed ? closed : body), text_end(text));
    const char *separator = find_statement(language, text_between(body, text_end(text)));
    if (!scanner->statement.column && operation_at(language, text.start) &&
        is_letter(*scanner->line))
        warn(scanner, WARNING_AMBIGUOUS,
             "this is being defined; if it is code, put a colon after its label", text.start);
    else if (separator && separator > body && !operation_at(language, body) &&
             !is_name(text_between(body, separator)) &&
             scanner->statement.directive == DIRECTIVE_DEFINE)
        warn(scanner, WARNING_AMBIGUOUS,
             "this is a part of the define; put a statement on a line of its own", separator);
}

// Where a blank may separate statements, any later word may have been meant as one.
static void check_unseparated(Scanner *scanner, Text text) {
    for (const char *at = text.start; at < text_end(text); at = skip_token(scanner->language, at))
        if (at > text.start && is_blank(at[-1]) && !is_operator_word(word_at(at)) &&
            is_more_than_remark(scanner, at))
            warn(scanner, WARNING_AMBIGUOUS,
                 "this is read as a part of the operand; put it on a line of its own", at);
}

void take_unparsed(Scanner *scanner) {
    const Language *language = scanner->language;
    Statement *statement = &scanner->statement;
    Takes takes = statement->operation ? what_it_takes(scanner) : TAKES_VALUES;
    const char *start = scanner->cursor;
    Reach reach = reach_of(language, takes, skip_blanks(start));
    const char *closed = takes == TAKES_DELIMITED ? skip_delimited(skip_blanks(start)) : NULL;
    const char *end = find_text_end(language, closed ? closed : start, reach);
    if (language->lines->needs_no_separator && reach != TO_COMMENT)
        end = find_conditional(language, start, end);
    if (!closed && (text_contains(text_between(start, end), ':') ||
                    text_contains(text_between(start, end), '\\') || reach == TO_COMMENT))
        end = cut_at_statement(scanner, takes, text_between(start, end));
    scanner->cursor = end;
    statement->text = trim_blanks(text_between(start, end));
    if (takes == TAKES_REMARK)
        check_remark(scanner, statement->text);
    else if (takes == TAKES_NAMES)
        check_names(scanner, statement->text);
    else if (statement->directive == DIRECTIVE_TITLE)
        check_title(scanner, statement->text);
    else if (takes == TAKES_DEFINITION)
        check_definition(scanner, statement->text);
    if (language->lines->needs_no_separator && takes != TAKES_VALUES && statement->directive)
        check_unseparated(scanner, statement->text);
}
