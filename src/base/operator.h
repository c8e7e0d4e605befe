// The operators of expressions and their arithmetic, during assembly and during a run alike.
#ifndef TRIAS_BASE_OPERATOR_H
#define TRIAS_BASE_OPERATOR_H

#include <stdbool.h>
#include <stdint.h>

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
    // Times, whose second operand is the clock. Each is a thousandth of the one before.
    OP_MILLISECONDS,
    OP_MICROSECONDS,
    OP_NANOSECONDS,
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

// The decimal places of a second that a unit of time stands for.
static inline uint32_t unit_places(Operator unit) {
    return 3 * (uint32_t)(unit - OP_MILLISECONDS + 1);
}

// What operators give.
typedef struct {
    uint8_t bits; // 0 for 64
    bool divides_unsigned;
    bool remainder_has_quotient_sign; // 7 mod -2 is -1
    bool true_is_one;
    bool not_is_logical;
    bool logic_gives_operand; // 2&&3 is 3
} ArithmeticRules;

// Cuts the value to the width of the arithmetic.
static inline int64_t wrap_value(ArithmeticRules rules, int64_t value) {
    if (!rules.bits)
        return value;
    return rules.bits == 16 ? (uint16_t)value : (int32_t)(uint32_t)value;
}

// In 16 bits, FFFEh is also -2.
static inline int64_t signed_value(ArithmeticRules rules, int64_t value) {
    return rules.bits == 16 && value > INT16_MAX && value <= UINT16_MAX ? value - 0x10000 : value;
}

// Whether it is && or ||, and has no need of its right side.
static inline bool is_decided_by(ArithmeticRules rules, Operator op, int64_t left) {
    return op == (wrap_value(rules, left) ? OP_LOGICAL_OR : OP_LOGICAL_AND);
}

// The nearest count of cycles to `digits` seconds with a point before the last `places`.
int64_t cycles_in_time(int64_t digits, uint32_t places, int64_t clock);
int64_t apply_prefix(ArithmeticRules rules, Operator op, int64_t value);
// Leaves the result in `a`. Returns what is wrong with the operands, or NULL.
const char *apply_binary(ArithmeticRules rules, Operator op, int64_t *a, int64_t b);

#endif
