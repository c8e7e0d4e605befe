#include "syntax/atom.h"

#include "source/character.h"
#include "syntax/bounds.h"

enum { NOT_A_DIGIT = 36 };

static Text token_text(const Scanner *scanner) {
    return text_between(scanner->token, scanner->cursor);
}

Term *atom_add(Scanner *scanner, TermKind kind) {
    return statement_add_term(&scanner->statement, kind, scanner_column(scanner, scanner->token));
}

static void fail(Scanner *scanner, const char *problem) {
    statement_fail(&scanner->statement, problem, scanner_column(scanner, scanner->token),
                   (uint32_t)token_text(scanner).length);
}

// For what the quick loop does not deal with: separators, wrong digits and overflow.
static uint64_t read_carefully(Scanner *scanner, Text digits, uint32_t radix) {
    uint64_t value = 0;
    for (const char *at = digits.start; at < text_end(digits); at++) {
        uint32_t digit = digit_value(*at);
        if (digit == NOT_A_DIGIT && *at != '.') // the lexer lets only separators in
            continue;
        if (digit >= radix)
            fail(scanner, radix == 10 && digit < 16 ? "a hex number needs an 'h' at its end:"
                                                    : "not a number:");
        else if (value > (UINT64_MAX - digit) / radix)
            fail(scanner, "this number needs more than 64 bits:");
        value = value * radix + digit;
    }
    return value;
}

void atom_number(Scanner *scanner, size_t prefix, size_t suffix, uint32_t radix) {
    Text digits = text_between(scanner->token + prefix, scanner->cursor - suffix);
    uint64_t value = 0;
    uint32_t highest = 0;
    for (size_t i = 0; i < digits.length; i++) {
        uint32_t digit = digit_value(digits.start[i]);
        highest = MAX(highest, digit);
        value = value * radix + digit;
    }
    if (highest >= radix || digits.length > DIGITS_THAT_FIT)
        value = read_carefully(scanner, digits, radix);
    atom_add(scanner, TERM_NUMBER)->number = (int64_t)value;
}

void atom_plain_number(Scanner *scanner) {
    atom_number(scanner, 0, 0, plain_radix(scanner->language, scanner->token));
}

void atom_spaced_binary(Scanner *scanner, size_t prefix, size_t suffix) {
    if (!scanner->language->literals->blanks_in_binary)
        fail(scanner, "not a number:");
    atom_number(scanner, prefix, suffix, 2);
}

void atom_ampersand_number(Scanner *scanner) {
    char letter = to_lower(scanner->token[1]);
    bool names_radix = scanner->language->literals->ampersand_names_radix;
    uint32_t radix = letter == 'o'                                     ? 8
                     : letter == 'x' || (letter == 'b' && names_radix) ? 2
                     : letter == 'd' && names_radix                    ? 10
                                                                       : 16;
    atom_number(scanner, radix != 16 || letter == 'h' ? 2 : 1, 0, radix);
}

void atom_frequency(Scanner *scanner) {
    uint32_t hertz = parse_clock(token_text(scanner));
    if (!hertz)
        fail(scanner, "not a whole number of hertz:");
    atom_add(scanner, TERM_NUMBER)->number = hertz;
}

Operator time_unit(const char *name) {
    char letter = to_lower(*name);
    return letter == 'm' ? OP_MILLISECONDS : letter == 'u' ? OP_MICROSECONDS : OP_NANOSECONDS;
}

void atom_time(Scanner *scanner) {
    enum { MOST_PLACES = 9 };
    char *point;
    int64_t digits = strtoll(strchr(scanner->token, '(') + 1, &point, 10);
    size_t places = strspn(point + 1, "0123456789");
    while (point[places] == '0')
        places--;
    Term *term = atom_add(scanner, TERM_TIME);
    if (digits > INT32_MAX || places > MOST_PLACES) {
        fail(scanner, "a time must be at most 2147483647, with at most 9 decimal places:");
        return;
    }
    for (size_t i = 1; i <= places; i++)
        digits = digits * 10 + digit_value(point[i]);
    term->number = digits;
    term->op = (uint8_t)(places + unit_places(time_unit(scanner->token)));
}

void atom_stray_fraction(Scanner *scanner) {
    if (scanner->language->literals->drops_fractions) {
        const char *point = strchr(scanner->token, '.');
        atom_number(scanner, 0, (size_t)(scanner->cursor - point), 10);
        if (point + 1 + strspn(point + 1, "0") < scanner->cursor)
            statement_warn(&scanner->statement, WARNING_TRUNCATION, "the fraction is dropped",
                           scanner_column(scanner, point));
        return;
    }
    fail(scanner, "a fraction can only be the whole argument of ms(), us() or ns():");
    atom_add(scanner, TERM_NUMBER);
}

void atom_numbered_label(Scanner *scanner) {
    Text digits = token_text(scanner);
    bool is_forward = to_lower(digits.start[--digits.length]) == 'f';
    if (is_forward && scanner->language->radix == 16) {
        atom_plain_number(scanner);
        return;
    }
    digits.length -= digits.start[digits.length - 1] == '_';
    atom_add(scanner, is_forward ? TERM_FORWARD_LABEL : TERM_BACKWARD_LABEL)->word =
        word_intern(scanner->language->words, digits);
}

// In Shift-JIS the second byte of a character may be a backslash.
static bool may_hide_quote(const char *string) {
    for (const char *at = string; *at != '\n'; at++)
        if (*at == '\\' && may_end_in_half(text_between(string, at)))
            return true;
    return false;
}

void atom_string(Scanner *scanner) {
    const char *end = skip_string(scanner->language, scanner->token);
    if (end)
        scanner->cursor = end;
    else
        statement_fail(&scanner->statement,
                       may_hide_quote(scanner->token)
                           ? "this string has no closing quote; if the file is Shift-JIS, give "
                             "--input-charset shift_jis"
                           : "this string has no closing quote",
                       scanner_column(scanner, scanner->token), 0);
    atom_add(scanner, TERM_STRING)->length = (uint32_t)token_text(scanner).length;
}

bool is_hex_with_suffix(Text word) {
    return word.length > 1 && to_lower(word.start[word.length - 1]) == 'h' &&
           strspn(word.start, "0123456789ABCDEFabcdef") == word.length - 1;
}

void atom_bitmap(Scanner *scanner) {
    uint64_t value = 0;
    for (const char *at = scanner->token + 2; *at != '"'; at++)
        value = value << 1 | (*at == '#');
    if (!scanner->language->literals->at_is_binary)
        fail(scanner, "not a number:");
    atom_add(scanner, TERM_NUMBER)->number = (int64_t)value;
}

void atom_asmpc(Scanner *scanner) {
    if (scanner->language->literals->has_asmpc)
        atom_add(scanner, TERM_HERE);
    else
        atom_word(scanner);
}

void atom_word(Scanner *scanner) {
    const Language *language = scanner->language;
    if (scanner->token[0] == '@' && is_digit(scanner->token[1]) &&
        (language->literals->at_is_octal || language->literals->at_is_binary))
        atom_number(scanner, 1, 0, language->literals->at_is_octal ? 8 : 2);
    else if (language->literals->hex_needs_no_digit && is_hex_with_suffix(token_text(scanner)))
        atom_number(scanner, 0, 1, 16);
    else
        atom_add(scanner, TERM_WORD)->word = word_of(language->words, token_text(scanner));
}

void atom_extern(Scanner *scanner) {
    Term *term = atom_add(scanner, TERM_WORD);
    term->word = word_of(scanner->language->words, word_at(scanner->token));
    term->op = WORD_IS_EXTERN;
}

void atom_alternate_af(Scanner *scanner) {
    atom_add(scanner, TERM_WORD)->word =
        word_intern(scanner->language->words, text_of(scanner->token[0] == '.' ? ".af'" : "af'"));
}

void atom_nul(Scanner *scanner) {
    const Language *language = scanner->language;
    const char *rest = skip_blanks(scanner->cursor);
    if (!language->macros->ampersand_pastes ||
        presence_of(language, word_of(language->words, token_text(scanner)))) {
        atom_word(scanner);
        return;
    }
    scanner->cursor = find_text_end(language, rest, TO_SEPARATOR);
    atom_add(scanner, TERM_NUMBER)->number = scanner->cursor == rest ? -1 : 0;
}

void atom_defined(Scanner *scanner) {
    const char *start = skip_blanks(scanner->cursor);
    Text name = text_between(start, skip_word(start));
    if (!scanner->language->operators->defined_is_prefix || !is_name(name)) {
        atom_word(scanner);
        return;
    }
    scanner->cursor = text_end(name);
    atom_add(scanner, TERM_DEFINED)->word = word_of(scanner->language->words, name);
}

bool word_is_prefix(const Scanner *scanner) {
    const Language *language = scanner->language;
    const char *next = skip_blanks(scanner->cursor);
    if (*next == '(')
        return true;
    if (!is_word_character(*next) && !is_one_of(*next, "\"'[+-~#%&"))
        return false;
    return !presence_of(language, word_of(language->words, token_text(scanner)));
}
