// What the parser makes of a statement. Expressions are flat arrays of terms in postfix order, so
// they are cheap to copy, and no length of expression can exhaust the stack.
#ifndef TRIAS_SYNTAX_STATEMENT_H
#define TRIAS_SYNTAX_STATEMENT_H

#include "source/warning.h"
#include "syntax/word.h"

// A fuzzing build lowers the limits, so as to reach them quickly.
#ifndef LIMIT_DIVISOR
#define LIMIT_DIVISOR 1
#endif

enum { NESTING_LIMIT = LIMIT_DIVISOR > 1 ? 32 : 256 };

typedef enum {
    // These mean the same wherever they are evaluated.
    TERM_NUMBER,
    TERM_SYMBOL,
    TERM_BANK_OF,
    TERM_EXISTS,
    TERM_USED,
    TERM_FAILED,
    TERM_PREFIX,
    TERM_BINARY,
    TERM_CHOICE, // ?:
    // These depend on where they stand, and binding turns them into the kinds above.
    TERM_WORD,
    TERM_HERE,
    TERM_STRING,
    TERM_BACKWARD_LABEL,
    TERM_FORWARD_LABEL,
    TERM_ROUND,
    TERM_CLOCK,
    TERM_TIME, // `number` seconds, with a point before the last `op` digits
    TERM_BANK_OF_WORD,
    TERM_DEFINED,
    TERM_CYCLES,
    TERM_PEEK, // of `number` bytes
    TERM_EXISTS_WORD,
    TERM_SIZE_OF_WORD,
    TERM_STRING_LENGTH,
    TERM_PLACE, // `number` dollars
} TermKind;

enum {
    UNBOUND_TERMS = BIT(TERM_WORD) | BIT(TERM_HERE) | BIT(TERM_STRING) | BIT(TERM_BACKWARD_LABEL) |
                    BIT(TERM_FORWARD_LABEL) | BIT(TERM_ROUND) | BIT(TERM_CLOCK) | BIT(TERM_TIME) |
                    BIT(TERM_BANK_OF_WORD) | BIT(TERM_DEFINED) | BIT(TERM_CYCLES) | BIT(TERM_PEEK) |
                    BIT(TERM_EXISTS_WORD) | BIT(TERM_SIZE_OF_WORD) | BIT(TERM_STRING_LENGTH) |
                    BIT(TERM_PLACE)
};

enum { WORD_IS_EXTERN = 1 }; // the `op` of "name##"

typedef struct {
    uint8_t kind, op;
    uint32_t column;
    union {
        int64_t number;
        Word *word;        // until it is bound
        struct Name *name; // afterwards
        uint32_t length;   // of a string, with its quotes
        const struct Call *call;
    };
} Term;

// Without a number, the reason has been reported.
static inline void term_become(Term *term, bool has_number, int64_t number) {
    term->kind = has_number ? TERM_NUMBER : TERM_FAILED;
    term->number = number;
}

static inline size_t operand_count_of(const Term *term) {
    return term->kind == TERM_CHOICE   ? 3
           : term->kind == TERM_BINARY ? 2
                                       : term->kind == TERM_PREFIX || term->kind == TERM_PEEK;
}

typedef struct {
    Term *terms;
    uint32_t count, column;
} Expr;

typedef enum {
    FUNCTION_CYCLES,
    FUNCTION_MIN_CYCLES,
    FUNCTION_MAX_CYCLES,
    FUNCTION_TIME, // its first letter gives the unit
    FUNCTION_BANK,
    FUNCTION_DEFINED,
    FUNCTION_PEEK,
    FUNCTION_DOUBLE_PEEK,
} Function;

typedef struct Call {
    Function function;
    size_t count;
    Expr arguments[3];
} Call;

// What surrounds the whole of an operand.
typedef enum {
    WRAP_NONE,
    WRAP_PARENTHESES,
    WRAP_BRACKETS,
    WRAP_RISING,  // [x++]
    WRAP_FALLING, // [x--]
    WRAP_PAGE,    // (page:x), whose first term is the page
} Wrap;

// Whether it only groups, or marks plain memory.
static inline bool is_plain_wrap(Wrap wrap) {
    return wrap == WRAP_NONE || wrap == WRAP_PARENTHESES || wrap == WRAP_BRACKETS;
}

// A stretch of a statement: the parser's value for every token and expression.
typedef struct {
    uint32_t first;      // term
    uint32_t start, end; // columns
    uint8_t wrap;
    uint8_t op;       // the outermost operator, unless brackets enclose it
    uint16_t chained; // comparisons before that one, where they group from the right
} Phrase;

typedef struct {
    uint32_t first, count; // terms; none for an operand that was left out
    uint32_t start, end;
    uint8_t wrap;
} Operand;

// A message that the parser leaves for its caller to report.
typedef struct {
    const char *text;
    uint32_t column, length; // `length` bytes at `column` are quoted after the text
} Remark;

enum { OFFSET_OF_VALUE = UINT8_MAX }; // the `label_offset` of "label+*"

typedef struct {
    Word *label, *operation;
    uint32_t label_column, column, end; // `column` and `end` are those of the operation's word
    uint8_t directive;                  // DIRECTIVE_NONE for an instruction or a macro call
    uint8_t label_offset;
    bool label_has_colon, label_is_public;
    bool label_keeps_scope; // the local labels stay with their owner
    bool ignores_macro;     // of the operation's name
    Text text;              // the operands of an operation that takes them unparsed
    VECTOR(Operand) operands;
    VECTOR(Term) terms;
    Remark error, warning;
    Warning warning_kind;
    Arena calls;
} Statement;

static inline Expr operand_expr(const Statement *statement, const Operand *operand) {
    return (Expr){statement->terms.items + operand->first, operand->count, operand->start};
}

// The operand's one term, if it is of this kind and stands bare; otherwise NULL.
static inline Term *lone_term(const Statement *statement, const Operand *operand, TermKind kind) {
    bool is_lone = operand->count == 1 && operand->wrap == WRAP_NONE;
    return is_lone && statement->terms.items[operand->first].kind == kind
               ? &statement->terms.items[operand->first]
               : NULL;
}

static inline Term *statement_add_term(Statement *statement, TermKind kind, uint32_t column) {
    PUSH(statement->terms, (Term){.kind = (uint8_t)kind, .column = column});
    return &LAST(statement->terms);
}

// Only a statement's first error and first warning are kept.
void statement_fail(Statement *statement, const char *text, uint32_t column, uint32_t length);
void statement_warn(Statement *statement, Warning kind, const char *text, uint32_t column);
void statement_free(Statement *statement);

#endif
