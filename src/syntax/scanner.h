// The state that the lexer and the parser share, and the parser's entry points.
#ifndef TRIAS_SYNTAX_SCANNER_H
#define TRIAS_SYNTAX_SCANNER_H

#include "syntax/statement.h"

struct Names;

typedef enum { IS_NO_SYMBOL, IS_DEFINED_LATER, IS_DEFINED } Presence;

// What the rules for reading a line depend on. It changes as the program goes on.
typedef struct {
    Words *words;
    const LineRules *lines;
    const LiteralRules *literals;
    const OperatorRules *operators;
    const MacroRules *macros;
    // No word is reserved, so whether "low" is an operator depends on whether it is a symbol.
    Presence (*presence_of)(struct Names *names, Word *word);
    struct Names *names;
    uint8_t radix;
    Syntax syntax;
    uint32_t possible_syntaxes;
    Cpu cpu;
    bool allows_directives_in_column_0;
    bool is_generated;   // trias wrote the line, so no macro overrides its words
    bool replaces_parts; // as the macro rules say, until an option says otherwise
    bool is_in_body;     // that is being collected
    bool is_in_struct;   // data directives then take text
} Language;

static inline Presence presence_of(const Language *language, Word *word) {
    return language->presence_of(language->names, word);
}

// The lexer's conditions: what it expects next.
typedef enum { AT_START, AT_OPERATION, AT_OPERAND, AT_OPERATOR } Expecting;

typedef struct {
    const Language *language;
    const char *line, *token, *cursor;
    const char *next; // the line's next statement; NULL if there is none
    Expecting position, last_position;
    VECTOR(Phrase) phrases;       // one for each token that the parser has taken
    uint32_t depth, open_choices; // brackets and ?: that wait to be closed
    Statement statement;
} Scanner;

static inline void scanner_free(Scanner *scanner) {
    free(scanner->phrases.items);
    statement_free(&scanner->statement);
}

static inline uint32_t scanner_column(const Scanner *scanner, const char *at) {
    return (uint32_t)(at - scanner->line);
}

// Each of these reads from `column` of a line that ends in LF, and fills scanner->statement.
// They are in grammar/parser.y.

void parse_statement(Scanner *scanner, const char *line, uint32_t column);
// Reads just the label and the operation, and leaves the rest as text: for lines that need not
// parse.
void parse_head(Scanner *scanner, const char *line, uint32_t column);
// Reads a list of operands.
void parse_operands(Scanner *scanner, const char *line, uint32_t column);

// Whether the word at `cursor` has a rule of its own among the operands of grammar/lexer.re.
bool is_operand_keyword(const char *cursor);
enum { SHORTEST_OPERAND_KEYWORD = 3 };

#endif
