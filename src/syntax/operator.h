// The operators of expressions. How tightly each binds is the dialect's choice.
#ifndef TRIAS_SYNTAX_OPERATOR_H
#define TRIAS_SYNTAX_OPERATOR_H

#include <stdbool.h>

typedef enum {
    OP_NONE,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_MODULO,
    OP_POWER,
    OP_ADD,
    OP_SUBTRACT,
    OP_SHIFT_LEFT,
    OP_SHIFT_RIGHT,
    OP_SHIFT_UNSIGNED,
    OP_MINIMUM,
    OP_MAXIMUM,
    OP_LESS,
    OP_GREATER,
    OP_LESS_EQUAL,
    OP_GREATER_EQUAL,
    OP_EQUAL,
    OP_NOT_EQUAL,
    OP_AND,
    OP_XOR,
    OP_WORD_XOR,
    OP_OR,
    OP_LOGICAL_AND,
    OP_LOGICAL_OR,
    // us() and ms(), whose second operand is the clock.
    OP_MICROSECONDS,
    OP_MILLISECONDS,
    // Prefixes.
    OP_PLUS,
    OP_NEGATE,
    OP_COMPLEMENT,
    OP_LOGICAL_NOT,
    OP_WORD_NOT,
    OP_HIGH,
    OP_LOW,
    OP_ABSOLUTE,
    OP_COUNT
} Operator;

static inline bool is_shift(Operator op) {
    return op == OP_SHIFT_LEFT || op == OP_SHIFT_RIGHT || op == OP_SHIFT_UNSIGNED;
}

static inline bool is_comparison(Operator op) {
    return op == OP_LESS || op == OP_GREATER || op == OP_LESS_EQUAL || op == OP_GREATER_EQUAL ||
           op == OP_EQUAL || op == OP_NOT_EQUAL;
}

// Where a prefix stands among the binary levels of the grammar.
typedef enum {
    BINDS_TIGHTEST,
    BINDS_BELOW_PRODUCTS,
    BINDS_BELOW_COMPARISONS,
    BINDS_LOOSEST
} PrefixLevel;

#endif
