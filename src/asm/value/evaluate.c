#include "asm/value/evaluate.h"

#include "asm/value/symbol.h"

// Sixteen bits would cut the page from a 24-bit address.
static uint8_t width_of(const Assembler *as) {
    return as->dialect->bits == 16 && as->has_far_addresses ? 32 : as->dialect->bits;
}

static int64_t wrap(const Assembler *as, int64_t value) {
    if (!as->dialect->bits)
        return value;
    return width_of(as) == 16 ? (uint16_t)value : (int32_t)(uint32_t)value;
}

int64_t as_signed(const Assembler *as, int64_t value) {
    return width_of(as) == 16 && value > INT16_MAX && value <= UINT16_MAX ? value - 0x10000 : value;
}

static uint64_t as_unsigned(const Assembler *as, int64_t value) {
    return width_of(as) == 32 ? (uint32_t)value : (uint64_t)value;
}

static int64_t truth(const Dialect *dialect, bool condition) {
    return !condition ? 0 : dialect->true_is_one ? 1 : -1;
}

static int64_t apply_prefix(const Dialect *dialect, Operator op, int64_t value) {
    switch (op) {
    case OP_NEGATE: return (int64_t)(0 - (uint64_t)value);
    case OP_COMPLEMENT: return ~value;
    case OP_LOGICAL_NOT: return truth(dialect, !value);
    case OP_WORD_NOT: return dialect->not_is_logical ? truth(dialect, !value) : ~value;
    case OP_HIGH: return value >> 8 & 0xFF;
    case OP_LOW: return value & 0xFF;
    case OP_ABSOLUTE: return value < 0 ? apply_prefix(dialect, OP_NEGATE, value) : value;
    default: return value;
    }
}

static int64_t divide(const Assembler *as, Operator op, int64_t a, int64_t b) {
    if (!as->dialect->divides_unsigned) {
        a = as_signed(as, a);
        b = as_signed(as, b);
    }
    if (b == -1) // the one divisor that can overflow
        return op == OP_DIVIDE ? (int64_t)(0 - (uint64_t)a) : 0;
    return op == OP_DIVIDE ? a / b : a % b;
}

static int64_t power(uint64_t base, int64_t exponent) {
    uint64_t result = 1;
    for (; exponent; exponent >>= 1, base *= base)
        result *= exponent & 1 ? base : 1;
    return (int64_t)result;
}

static int64_t logical(const Dialect *dialect, int64_t deciding) {
    return dialect->logic_gives_operand ? deciding : truth(dialect, deciding);
}

// Overflow wraps around, so the sums are done without a sign.
static int64_t apply_binary(const Assembler *as, Operator op, int64_t a, int64_t b) {
    const Dialect *dialect = as->dialect;
    switch (op) {
    case OP_MULTIPLY: return (int64_t)((uint64_t)a * (uint64_t)b);
    case OP_POWER: return power((uint64_t)a, b);
    case OP_ADD: return (int64_t)((uint64_t)a + (uint64_t)b);
    case OP_SUBTRACT: return (int64_t)((uint64_t)a - (uint64_t)b);
    case OP_SHIFT_LEFT: return b > 63 ? 0 : (int64_t)((uint64_t)a << b);
    case OP_SHIFT_RIGHT: return a >> MIN(b, 63);
    case OP_SHIFT_UNSIGNED: return b > 63 ? 0 : (int64_t)(as_unsigned(as, a) >> b);
    case OP_MINIMUM: return MIN(a, b);
    case OP_MAXIMUM: return MAX(a, b);
    case OP_LESS: return truth(dialect, a < b);
    case OP_GREATER: return truth(dialect, a > b);
    case OP_LESS_EQUAL: return truth(dialect, a <= b);
    case OP_GREATER_EQUAL: return truth(dialect, a >= b);
    case OP_EQUAL: return truth(dialect, a == b);
    case OP_NOT_EQUAL: return truth(dialect, a != b);
    case OP_AND: return a & b;
    case OP_XOR:
    case OP_WORD_XOR: return a ^ b;
    case OP_OR: return a | b;
    case OP_LOGICAL_AND: return logical(dialect, a ? b : a);
    case OP_LOGICAL_OR: return logical(dialect, a ? a : b);
    default: return divide(as, op, a, b);
    }
}

// Leaves the result in `a`. Returns what is wrong with the operands, or NULL.
static const char *combine(const Assembler *as, Operator op, int64_t *a, int64_t b) {
    if (op >= OP_MICROSECONDS) {
        int64_t per_second = op == OP_MICROSECONDS ? 1000000 : 1000;
        if (*a < 0 || *a > INT32_MAX)
            return "a time must be from 0 to 2147483647";
        *a = (*a * b + per_second / 2) / per_second;
        return NULL;
    }
    b = wrap(as, b);
    if ((op == OP_DIVIDE || op == OP_MODULO) && b == 0)
        return "division by zero";
    if (is_shift(op) && b < 0)
        return "a shift count cannot be negative";
    if (op == OP_POWER && b < 0)
        return "an exponent cannot be negative";
    *a = wrap(as, apply_binary(as, op, wrap(as, *a), b));
    return NULL;
}

static Result last_pass_value(const Term *term) {
    for (const Name *name = term->name; name; name = name->outer)
        if (name->has_value)
            return (Result){EVALUATED,
                            .value = term->kind == TERM_BANK_OF ? name->bank : name->value};
    return (Result){WAITING, .blocker = term};
}

static Result symbol_value(Assembler *as, const Term *term, Line *line, Knowledge knowledge) {
    // Until the pass is over, the name's own scope may yet define it.
    Name *name = is_defined(as->names, term->name) ? term->name
                 : knowledge == USE_FINAL          ? symbol_target(as, term->name)
                                                   : NULL;
    if (name && term->kind == TERM_BANK_OF && name->state == VALUE_KNOWN) {
        name->used_pass = as->names->pass;
        if (name->bank != NO_BANK)
            return (Result){EVALUATED, .value = name->bank};
        error_at(as, (Place){line, term->column}, "'%.200s' is not in a bank", name->text);
        return (Result){.outcome = FAILED};
    }
    if (name && (name->state == VALUE_KNOWN || name->state == VALUE_FAILED))
        return (Result){name->state == VALUE_KNOWN ? EVALUATED : FAILED, .value = name->value};
    return knowledge == USE_GUESSES ? last_pass_value(term) : (Result){WAITING, .blocker = term};
}

// Whether the symbol exists or is used, in this pass or, as a guess, in the last.
static Result symbol_property(Assembler *as, const Term *term, Knowledge knowledge) {
    uint8_t since = knowledge == USE_GUESSES ? MAX(as->names->last_full_pass, 1) : as->names->pass;
    bool holds = term->kind == TERM_USED && term->name->used_pass >= since;
    for (const Name *name = term->name; name && term->kind == TERM_EXISTS; name = name->outer)
        holds |= name->kind != SYMBOL_NONE && name->defined_pass >= since;
    return !holds && knowledge == USE_KNOWN ? (Result){WAITING, .blocker = term}
                                            : (Result){EVALUATED, .value = holds};
}

Result evaluate(Assembler *as, Expr expr, Line *line, Knowledge knowledge) {
    RESERVE(as->stack, (size_t)expr.count + 1);
    int64_t *top = as->stack.items;
    for (const Term *term = expr.terms; term < expr.terms + expr.count; term++) {
        if (term->kind == TERM_NUMBER) {
            *++top = term->number;
        } else if (term->kind == TERM_BINARY) {
            top--;
            const char *problem = combine(as, term->op, top, top[1]);
            if (problem && knowledge != USE_GUESSES)
                error_at(as, (Place){line, term->column}, "%s", problem);
            if (problem)
                return (Result){.outcome = FAILED};
        } else if (term->kind == TERM_PREFIX) {
            *top = wrap(as, apply_prefix(as->dialect, term->op, *top));
        } else if (term->kind == TERM_CHOICE) {
            top -= 2;
            *top = *top ? top[1] : top[2];
        } else if (term->kind == TERM_FAILED) {
            return (Result){.outcome = FAILED};
        } else {
            Result result = term->kind >= TERM_EXISTS ? symbol_property(as, term, knowledge)
                                                      : symbol_value(as, term, line, knowledge);
            if (result.outcome != EVALUATED)
                return result;
            *++top = result.value;
        }
    }
    return (Result){EVALUATED, .value = *top};
}
