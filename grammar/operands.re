// The lexer's actions for atoms and opening brackets. They record a plain operand themselves.

// A value that is a whole operand needs no parsing. Most are, so until one is not, they are recorded
// here, and the parser is spared two shifts and two reductions for each.
static bool take_plain_operand(Scanner *scanner, const Phrase *phrase) {
    const char *next = skip_blanks(scanner->cursor), *after = *next == ',' ? skip_blanks(next + 1) : next;
    bool is_last = *after == '\n' || *after == ';';
    if (is_last == (*next == ',') || (!is_last && (*after == ',' || is_at_end(scanner->language, after))))
        return false;
    phrase_operand(scanner, *phrase);
    scanner->cursor = after;
    return true;
}

static int atom(Scanner *scanner, Phrase *phrase) {
    phrase->first = (uint32_t)scanner->statement.terms.count - 1;
    phrase->end = scanner_column(scanner, scanner->cursor);
    if (scanner->last_token == TOKEN_OPERATION && take_plain_operand(scanner, phrase))
        return NO_TOKEN;
    scanner->position = AT_OPERATOR;
    return TOKEN_ATOM;
}

static int opening(Scanner *scanner, int token) {
    if (++scanner->depth <= NESTING_LIMIT)
        return token;
    statement_fail(&scanner->statement, "brackets are nested more than 256 deep", scanner_column(scanner, scanner->token), 0);
    return TOKEN_UNKNOWN;
}

// "(hl)" or "(x)" as a whole operand is spared the parser too. Otherwise it is read again.
static int open_parenthesis(Scanner *scanner, Phrase *phrase) {
    const char *open = scanner->token, *close = skip_word(scanner->cursor);
    if (scanner->last_token != TOKEN_OPERATION || *close != ')' || close == scanner->cursor)
        return opening(scanner, TOKEN_OPEN);
    Phrase whole = {(uint32_t)scanner->statement.terms.count, phrase->start, scanner_column(scanner, close + 1), .wrap = WRAP_PARENTHESES};
    scanner->last_token = opening(scanner, TOKEN_OPEN);
    bool is_atom = next_token(&(Phrase){0}, scanner) == TOKEN_ATOM && scanner->cursor == close;
    scanner->depth--;
    scanner->last_token = TOKEN_OPERATION;
    scanner->position = AT_OPERAND;
    scanner->cursor = close + 1;
    if (is_atom && take_plain_operand(scanner, &whole))
        return NO_TOKEN;
    scanner->statement.terms.count = whole.first;
    scanner->token = open;
    scanner->cursor = open + 1;
    return opening(scanner, TOKEN_OPEN);
}
