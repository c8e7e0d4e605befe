#include "syntax/plain.h"

#include "syntax/atom.h"
#include "syntax/bounds.h"
#include "syntax/head.h"
#include "syntax/phrase.h"

// A number or a word, found but not yet recorded.
typedef struct {
    const char *start, *end; // `end` is NULL if there is no plain atom here
    uint64_t number;
    bool is_word;
} Atom;

static inline Atom digits_at(const char *start, size_t prefix, uint32_t radix) {
    const char *first = start + prefix, *at = first;
    uint64_t number = 0;
    for (; digit_value(*at) < radix; at++)
        number = number * radix + digit_value(*at);
    return (Atom){start, at > first && at <= first + DIGITS_THAT_FIT ? at : NULL, number, false};
}

static inline Atom number_at(const Language *language, const char *at) {
    Atom atom = digits_at(at, 0, 10);
    if (atom.end && !is_letter(*atom.end))
        return plain_radix(language, at) == 10 ? atom : (Atom){0};
    if (at[0] == '0' && at[1] == 'x')
        return digits_at(at, 2, 16);
    atom = digits_at(at, 0, 16);
    atom.end = atom.end && to_lower(*atom.end) == 'h' ? atom.end + 1 : NULL;
    return atom;
}

static inline Atom name_at(const Language *language, const char *at) {
    Text name = word_at(at);
    bool is_special = (name.length >= SHORTEST_OPERAND_KEYWORD && is_operand_keyword(at)) ||
                      (language->literals->hex_needs_no_digit && is_hex_with_suffix(name)) ||
                      language->lines->needs_no_separator;
    return (Atom){at, is_special ? NULL : text_end(name), 0, true};
}

static inline Atom atom_at(const Language *language, const char *at) {
    const LiteralRules *rules = language->literals;
    if (*at == '$' || (*at == '#' && !rules->hash_is_no_prefix))
        return rules->is_asxxxx ? (Atom){0} : digits_at(at, 1, 16);
    if (is_digit(*at))
        return number_at(language, at);
    bool is_name = is_letter(*at) || *at == '_' || (*at == '.' && is_word_character(at[1]));
    return is_name ? name_at(language, at) : (Atom){0};
}

static inline void record_atom(Scanner *scanner, Atom atom) {
    Term term = {atom.is_word ? TERM_WORD : TERM_NUMBER,
                 .column = scanner_column(scanner, atom.start), .number = (int64_t)atom.number};
    if (atom.is_word)
        term.word = word_of(scanner->language->words, text_between(atom.start, atom.end));
    PUSH(scanner->statement.terms, term);
}

static bool is_line_end(const char *at) {
    return *at == '\n' || *at == ';';
}

// The start of the next operand, or the end of the line's code. NULL if anything else follows.
static inline const char *skip_separator(const Language *language, const char *at) {
    if (*at != ',' && *(at = skip_blanks(at)) != ',')
        return is_line_end(at) ? at : NULL;
    at = skip_blanks(at + 1);
    return *at == ',' || is_at_end(language, at) ? NULL : at;
}

static bool is_sign(const Language *language, char c) {
    return c == '+' || (c == '-' && !language->operators->index_sign_takes_all);
}

// An atom, or the sum or difference of two, perhaps in parentheses. Returns where to go on, or NULL
// with nothing recorded.
static const char *take_operand(Scanner *scanner, const char *start) {
    const Language *language = scanner->language;
    bool is_wrapped = *start == '(';
    Atom left = atom_at(language, start + is_wrapped);
    bool is_sum = left.end && is_sign(language, *left.end);
    Atom last = is_sum ? atom_at(language, left.end + 1) : left;
    if (!last.end || (is_wrapped && *last.end != ')'))
        return NULL;
    const char *end = last.end + is_wrapped, *next = skip_separator(language, end);
    if (!next)
        return NULL;
    Phrase whole = {(uint32_t)scanner->statement.terms.count, scanner_column(scanner, start),
                    scanner_column(scanner, end),
                    .wrap = is_wrapped ? WRAP_PARENTHESES : WRAP_NONE};
    record_atom(scanner, left);
    if (is_sum) {
        record_atom(scanner, last);
        statement_add_term(&scanner->statement, TERM_BINARY, scanner_column(scanner, left.end))
            ->op = *left.end == '+' ? OP_ADD : OP_SUBTRACT;
    }
    phrase_operand(scanner, whole);
    return next;
}

bool take_plain_operands(Scanner *scanner) {
    const char *at = skip_blanks(scanner->cursor);
    for (const char *next; !is_line_end(at); at = next)
        if (!(next = take_operand(scanner, at))) {
            scanner->cursor = at;
            return false;
        }
    head_end_statement(scanner, at);
    return true;
}
