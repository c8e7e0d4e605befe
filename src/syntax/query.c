#include "syntax/query.h"

#include "syntax/atom.h"
#include "syntax/bounds.h"
#include "syntax/unparsed.h"

static Term *add_term(Scanner *scanner, TermKind kind, Text subject) {
    return statement_add_term(&scanner->statement, kind, scanner_column(scanner, subject.start));
}

// $$ is the page, $$$ the address outside `disp`, $$$$ its page, and $$x the page of a label.
static bool take_dollars(Scanner *scanner) {
    size_t count = strspn(scanner->token, "$");
    Text name = text_between(scanner->token + count, scanner->cursor);
    if (!scanner->language->operators->has_queries || count > (name.length ? 2 : 4))
        return false;
    if (name.length)
        add_term(scanner, TERM_BANK_OF_WORD, name)->word = word_of(scanner->language->words, name);
    else
        atom_add(scanner, TERM_PLACE)->number = (int64_t)count;
    return true;
}

// What follows the token, in brackets if `needs_brackets`. Empty if there is no such thing.
static Text find_subject(const Scanner *scanner, bool needs_brackets, const char **end) {
    const char *open = skip_blanks(scanner->cursor), *start = skip_blanks(open + (*open == '('));
    Text subject =
        text_between(start, *start == '\n' ? start : skip_token(scanner->language, start));
    const char *close = skip_blanks(text_end(subject));
    *end = *open == '(' ? close + 1 : text_end(subject);
    bool is_found = *open == '(' ? *close == ')' : !needs_brackets && !is_operator_word(subject);
    return is_found ? subject : (Text){start, 0};
}

bool take_query(Scanner *scanner) {
    const Language *language = scanner->language;
    if (*scanner->token == '$')
        return take_dollars(scanner);
    Text function = word_at(scanner->token);
    bool has_all = language->operators->has_queries, is_size = text_is(function, "sizeof");
    const char *end;
    Text subject = find_subject(scanner, !has_all, &end);
    if (text_is(function, "strlen")) {
        if (subject.length < 2 || !is_quote(subject.start[0]))
            return false;
        add_term(scanner, TERM_STRING_LENGTH, subject)->length = (uint32_t)subject.length;
    } else {
        // In sdas, "sizeof(ix)" is an offset and its register.
        if (!is_name(subject) || !(is_size || has_all) ||
            (language->literals->is_asxxxx && text_is_among(subject, "ix iy")))
            return false;
        add_term(scanner, is_size ? TERM_SIZE_OF_WORD : TERM_EXISTS_WORD, subject)->word =
            word_of(language->words, subject);
    }
    scanner->cursor = end;
    return true;
}
