#include "syntax/plain.h"

#include "syntax/atom.h"
#include "syntax/bounds.h"
#include "syntax/head.h"
#include "syntax/phrase.h"

enum { ANY_LEVEL = UINT8_MAX };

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
    if (*at != ',')
        return is_line_end(at) ? at : NULL;
    at = skip_blanks(at + 1);
    return *at == ',' || is_at_end(language, at) ? NULL : at;
}

// These mean the same in every dialect, as long as a plain value follows.
static inline Operator operator_at(const Language *language, const char *at) {
    static const uint8_t operators[UINT8_MAX + 1] = {
        ['+'] = OP_ADD, ['-'] = OP_SUBTRACT, ['*'] = OP_MULTIPLY, ['/'] = OP_DIVIDE,
        ['&'] = OP_AND, ['<'] = OP_LESS,     ['>'] = OP_GREATER};
    Operator op = operators[(uint8_t)*at];
    return op == OP_SUBTRACT && language->operators->index_sign_takes_all ? OP_NONE : op;
}

// This and its parts return where the next token starts, or NULL if the text is not plain. It stops
// at an operator of the level `limit`, or a looser one.
static inline const char *take_expression(Scanner *scanner, const char *at, uint8_t limit,
                                          Phrase *whole);

static const char *take_group(Scanner *scanner, const char *start, Phrase *group) {
    if (scanner->depth == NESTING_LIMIT)
        return NULL;
    scanner->depth++;
    const char *close = take_expression(scanner, skip_blanks(start + 1), ANY_LEVEL, group);
    scanner->depth--;
    if (!close || *close != ')')
        return NULL;
    *group = (Phrase){group->first, scanner_column(scanner, start),
                      scanner_column(scanner, close + 1), .wrap = WRAP_PARENTHESES};
    return skip_blanks(close + 1);
}

static inline const char *take_atom(Scanner *scanner, const char *start, Phrase *phrase) {
    Atom atom = atom_at(scanner->language, start);
    if (!atom.end)
        return NULL;
    *phrase = (Phrase){(uint32_t)scanner->statement.terms.count, scanner_column(scanner, start),
                       .end = scanner_column(scanner, atom.end)};
    record_atom(scanner, atom);
    return skip_blanks(atom.end);
}

static const char *take_operations(Scanner *scanner, const char *at, uint8_t limit, Phrase *left) {
    for (Operator op; (op = operator_at(scanner->language, at));) {
        uint8_t level = binary_level(scanner->language->operators, op);
        if (level >= limit)
            break;
        Phrase sign = {.start = scanner_column(scanner, at), .op = (uint8_t)op}, right;
        if (!(at = take_expression(scanner, skip_blanks(at + 1), level, &right)))
            return NULL;
        *left = phrase_binary(scanner, *left, sign, right);
    }
    return at;
}

static inline const char *take_expression(Scanner *scanner, const char *at, uint8_t limit,
                                          Phrase *whole) {
    at = (*at == '(' ? take_group : take_atom)(scanner, at, whole);
    return at && operator_at(scanner->language, at) ? take_operations(scanner, at, limit, whole)
                                                    : at;
}

// Returns where to go on, or NULL with nothing recorded.
static const char *take_operand(Scanner *scanner, const char *start) {
    size_t term_count = scanner->statement.terms.count;
    Phrase whole;
    const char *end = take_expression(scanner, start, ANY_LEVEL, &whole);
    const char *next = end ? skip_separator(scanner->language, end) : NULL;
    if (next)
        phrase_operand(scanner, whole);
    else
        scanner->statement.terms.count = term_count;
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
