#include "base/operator.h"

#include "base/memory.h"

static uint64_t as_unsigned(ArithmeticRules rules, int64_t value) {
    return rules.bits == 32 ? (uint32_t)value : (uint64_t)value;
}

static int64_t truth(ArithmeticRules rules, bool condition) {
    return !condition ? 0 : rules.true_is_one ? 1 : -1;
}

static int64_t prefix_result(ArithmeticRules rules, Operator op, int64_t value) {
    switch (op) {
    case OP_NEGATE: return (int64_t)(0 - (uint64_t)value);
    case OP_COMPLEMENT: return ~value;
    case OP_LOGICAL_NOT: return truth(rules, !value);
    case OP_WORD_NOT: return rules.not_is_logical ? truth(rules, !value) : ~value;
    case OP_HIGH: return value >> 8 & 0xFF;
    case OP_LOW: return value & 0xFF;
    case OP_ABSOLUTE: return value < 0 ? prefix_result(rules, OP_NEGATE, value) : value;
    default: return value;
    }
}

static int64_t divide(ArithmeticRules rules, Operator op, int64_t a, int64_t b) {
    if (!rules.divides_unsigned) {
        a = signed_value(rules, a);
        b = signed_value(rules, b);
    } else if (rules.bits == 32) {
        a = (uint32_t)a;
        b = (uint32_t)b;
    }
    if (b == -1) // the one divisor that can overflow
        return op == OP_DIVIDE ? (int64_t)(0 - (uint64_t)a) : 0;
    if (op == OP_DIVIDE)
        return a / b;
    return rules.remainder_has_quotient_sign && b < 0 ? -(a % b) : a % b;
}

static int64_t power(uint64_t base, int64_t exponent) {
    uint64_t result = 1;
    for (; exponent; exponent >>= 1, base *= base)
        result *= exponent & 1 ? base : 1;
    return (int64_t)result;
}

static int64_t logical(ArithmeticRules rules, int64_t deciding) {
    return rules.logic_gives_operand ? deciding : truth(rules, deciding);
}

// Overflow wraps around, so the sums are done without a sign.
static int64_t binary_result(ArithmeticRules rules, Operator op, int64_t a, int64_t b) {
    switch (op) {
    case OP_MULTIPLY: return (int64_t)((uint64_t)a * (uint64_t)b);
    case OP_POWER: return power((uint64_t)a, b);
    case OP_ADD: return (int64_t)((uint64_t)a + (uint64_t)b);
    case OP_SUBTRACT: return (int64_t)((uint64_t)a - (uint64_t)b);
    case OP_SHIFT_LEFT: return b > 63 ? 0 : (int64_t)((uint64_t)a << b);
    case OP_SHIFT_RIGHT: return a >> MIN(b, 63);
    case OP_SHIFT_UNSIGNED: return b > 63 ? 0 : (int64_t)(as_unsigned(rules, a) >> b);
    case OP_MINIMUM: return MIN(a, b);
    case OP_MAXIMUM: return MAX(a, b);
    case OP_LESS: return truth(rules, a < b);
    case OP_GREATER: return truth(rules, a > b);
    case OP_LESS_EQUAL: return truth(rules, a <= b);
    case OP_GREATER_EQUAL: return truth(rules, a >= b);
    case OP_EQUAL: return truth(rules, a == b);
    case OP_NOT_EQUAL: return truth(rules, a != b);
    case OP_AND: return a & b;
    case OP_XOR:
    case OP_WORD_XOR: return a ^ b;
    case OP_OR: return a | b;
    case OP_LOGICAL_AND: return logical(rules, a ? b : a);
    case OP_LOGICAL_OR: return logical(rules, a ? a : b);
    default: return divide(rules, op, a, b);
    }
}

int64_t apply_prefix(ArithmeticRules rules, Operator op, int64_t value) {
    return wrap_value(rules, prefix_result(rules, op, wrap_value(rules, value)));
}

// A digit at a time, so that no product overflows.
int64_t cycles_in_time(int64_t digits, uint32_t places, int64_t clock) {
    int64_t half_cycles = 0;
    for (; places; places--, digits /= 10)
        half_cycles = (half_cycles + digits % 10 * 2 * clock) / 10;
    return digits * clock + (half_cycles + 1) / 2;
}

const char *apply_binary(ArithmeticRules rules, Operator op, int64_t *a, int64_t b) {
    if (op >= OP_MILLISECONDS && op <= OP_NANOSECONDS) {
        if (*a < 0 || *a > INT32_MAX)
            return "a time must be from 0 to 2147483647";
        *a = cycles_in_time(*a, unit_places(op), b);
        return NULL;
    }
    b = wrap_value(rules, b);
    if ((op == OP_DIVIDE || op == OP_MODULO) && b == 0)
        return "division by zero";
    if (is_shift(op) && b < 0)
        return "a shift count cannot be negative";
    if (op == OP_POWER && b < 0)
        return "an exponent cannot be negative";
    *a = wrap_value(rules, binary_result(rules, op, wrap_value(rules, *a), b));
    return NULL;
}
