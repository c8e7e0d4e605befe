#include "asm/parse/head.h"

#include "asm/parse/lexical.h"
#include "isa/table.h"

static bool is_keyword(const Language *language, Name *word) {
    as_operation(language->names, word);
    return word->macro || word->directive || word->mnemonic;
}

static bool is_own_mnemonic(const Language *language, const Name *word) {
    const Mnemonic *mnemonic = &isa_mnemonics[word->mnemonic];
    return mnemonic->syntaxes & BIT(language->syntax) && mnemonic->cpus & BIT(language->cpu);
}

// Keywords such as "delay", or "move" in a Zilog program, are more often labels than not.
static bool is_likely_label(const Language *language, const Name *word) {
    if (word->directive && word->directive <= DIRECTIVE_SPACE && to_lower(word->text[0]) == 'd')
        return false; // db and its kin, unlike byte, word and text
    if (word->directive && !word->macro)
        return directives[word->directive].traits & LIKELY_LABEL || word->text[0] == '.';
    return !is_own_mnemonic(language, word);
}

static bool can_stand_alone(const Language *language, const Name *word) {
    const Mnemonic *mnemonic = &isa_mnemonics[word->mnemonic];
    bool is_bare_mnemonic = mnemonic->bare_syntaxes & language->possible_syntaxes &&
                            mnemonic->cpus & BIT(language->cpu);
    bool is_listing_control = word->directive == DIRECTIVE_LISTING &&
                              (word->text[0] == '.' || text_is(name_text(word), "aseg"));
    return word->macro || directives[word->directive].traits & STANDS_ALONE || is_bare_mnemonic ||
           is_listing_control;
}

static bool has_one_operand(const Language *language, const char *at) {
    Text list = text_between(at, find_text_end(language, at, false));
    const char *end = text_end(list);
    return take_item(language, &list).length && list.start == end && end[-1] != ',';
}

// Whether what follows a word makes it the name being defined.
static bool definition_follows(const Language *language, const char *at) {
    if (*at == '=' || *at == ':')
        return (at[1] == '=') == (*at == ':');
    char first = to_lower(at[*at == '.']);
    if (first != 'e' && first != 'd' && first != 'm' && first != 's' && first != 'a')
        return false;
    Text word = text_between(at + (*at == '.'), skip_word(at));
    if (word.length < 3 || word.length > 5)
        return false;
    const char *rest = skip_blanks(text_end(word));
    if (text_is(word, "macro"))
        return true;
    if (text_is(word, "equ") || text_is(word, "defl") || text_is(word, "aset"))
        return !is_at_end(language, rest) && *rest != ',';
    return text_is(word, "set") && rest > text_end(word) && has_one_operand(language, rest);
}

// In "dw list and 255", "list" is a value.
static bool is_operator_word(const char *at) {
    return text_is_among(text_between(at, skip_word(at)),
                         "and or xor mod shl shr eq ne lt gt le ge");
}

// Tells "title db 'x'" and "title ld a,b" from "title Call handler".
static bool looks_like_code(const Language *language, const Name *operation, const char *operands) {
    return (operation->directive && operation->directive <= DIRECTIVE_INCBIN) ||
           (!is_at_end(language, operands) && !has_one_operand(language, operands));
}

// In column 0 a keyword is an operation, unless the line reads better with it as a label.
static bool keyword_is_label(const Language *language, Name *word, const char *rest) {
    bool is_likely = is_likely_label(language, word);
    if (is_at_end(language, rest))
        return is_likely && !can_stand_alone(language, word);
    Text next = text_between(rest, skip_word(rest));
    bool takes_text = directives[word->directive].traits & (TAKES_TEXT | TAKES_LINE);
    if (word->macro || !is_name(next) || text_is(next, "not") || (takes_text && !is_likely))
        return false;
    Name *second = name_of_word(language->names, next);
    const char *after = skip_blanks(text_end(next));
    if (!is_keyword(language, second) ||
        (word->directive == DIRECTIVE_TITLE && !looks_like_code(language, second, after)))
        return false;
    if (is_at_end(language, after))
        return is_likely && can_stand_alone(language, second);
    if (after == text_end(next))
        return second->mnemonic && *after == '(';
    return is_word_character(*after) ? !is_operator_word(after) : is_one_of(*after, "\"'([#%");
}

static bool is_in_column_0(const Scanner *scanner) {
    const char *at = scanner->line;
    if (scanner->token == at || !is_digit(*at))
        return scanner->token == at;
    while (is_digit(*at))
        at++;
    return skip_blanks(at) == scanner->token; // behind a line number
}

// A directive that ignores its text must not swallow the "db 1" of "list db 1".
static bool is_indented_label(const Language *language, Name *word, const char *rest) {
    bool may_be_label = language->dialect->indented_word_is_label;
    if (!is_keyword(language, word))
        return may_be_label;
    bool ignores_text =
        word->directive >= DIRECTIVE_TITLE && word->directive <= DIRECTIVE_FOREIGN_LISTING;
    return (ignores_text || (may_be_label && is_likely_label(language, word))) &&
           !is_at_end(language, rest) && keyword_is_label(language, word, rest);
}

// An empty argument turns "if p = 0" into "if = 0", which must still pair with its endif.
static bool is_broken_condition(const Scanner *scanner, const Name *word, const char *rest) {
    return *rest == '=' && scanner->language->dialect->any_argument_count &&
           text_is(name_text(word), "if") && !is_in_column_0(scanner);
}

static bool is_label_without_colon(Scanner *scanner, Name *word, const char *rest) {
    const Language *language = scanner->language;
    const Dialect *dialect = language->dialect;
    if (definition_follows(language, rest))
        return !is_broken_condition(scanner, word, rest);
    if (!is_in_column_0(scanner))
        return is_indented_label(language, word, rest);
    if (!is_keyword(language, word))
        return true;
    bool is_directive = (word->text[0] == '.' && dialect->dot_locals == DOT_LOCALS_NONE) ||
                        (word->directive && language->allows_directives_in_column_0);
    if (dialect->column_0_is_label && !is_directive && scanner->token == scanner->line)
        return true;
    return keyword_is_label(language, word, rest);
}

// After a separator, or where labels must start the line, "nop:nop" is two statements.
static bool colon_makes_label(const Scanner *scanner, Name *word) {
    const Language *language = scanner->language;
    bool starts_line = scanner->token == skip_blanks(scanner->line);
    if (scanner->token == scanner->line || (starts_line && !language->dialect->column_0_is_label))
        return true;
    return !is_keyword(language, word) || !can_stand_alone(language, word);
}

// A misplaced instruction that is taken for a label would vanish without a trace.
static void check_label(Scanner *scanner, Name *word, bool has_colon, const char *rest) {
    const Language *language = scanner->language;
    bool is_indented = scanner->token != scanner->line, is_alone = is_at_end(language, rest);
    if (has_colon ? !is_indented || is_alone : !is_alone)
        return;
    uint32_t column = scanner_column(scanner, scanner->token);
    if (is_keyword(language, word) && word->text[0] != '.' && !is_likely_label(language, word) &&
        can_stand_alone(language, word))
        statement_warn(&scanner->statement, WARNING_AMBIGUOUS,
                       "this is read as a label, not as an operation", column);
    else if (!has_colon && !is_in_column_0(scanner))
        statement_warn(&scanner->statement, WARNING_AMBIGUOUS,
                       "this unknown word is read as a label; add a colon if it is one", column);
}

// sjasmplus's "name+1:" labels the byte after the opcode.
static const char *take_label_offset(Scanner *scanner, const char *at) {
    if (*at != '+' || !is_digit(at[1]) || is_word_character(at[2]) ||
        scanner->token != scanner->line)
        return at;
    scanner->statement.label_offset = (uint8_t)digit_value(at[1]);
    return at + 2;
}

bool head_take_label(Scanner *scanner, Name *word) {
    const char *at = take_label_offset(scanner, scanner->cursor), *rest = skip_blanks(at);
    bool has_colon = *rest == ':' && rest[1] != '=';
    if (has_colon &&
        (rest == at ? colon_makes_label(scanner, word) : !is_keyword(scanner->language, word)))
        rest = skip_blanks(rest + 1 + (rest[1] == ':'));
    else if (is_label_without_colon(scanner, word, rest))
        has_colon = false;
    else
        return false;
    check_label(scanner, word, has_colon, rest);
    scanner->statement.label = word;
    scanner->statement.label_column = scanner_column(scanner, scanner->token);
    scanner->cursor = rest;
    return true;
}

bool head_is_second_label(const Scanner *scanner, Name *word) {
    const Language *language = scanner->language;
    return scanner->cursor[0] == ':' &&
           !(is_keyword(language, word) && can_stand_alone(language, word));
}

bool head_is_next_operation(const Scanner *scanner) {
    const Language *language = scanner->language;
    const Statement *statement = &scanner->statement;
    if (!statement->operation || statement->terms.count ||
        !can_stand_alone(language, statement->operation))
        return false;
    Name *word = name_of_word(language->names, text_between(scanner->token, scanner->cursor));
    return is_keyword(language, word) && !is_likely_label(language, word);
}

// Steps past the next word if it is `wanted` and has an operand after it.
static bool take_second_word(Scanner *scanner, const char *wanted) {
    const char *start = skip_blanks(scanner->cursor), *end = skip_word(start),
               *rest = skip_blanks(end);
    if (!text_is(text_between(start, end), wanted) || rest == end ||
        is_at_end(scanner->language, rest))
        return false;
    scanner->cursor = end;
    return true;
}

static Directive directive_here(Scanner *scanner, const Name *word) {
    const Language *language = scanner->language;
    if (word->macro && !language->is_generated)
        return DIRECTIVE_NONE;
    if (word->directive == DIRECTIVE_SPACE && take_second_word(scanner, "virtual"))
        return DIRECTIVE_RESERVE_BYTES;
    if (word->mnemonic && scanner->statement.label && text_is(name_text(word), "set") &&
        has_one_operand(language, scanner->cursor))
        return DIRECTIVE_ASSIGN;
    if (!word->directive && language->dialect->has_line_repeat && word->text[0] == '.' &&
        (is_digit(word->text[1]) || !word->text[1]))
        return DIRECTIVE_REPEAT_LINE;
    return word->directive;
}

bool head_take_operation(Scanner *scanner, Name *word) {
    Statement *statement = &scanner->statement;
    statement->operation = as_operation(scanner->language->names, word);
    statement->directive = (uint8_t)directive_here(scanner, word);
    statement->column = scanner_column(scanner, scanner->token);
    statement->end = scanner_column(scanner, scanner->cursor);
    if (!statement->directive)
        return (word->macro && !scanner->language->is_generated) || !word->mnemonic;
    return directives[statement->directive].traits & (TAKES_TEXT | TAKES_LINE) ||
           (scanner->language->is_in_struct && statement->directive <= DIRECTIVE_DWORDS);
}

// Where statements need no separator, a skipped one must not hide the "else" that follows it.
static const char *find_conditional(const Language *language, const char *at, const char *end) {
    while (at < end && !text_is_among(text_between(at, skip_token(language, at)),
                                      "if ifdef ifexist else endif"))
        at = skip_token(language, at);
    return MIN(at, end);
}

static const char *find_own_text_end(const Scanner *scanner) {
    const Language *language = scanner->language;
    Directive directive = scanner->statement.directive;
    if (language->dialect->ampersand_pastes &&
        (!directive || directive == DIRECTIVE_EACH_ITEM || directive == DIRECTIVE_EACH_CHARACTER))
        return find_arguments_end(language, scanner->cursor);
    bool whole_line = directives[directive].traits & TAKES_LINE;
    const char *end = find_text_end(language, scanner->cursor, whole_line);
    return language->dialect->needs_no_separator && !whole_line
               ? find_conditional(language, scanner->cursor, end)
               : end;
}

void head_take_text(Scanner *scanner) {
    Statement *statement = &scanner->statement;
    const char *start = scanner->cursor;
    scanner->cursor = find_own_text_end(scanner);
    statement->text = trim_blanks(text_between(start, scanner->cursor));
    // Old sources have remarks after endif and endm, but this looks like more than a remark.
    Text word = text_between(statement->text.start, skip_word(statement->text.start));
    if (directives[statement->directive].traits & STANDS_ALONE && is_name(word)) {
        const Name *name =
            as_operation(scanner->language->names, name_of_word(scanner->language->names, word));
        if (name->mnemonic || (name->directive && name->directive <= DIRECTIVE_INCBIN))
            statement_warn(&scanner->statement, WARNING_IGNORED,
                           "this is ignored; put it on a line of its own",
                           scanner_column(scanner, word.start));
    }
}

void head_check_comment(Scanner *scanner, const char *comment) {
    const Language *language = scanner->language;
    for (const char *at = comment; *(at += strcspn(at, "!\n")) == '!';) {
        const char *start = skip_blanks(++at);
        Text word = text_between(start, skip_word(start));
        if (is_name(word) &&
            isa_mnemonics[as_operation(language->names, name_of_word(language->names, word))
                              ->mnemonic]
                    .syntaxes &
                BIT(SYNTAX_INTEL))
            statement_warn(&scanner->statement, WARNING_HIDDEN_CODE,
                           "this is a comment here, but '!' makes it code under --dialect dri",
                           scanner_column(scanner, start));
    }
}
