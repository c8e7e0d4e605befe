// The lexer's actions for the tokens that came with sjasmplus. A part of lexer.re.

static int query(Scanner *scanner, Phrase *phrase) {
    return take_query(scanner) ? atom(scanner, phrase) : operand_word(scanner, phrase);
}

// "{address}" reads a word, and "{b address}" a byte.
static int open_brace(Scanner *scanner, Phrase *phrase) {
    const char *next = skip_blanks(scanner->cursor);
    if (!scanner->language->operators->has_queries)
        return TOKEN_UNKNOWN;
    bool is_byte = to_lower(*next) == 'b' && is_blank(next[1]);
    scanner->cursor = next + is_byte;
    return function(scanner, phrase, is_byte ? FUNCTION_PEEK : FUNCTION_DOUBLE_PEEK);
}

// In a struct "##" aligns.
static int double_hash(Scanner *scanner) {
    bool aligns = scanner->language->is_in_struct;
    scanner->cursor -= !aligns;
    return operation(scanner, word_intern(scanner->language->words, text_of(aligns ? "align" : "#")));
}
