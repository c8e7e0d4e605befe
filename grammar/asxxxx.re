// The tokens that only the ASxxxx family has, to which SDCC's sdas belongs. A part of lexer.re,
// which tries these first in that dialect.

// "0101$" is the local label ".101$".
static Word *numbered_word(Scanner *scanner) {
    const char *digits = scanner->token;
    while (*digits == '0' && is_digit(digits[1]))
        digits++;
    Words *words = scanner->language->words;
    words->scratch.length = 0;
    buffer_char(&words->scratch, '.');
    buffer_append(&words->scratch, text_between(digits, skip_word(digits)));
    return word_intern(words, buffer_text(&words->scratch));
}

static int name_label(Scanner *scanner, Word *name, const char *at, bool is_public) {
    scanner->statement.label = name;
    scanner->statement.label_has_colon = true;
    scanner->statement.label_is_public = is_public;
    scanner->statement.label_column = scanner_column(scanner, at);
    scanner->position = AT_OPERATION;
    return TOKEN_LABEL;
}

static int named_operation(Scanner *scanner, const char *name) {
    return operation(scanner, word_intern(scanner->language->words, text_of(name)));
}

// "k = 1", "k == 1", "k .equ 1" and ".equ k,1". The token ends where the value begins.
static int assignment(Scanner *scanner, const char *name, bool is_public) {
    name_label(scanner, word_of(scanner->language->words, text_between(name, skip_word(name))), name, is_public);
    return named_operation(scanner, "=");
}

static const char *read_character(const char *at, int64_t *value) {
    static const char letters[] = "bfnrt", meanings[] = "\b\f\n\r\t";
    *value = (uint8_t)*at++;
    if (*value == '\\' && is_one_of(*at, letters)) {
        *value = (uint8_t)meanings[strchr(letters, *at++) - letters];
    } else if (*value == '\\' && digit_value(*at) < 8) {
        *value = 0;
        for (const char *end = at + 3; at < end && digit_value(*at) < 8; at++)
            *value = *value * 8 + digit_value(*at);
    }
    return at;
}

// 'a and "ab, with or without a closing quote.
static void atom_characters(Scanner *scanner) {
    const char *at = scanner->token + 1;
    Term *term = atom_add(scanner, TERM_NUMBER);
    for (int i = 0; i < (*scanner->token == '"' ? 2 : 1); i++) {
        int64_t code;
        if (*at == '\n' || (uint8_t)*at > INT8_MAX) {
            statement_fail(&scanner->statement, "expected an ASCII character; text needs '.ascii'", scanner_column(scanner, at), 0);
            break;
        }
        at = read_character(at, &code);
        term->number |= code << 8 * i;
    }
    scanner->cursor = at + (*at == *scanner->token);
}

// The register of "2(ix)".
static int index_after_offset(Scanner *scanner, Phrase *phrase) {
    scanner->token = skip_blanks(scanner->token + 1);
    atom_add(scanner, TERM_WORD)->word = word_of(scanner->language->words, word_at(scanner->token));
    phrase->end = scanner_column(scanner, scanner->cursor);
    return TOKEN_INDEX;
}

// Past "(ix)" or "(iy)"; NULL if that is not there.
static const char *skip_index(const char *cursor) {
    const char *marker;
    /*!local:re2c
    "(" blank* ('ix' | 'iy') blank* ")" { return cursor; }
    *                                   { return NULL; }
    */
}

// Words are names here, but trias's functions, such as "cycles(", are still to be had.
static bool is_call(const char *after_word) {
    const char *next = skip_blanks(after_word);
    return *next == '(' && !skip_index(next);
}

#define TAKEN(action) (scanner->cursor = cursor, action)

// Only a colon or an assignment makes a label.
static int scan_asxxxx_head(Scanner *scanner) {
    const char *cursor = scanner->token, *marker, *start = cursor;
    Words *words = scanner->language->words;
    /*!local:re2c
    named = word blank*;
    digit+ "$" blank* ":"                              { return TAKEN(name_label(scanner, numbered_word(scanner), start, false)); }
    named ":" ":"?                                     { return TAKEN(name_label(scanner, word_of(words, word_at(start)), start, cursor[-2] == ':')); }
    word                                               { return TAKEN(operation(scanner, word(scanner))); }
    "." blank* "="                                     { return TAKEN(named_operation(scanner, "org")); }
    named ("=" ":"?) | named blank ('.equ' | '.lclequ') blank { return TAKEN(assignment(scanner, start, false)); }
    named "==" | named blank '.gblequ' blank           { return TAKEN(assignment(scanner, start, true)); }
    ('.equ' | '.lclequ') blank+ named ","              { return TAKEN(assignment(scanner, skip_blanks(skip_word(start)), false)); }
    '.gblequ' blank+ named ","                         { return TAKEN(assignment(scanner, skip_blanks(skip_word(start)), true)); }
    *                                                  { return NO_TOKEN; }
    */
}

static int scan_asxxxx_operand(Scanner *scanner, Phrase *phrase) {
    const char *cursor = scanner->token, *marker;
    /*!local:re2c
    "#"                     { return TAKEN(prefix(scanner, phrase, OP_PLUS)); }
    "<"                     { return TAKEN(prefix(scanner, phrase, OP_LOW)); }
    ">"                     { return TAKEN(prefix(scanner, phrase, OP_HIGH)); }
    "."                     { return TAKEN(ATOM(atom_add(scanner, TERM_HERE))); }
    ["']                    { return ATOM(atom_characters(scanner)); }
    digit+ "$"              { return TAKEN(ATOM(atom_add(scanner, TERM_WORD)->word = numbered_word(scanner))); }
    ('0b' | "$%") [01]+     { return TAKEN(ATOM(atom_number(scanner, 2, 0, 2))); }
    ('0o' | "$&") digit+    { return TAKEN(ATOM(atom_number(scanner, 2, 0, 8))); }
    ('0d' | "$#") digit+    { return TAKEN(ATOM(atom_number(scanner, 2, 0, 10))); }
    ('0h' | "$$") hex+      { return TAKEN(ATOM(atom_number(scanner, 2, 0, 16))); }
    af_tick | digit in_word* { return NO_TOKEN; }
    word                    { return is_call(cursor) ? NO_TOKEN : TAKEN(ATOM(atom_word(scanner))); }
    *                       { return NO_TOKEN; }
    */
}

static int scan_asxxxx(Scanner *scanner, Phrase *phrase) {
    if (scanner->position == AT_OPERAND)
        return scan_asxxxx_operand(scanner, phrase);
    if (scanner->position != AT_OPERATOR)
        return scanner->statement.label ? NO_TOKEN : scan_asxxxx_head(scanner);
    const char *cursor = skip_index(scanner->token);
    return cursor ? TAKEN(index_after_offset(scanner, phrase)) : NO_TOKEN;
}
