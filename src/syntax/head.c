#include "syntax/head.h"

#include "isa/code.h"
#include "syntax/bounds.h"
#include "syntax/unparsed.h"

static bool is_own_mnemonic(const Language *language, const Word *word) {
    const Mnemonic *mnemonic = &isa_mnemonics[word->mnemonic];
    return mnemonic->syntaxes & BIT(language->syntax) && mnemonic->cpus & BIT(language->cpu);
}

// Keywords such as "delay", or "move" in a Zilog program, are more often labels than not.
static bool is_likely_label(const Language *language, const Word *word) {
    if (word->directive && !word->macro)
        return word->is_likely_label;
    return !is_own_mnemonic(language, word);
}

static bool can_stand_alone(const Language *language, const Word *word) {
    const Mnemonic *mnemonic = &isa_mnemonics[word->mnemonic];
    bool is_bare_mnemonic = mnemonic->bare_syntaxes & language->possible_syntaxes &&
                            mnemonic->bare_cpus & BIT(language->cpu);
    bool is_listing_control = (word->directive == DIRECTIVE_LISTING && word->text[0] == '.') ||
                              word->directive == DIRECTIVE_ABSOLUTE;
    return word->macro || directives[word->directive].traits & STANDS_ALONE || is_bare_mnemonic ||
           is_listing_control;
}

static bool has_one_operand(const Language *language, const char *at) {
    Text list = text_between(at, find_text_end(language, at, TO_SEPARATOR));
    const char *end = text_end(list);
    return take_item(language, &list).length && list.start == end && end[-1] != ',';
}

// Whether what follows a word makes it the name being defined.
static bool definition_follows(const Language *language, const char *at) {
    if (*at == '=' || *at == ':')
        return (at[1] == '=') == (*at == ':');
    Text word = word_at(at + (*at == '.'));
    if (word.length < strlen("equ") || word.length > strlen("macro"))
        return false;
    const char *rest = skip_blanks(text_end(word));
    if (text_is(word, "macro"))
        return true;
    if (text_is(word, "equ") || text_is(word, "defl") || text_is(word, "aset"))
        return !is_at_end(language, rest) && *rest != ',';
    return text_is(word, "set") && rest > text_end(word) && has_one_operand(language, rest);
}

// Tells "title db 'x'" and "title ld a,b" from "title Call handler".
static bool outweighs_title(const Language *language, const Word *operation, const char *operands) {
    if (operation->macro)
        return !is_at_end(language, operands) && !is_one_of(*operands, "-+~&<");
    return directives[operation->directive].traits & IS_DATA ||
           (!is_at_end(language, operands) && !has_one_operand(language, operands));
}

static bool yields(const Word *word) {
    return directives[word->directive].traits & YIELDS && !word->macro;
}

static bool starts_comparison(const char *at) {
    return *at == '=' || (at[0] == '!' && at[1] == '=') ||
           text_is_among(word_at(at), "eq ne lt le gt ge");
}

// Tells "expect db -1" from "expect size == hl".
static bool statement_follows(const Language *language, const char *at) {
    Text next = text_between(at, skip_word(at));
    const char *after = skip_blanks(text_end(next));
    if (text_is(next, "not")) // the R800's, or the operator
        return text_is(word_at(after), ".a") && is_at_end(language, skip_blanks(skip_word(after)));
    if (!is_name(next))
        return *at == '#' ||
               (is_one_of(*at, "*$") && definition_follows(language, skip_blanks(at + 1)));
    return (text_is(next, "short") ||
            is_keyword(language->words, word_of(language->words, next))) &&
           !starts_comparison(after);
}

// In column 0 a keyword is an operation, unless the line reads better with it as a label.
static bool keyword_is_label(const Language *language, Word *word, const char *rest) {
    bool is_likely = is_likely_label(language, word);
    if (is_at_end(language, rest))
        return is_likely && !can_stand_alone(language, word);
    if (yields(word))
        return statement_follows(language, rest);
    Text next = text_between(rest, skip_word(rest));
    bool takes_text = word->directive && directives[word->directive].takes != TAKES_VALUES;
    if (word->directive == DIRECTIVE_CPU &&
        cpu_named(next) != CPU_NONE) // though z80 is a directive
        return false;
    if (word->macro || !is_name(next) || text_is(next, "not") || (takes_text && !is_likely))
        return false;
    Word *second = word_of(language->words, next);
    const char *after = skip_blanks(text_end(next));
    if (!is_keyword(language->words, second) ||
        (word->directive == DIRECTIVE_TITLE && !outweighs_title(language, second, after)))
        return false;
    if (is_at_end(language, after))
        return is_likely && can_stand_alone(language, second);
    if (after == text_end(next))
        return second->mnemonic
                   ? *after == '('
                   : directives[word->directive].traits & DOES_NOTHING && is_quote(*after);
    if (is_word_character(*after))
        return !is_operator_word(word_at(after));
    return is_one_of(*after, directives[word->directive].traits & DOES_NOTHING ? "\"'([#%&<+-~"
                                                                               : "\"'([#%");
}

static bool is_in_column_0(const Scanner *scanner) {
    const char *at = scanner->line;
    if (scanner->token == at || !is_digit(*at))
        return scanner->token == at;
    while (is_digit(*at))
        at++;
    return skip_blanks(at) == scanner->token; // behind a line number
}

// What a directive would take for its own, as in "export neg" and "sldopt comment x", is its own.
static bool is_own_operand(const Language *language, const Word *word, const char *rest) {
    Word *second = as_operation(language->words, word_of(language->words, word_at(rest)));
    const char *after = skip_blanks(skip_word(rest));
    if ((directives[word->directive].takes == TAKES_NAMES || second->macro) &&
        is_at_end(language, after))
        return true;
    return directives[second->directive].takes == TAKES_LINE;
}

static bool is_indented_label(const Language *language, Word *word, const char *rest) {
    bool may_be_label = language->lines->indented_word_is_label;
    if (!is_keyword(language->words, word))
        return may_be_label;
    if (yields(word) && is_at_end(language, rest))
        return may_be_label;
    bool does_nothing = directives[word->directive].traits & DOES_NOTHING;
    return (does_nothing || (may_be_label && is_likely_label(language, word))) &&
           !is_at_end(language, rest) && keyword_is_label(language, word, rest) &&
           !(does_nothing && is_own_operand(language, word, rest));
}

// "subttl Set up the screen" defines nothing.
static bool is_title(const Scanner *scanner, Word *word, const char *rest) {
    const Language *language = scanner->language;
    return word->length <= strlen(".subttl") &&
           as_operation(language->words, word)->directive == DIRECTIVE_TITLE && !word->macro &&
           is_letter(*rest) && is_prose(language, rest, !is_in_column_0(scanner)) &&
           !(language->lines->column_0_is_label && scanner->token == scanner->line);
}

// An empty argument turns "if p = 0" into "if = 0", which must still pair with its endif.
static bool is_broken_condition(const Scanner *scanner, const Word *word, const char *rest) {
    return *rest == '=' && scanner->language->macros->any_argument_count &&
           text_is(word_text(word), "if") && !is_in_column_0(scanner);
}

static bool closes_block(const Language *language, const Word *word) {
    return language->lines->closes_in_column_0 &&
           ((word->directive == DIRECTIVE_END_BODY && language->is_in_body) ||
            (word->directive == DIRECTIVE_END_STRUCT && language->is_in_struct));
}

static bool is_label_without_colon(Scanner *scanner, Word *word, const char *rest) {
    const Language *language = scanner->language;
    if (definition_follows(language, rest))
        return !is_broken_condition(scanner, word, rest) && !is_title(scanner, word, rest);
    if (is_title(scanner, word, rest))
        return false;
    if (!is_in_column_0(scanner))
        return is_indented_label(language, word, rest);
    if (!is_keyword(language->words, word))
        return !language->macros->names_ignore_case ||
               !word_in_lower_case(language->words, word)->macro;
    bool is_directive = (word->text[0] == '.' && language->lines->dot_starts_directive) ||
                        (word->directive && language->allows_directives_in_column_0);
    if (language->lines->column_0_is_label && !is_directive && !closes_block(language, word) &&
        scanner->token == scanner->line)
        return true;
    return keyword_is_label(language, word, rest);
}

// After a separator, or where labels must start the line, "nop:nop" is two statements.
static bool colon_makes_label(const Scanner *scanner, Word *word) {
    const Language *language = scanner->language;
    bool starts_line = scanner->token == skip_blanks(scanner->line);
    if (scanner->token == scanner->line || (starts_line && !language->lines->column_0_is_label))
        return true;
    return !is_keyword(language->words, word) || !can_stand_alone(language, word);
}

// Whether the directive would make as much sense as the label that it was taken for.
static bool could_be_directive(const Scanner *scanner, const Word *word, const char *rest) {
    const Language *language = scanner->language;
    if (!word->directive || yields(word) || word->text[0] == '.' ||
        definition_follows(language, rest))
        return false;
    if (!is_in_column_0(scanner))
        return word->directive == DIRECTIVE_TITLE;
    const Word *second = word_find(language->words, word_at(rest));
    return !language->lines->column_0_is_label && word->directive != DIRECTIVE_TITLE && second &&
           second->macro && is_at_end(language, skip_blanks(skip_word(rest)));
}

// A misplaced instruction that is taken for a label would vanish without a trace.
static const char *doubt_label(const Scanner *scanner, Word *word, bool has_colon,
                               const char *rest) {
    const Language *language = scanner->language;
    bool is_indented = scanner->token != scanner->line, is_alone = is_at_end(language, rest);
    if (!has_colon && !is_alone)
        return could_be_directive(scanner, word, rest)
                   ? "this is read as a label, not as a directive; add a colon if it is one"
                   : NULL;
    if (has_colon && (!is_indented || is_alone))
        return NULL;
    if (is_keyword(language->words, word) && word->text[0] != '.' &&
        can_stand_alone(language, word) &&
        (!is_likely_label(language, word) || (word->macro && has_colon)))
        return "this is read as a label, not as an operation";
    return !has_colon && !is_in_column_0(scanner)
               ? "this unknown word is read as a label; add a colon if it is one"
               : NULL;
}

// sjasmplus's "name+1:" labels the byte after the opcode.
static const char *take_label_offset(Scanner *scanner, const char *at) {
    if (*at != '+' ||
        !(is_digit(at[1]) || (at[1] == '*' && scanner->language->lines->has_prefixes)) ||
        is_word_character(at[2]) || scanner->token != scanner->line)
        return at;
    scanner->statement.label_offset = at[1] == '*' ? OFFSET_OF_VALUE : (uint8_t)digit_value(at[1]);
    return at + 2;
}

// In z88dk's sources a colon after a name, a dot before it or a definition makes a label.
static bool take_marked_label(Scanner *scanner, Word *word) {
    const Language *language = scanner->language;
    const char *rest = skip_blanks(scanner->cursor);
    bool has_colon = *rest == ':';
    bool has_dot = word->text[0] == '.' && word->length > 1 && !text_is(word_text(word), ".assume");
    if (!has_colon && !has_dot && !definition_follows(language, rest))
        return false;
    Statement *statement = &scanner->statement;
    statement->label = word_of(language->words, text_from(word_text(word), has_dot));
    statement->label_has_colon = true;
    statement->label_is_public = false;
    statement->label_column = scanner_column(scanner, scanner->token) + has_dot;
    scanner->cursor = rest + has_colon;
    return true;
}

bool head_take_label(Scanner *scanner, Word *word) {
    if (scanner->language->lines->labels_are_marked)
        return take_marked_label(scanner, word);
    const char *at = take_label_offset(scanner, scanner->cursor), *rest = skip_blanks(at);
    bool has_colon = *rest == ':' && rest[1] != '=';
    scanner->statement.label_is_public = has_colon && rest[1] == ':';
    if (has_colon && (rest == at ? colon_makes_label(scanner, word)
                                 : !is_keyword(scanner->language->words, word) || yields(word)))
        rest = skip_blanks(rest + 1 + (rest[1] == ':'));
    else if (is_label_without_colon(scanner, word, rest))
        has_colon = false;
    else
        return false;
    const char *doubt = doubt_label(scanner, word, has_colon, rest);
    if (doubt)
        statement_warn(&scanner->statement, WARNING_AMBIGUOUS, doubt,
                       scanner_column(scanner, scanner->token));
    scanner->statement.label = word;
    scanner->statement.label_keeps_scope = *scanner->token == '!';
    scanner->statement.label_has_colon = has_colon;
    scanner->statement.label_column = scanner_column(scanner, scanner->token);
    scanner->cursor = rest;
    return true;
}

bool head_is_second_label(const Scanner *scanner, Word *word) {
    const Language *language = scanner->language;
    return scanner->cursor[0] == ':' &&
           !(is_keyword(language->words, word) && can_stand_alone(language, word));
}

bool head_is_next_operation(const Scanner *scanner) {
    const Language *language = scanner->language;
    const Statement *statement = &scanner->statement;
    if (!statement->operation || statement->terms.count ||
        !can_stand_alone(language, statement->operation))
        return false;
    Word *word = word_of(language->words, text_between(scanner->token, scanner->cursor));
    return is_keyword(language->words, word) && !is_likely_label(language, word);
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

static Directive directive_here(Scanner *scanner, const Word *word) {
    const Language *language = scanner->language;
    if (word->macro && !scanner->statement.ignores_macro)
        return DIRECTIVE_NONE;
    if ((word->directive == DIRECTIVE_SPACE || word->directive == DIRECTIVE_LISTED_SPACE) &&
        take_second_word(scanner, "virtual"))
        return DIRECTIVE_RESERVE_BYTES;
    if (word->mnemonic && scanner->statement.label && text_is(word_text(word), "set") &&
        has_one_operand(language, scanner->cursor))
        return DIRECTIVE_ASSIGN;
    if (!word->directive && language->lines->has_line_repeat && word->text[0] == '.' &&
        (is_digit(word->text[1]) || !word->text[1]))
        return DIRECTIVE_REPEAT_LINE;
    return word->directive;
}

// "@ret" is the instruction, whatever macros there are.
static Word *take_inhibitor(Scanner *scanner, Word *word) {
    Words *words = scanner->language->words;
    Text name = word_at(skip_blanks(scanner->token + 1));
    Word *plain = name.length ? as_operation(words, word_of(words, name)) : word;
    if (!scanner->language->lines->has_prefixes || !(plain->mnemonic || plain->directive))
        return word;
    scanner->cursor = text_end(name);
    scanner->statement.ignores_macro = true;
    return plain;
}

bool head_take_operation(Scanner *scanner, Word *word) {
    Statement *statement = &scanner->statement;
    statement->ignores_macro = scanner->language->is_generated;
    if (word->text[0] == '@')
        word = take_inhibitor(scanner, word);
    statement->operation = as_operation(scanner->language->words, word);
    statement->directive = (uint8_t)directive_here(scanner, word);
    statement->column = scanner_column(scanner, scanner->token);
    statement->end = scanner_column(scanner, scanner->cursor);
    if (!statement->directive)
        return (word->macro && !statement->ignores_macro) || !word->mnemonic;
    const DirectiveInfo *info = &directives[statement->directive];
    return info->takes != TAKES_VALUES ||
           (scanner->language->is_in_struct && info->traits & IS_FIELD);
}

// Warns of code that other assemblers would find behind a '!' in the comment.
static void check_comment(Scanner *scanner, const char *comment) {
    for (const char *at = comment; *(at += strcspn(at, "!\n")) == '!';) {
        Text word = word_at(skip_blanks(++at));
        if (isa_mnemonics[mnemonic_named(word)].syntaxes & BIT(SYNTAX_INTEL))
            statement_warn(&scanner->statement, WARNING_HIDDEN_CODE,
                           "this is a comment here, but '!' makes it code under --dialect dri",
                           scanner_column(scanner, word.start));
    }
}

void head_end_statement(Scanner *scanner, const char *end) {
    const Language *language = scanner->language;
    if (*end == '\n')
        return;
    scanner->next = find_next_statement(language, end);
    if (*end == ';' && language->possible_syntaxes & BIT(SYNTAX_INTEL) &&
        !language->lines->has_one_reading)
        check_comment(scanner, end);
}
