#include "asm/value/evaluate.h"

#include "asm/value/scope.h"

// Sixteen bits would cut the page from a 24-bit address.
static uint8_t width_of(const Values *values) {
    return values->rules->bits == 16 && values->pass->has_far_addresses ? 32 : values->rules->bits;
}

static int64_t wrap(const Values *values, int64_t value) {
    if (!values->rules->bits)
        return value;
    return width_of(values) == 16 ? (uint16_t)value : (int32_t)(uint32_t)value;
}

int64_t as_signed(const Values *values, int64_t value) {
    return width_of(values) == 16 && value > INT16_MAX && value <= UINT16_MAX ? value - 0x10000
                                                                              : value;
}

static uint64_t as_unsigned(const Values *values, int64_t value) {
    return width_of(values) == 32 ? (uint32_t)value : (uint64_t)value;
}

static int64_t truth(const ArithmeticRules *rules, bool condition) {
    return !condition ? 0 : rules->true_is_one ? 1 : -1;
}

static int64_t apply_prefix(const ArithmeticRules *rules, Operator op, int64_t value) {
    switch (op) {
    case OP_NEGATE: return (int64_t)(0 - (uint64_t)value);
    case OP_COMPLEMENT: return ~value;
    case OP_LOGICAL_NOT: return truth(rules, !value);
    case OP_WORD_NOT: return rules->not_is_logical ? truth(rules, !value) : ~value;
    case OP_HIGH: return value >> 8 & 0xFF;
    case OP_LOW: return value & 0xFF;
    case OP_ABSOLUTE: return value < 0 ? apply_prefix(rules, OP_NEGATE, value) : value;
    default: return value;
    }
}

static int64_t divide(const Values *values, Operator op, int64_t a, int64_t b) {
    if (!values->rules->divides_unsigned) {
        a = as_signed(values, a);
        b = as_signed(values, b);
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

static int64_t logical(const ArithmeticRules *rules, int64_t deciding) {
    return rules->logic_gives_operand ? deciding : truth(rules, deciding);
}

// Overflow wraps around, so the sums are done without a sign.
static int64_t apply_binary(const Values *values, Operator op, int64_t a, int64_t b) {
    const ArithmeticRules *rules = values->rules;
    switch (op) {
    case OP_MULTIPLY: return (int64_t)((uint64_t)a * (uint64_t)b);
    case OP_POWER: return power((uint64_t)a, b);
    case OP_ADD: return (int64_t)((uint64_t)a + (uint64_t)b);
    case OP_SUBTRACT: return (int64_t)((uint64_t)a - (uint64_t)b);
    case OP_SHIFT_LEFT: return b > 63 ? 0 : (int64_t)((uint64_t)a << b);
    case OP_SHIFT_RIGHT: return a >> MIN(b, 63);
    case OP_SHIFT_UNSIGNED: return b > 63 ? 0 : (int64_t)(as_unsigned(values, a) >> b);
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
    default: return divide(values, op, a, b);
    }
}

// Leaves the result in `a`. Returns what is wrong with the operands, or NULL.
static const char *combine(const Values *values, Operator op, int64_t *a, int64_t b) {
    if (op == OP_MICROSECONDS || op == OP_MILLISECONDS) {
        int64_t per_second = op == OP_MICROSECONDS ? 1000000 : 1000;
        if (*a < 0 || *a > INT32_MAX)
            return "a time must be from 0 to 2147483647";
        *a = (*a * b + per_second / 2) / per_second;
        return NULL;
    }
    b = wrap(values, b);
    if ((op == OP_DIVIDE || op == OP_MODULO) && b == 0)
        return "division by zero";
    if (is_shift(op) && b < 0)
        return "a shift count cannot be negative";
    if (op == OP_POWER && b < 0)
        return "an exponent cannot be negative";
    *a = wrap(values, apply_binary(values, op, wrap(values, *a), b));
    return NULL;
}

static Result last_pass_value(const Term *term) {
    for (const Name *name = term->name; name; name = name->outer)
        if (name->has_value)
            return (Result){EVALUATED, .value = term->kind == TERM_BANK_OF ? name->symbol.space.bank
                                                                           : name->symbol.value};
    return (Result){WAITING, .blocker = term};
}

static Result symbol_value(Values *values, const Term *term, Line *line, Knowledge knowledge) {
    // Until the pass is over, the name's own scope may yet define it.
    Name *name = is_defined(values->names, term->name) ? term->name
                 : knowledge == USE_FINAL              ? symbol_target(values->scopes, term->name)
                                                       : NULL;
    if (name && term->kind == TERM_BANK_OF && name->state == VALUE_KNOWN) {
        name->used_pass = values->names->pass;
        if (name->symbol.space.bank != NO_BANK)
            return (Result){EVALUATED, .value = name->symbol.space.bank};
        error_at(values->pass, (Place){line, term->column}, "'%.200s' is not in a bank",
                 name->symbol.text);
        return (Result){.outcome = FAILED};
    }
    if (name && (name->state == VALUE_KNOWN || name->state == VALUE_FAILED))
        return (Result){name->state == VALUE_KNOWN ? EVALUATED : FAILED,
                        .value = name->symbol.value};
    return knowledge == USE_GUESSES ? last_pass_value(term) : (Result){WAITING, .blocker = term};
}

// Whether the symbol exists or is used, in this pass or, as a guess, in the last.
static Result symbol_property(Values *values, const Term *term, Knowledge knowledge) {
    uint8_t since =
        knowledge == USE_GUESSES ? MAX(values->names->last_full_pass, 1) : values->names->pass;
    bool holds = term->kind == TERM_USED && term->name->used_pass >= since;
    for (const Name *name = term->name; name && term->kind == TERM_EXISTS; name = name->outer)
        holds |= name->symbol.kind != SYMBOL_NONE && name->defined_pass >= since;
    return !holds && knowledge == USE_KNOWN ? (Result){WAITING, .blocker = term}
                                            : (Result){EVALUATED, .value = holds};
}

static size_t operand_count_of(const Term *term) {
    return term->kind == TERM_CHOICE   ? 3
           : term->kind == TERM_BINARY ? 2
                                       : term->kind == TERM_PREFIX;
}

// Whether the operator can do without its operand `index`, given those before it.
static bool is_needless(const Values *values, const Term *op, size_t index,
                        const int64_t *operands) {
    if (op->kind == TERM_CHOICE)
        return index == (operands[0] ? 2 : 1);
    return index == 1 && op->op == (wrap(values, operands[0]) ? OP_LOGICAL_OR : OP_LOGICAL_AND);
}

// The term, whose place on the stack is `*top`, has no value. If it lies in a side of &&, || or ?:
// that does not count, returns the last term of that side, and moves `*top` to its place.
static const Term *skip_needless(const Values *values, const Term *term, const Term *end,
                                 int64_t **top) {
    const Term *last = term;
    for (size_t above = 0; ++term < end;) {
        size_t count = operand_count_of(term);
        if (count <= above) {
            above += 1 - count;
            continue;
        }
        size_t index = count - 1 - above;
        if (index && is_needless(values, term, index, *top - index))
            return last;
        *top -= index;
        above = 0;
        last = term;
    }
    return NULL;
}

// The term's value, given its operands. `*problem` is set if an operator refuses its operands.
static Result apply_term(Values *values, const Term *term, Line *line, Knowledge knowledge,
                         const int64_t *operands, const char **problem) {
    int64_t value = operands[0];
    switch (term->kind) {
    case TERM_BINARY:
        *problem = combine(values, term->op, &value, operands[1]);
        return (Result){*problem ? FAILED : EVALUATED, .value = value};
    case TERM_PREFIX:
        return (Result){EVALUATED,
                        .value = wrap(values, apply_prefix(values->rules, term->op, value))};
    case TERM_CHOICE: return (Result){EVALUATED, .value = operands[value ? 1 : 2]};
    case TERM_FAILED: return (Result){.outcome = FAILED};
    case TERM_EXISTS:
    case TERM_USED: return symbol_property(values, term, knowledge);
    default: return symbol_value(values, term, line, knowledge);
    }
}

Result evaluate(Values *values, Expr expr, Line *line, Knowledge knowledge) {
    RESERVE(values->stack, (size_t)expr.count + 1);
    int64_t *top = values->stack.items;
    for (const Term *term = expr.terms, *end = term + expr.count; term < end; term++) {
        *++top = term->number;
        if (term->kind == TERM_NUMBER)
            continue;
        top -= operand_count_of(term);
        const char *problem = NULL;
        Result result = apply_term(values, term, line, knowledge, top, &problem);
        *top = result.value;
        if (result.outcome == EVALUATED)
            continue;
        Place place = {line, term->column};
        if ((term = skip_needless(values, term, end, &top))) {
            *top = 0;
            continue;
        }
        if (problem && knowledge != USE_GUESSES)
            error_at(values->pass, place, "%s", problem);
        return result;
    }
    return (Result){EVALUATED, .value = *top};
}
