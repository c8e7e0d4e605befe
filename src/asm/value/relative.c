#include "asm/value/relative.h"

enum { MOST_BASES = 4 };

typedef struct {
    uint16_t base;
    int64_t times;
} Multiple;

// `value`, plus some multiples of bases. With a part, it is that byte of an address.
typedef struct {
    int64_t value;
    Multiple multiples[MOST_BASES];
    size_t count;
    uint8_t part, low;
    const Term *culprit; // the operator that gave what an object cannot hold
} Sum;

static bool is_number(const Sum *sum) {
    return !sum->count && !sum->culprit;
}

static bool is_address(const Sum *sum) {
    return sum->count == 1 && sum->multiples[0].times == 1;
}

static bool add_multiple(Sum *sum, Multiple more) {
    size_t i = 0;
    while (i < sum->count && sum->multiples[i].base != more.base)
        i++;
    if (i == MOST_BASES)
        return false;
    if (i == sum->count)
        sum->multiples[sum->count++] = (Multiple){more.base, 0};
    sum->multiples[i].times += more.times;
    int64_t times = sum->multiples[i].times;
    if (!times)
        sum->multiples[i] = sum->multiples[--sum->count];
    return llabs(times) <= UINT16_MAX;
}

// Adds the bases of `more`, so many times.
static bool add_bases(Sum *sum, const Sum *more, int64_t times) {
    bool is_held = !more->count || (!more->part && times >= -UINT16_MAX && times <= UINT16_MAX);
    for (const Multiple *each = more->multiples; is_held && each < more->multiples + more->count;
         each++)
        is_held = add_multiple(sum, (Multiple){each->base, each->times * times});
    return is_held;
}

// A byte is its own low byte, and has no high one.
static bool take_part(Sum *result, const Sum *address, Part part) {
    *result = address->part && part == PART_HIGH ? (Sum){0} : *address;
    if (!address->part) {
        result->part = (uint8_t)part;
        result->low = (uint8_t)address->value;
        result->value = part == PART_LOW ? result->low : address->value >> 8 & UINT8_MAX;
    }
    return is_address(address);
}

static bool keep(Sum *result, const Sum *same) {
    *result = *same;
    return true;
}

static bool relate_prefix(Sum *result, Operator op, const Sum *a) {
    switch (op) {
    case OP_PLUS: return keep(result, a);
    case OP_NEGATE: return add_bases(result, a, -1);
    case OP_LOW: return take_part(result, a, PART_LOW);
    case OP_HIGH: return take_part(result, a, PART_HIGH);
    default: return false;
    }
}

static bool relate_to_number(Sum *result, Operator op, const Sum *a, int64_t number) {
    switch (op) {
    case OP_ADD:
    case OP_SUBTRACT: return number ? add_bases(result, a, 1) : keep(result, a);
    case OP_MULTIPLY: return add_bases(result, a, number);
    case OP_AND:
        return number == UINT16_MAX ? keep(result, a)
                                    : number == UINT8_MAX && take_part(result, a, PART_LOW);
    case OP_MODULO: return number == 256 && take_part(result, a, PART_LOW);
    case OP_DIVIDE: return number == 256 && take_part(result, a, PART_HIGH);
    case OP_SHIFT_RIGHT:
    case OP_SHIFT_UNSIGNED: return number == 8 && take_part(result, a, PART_HIGH);
    default: return false;
    }
}

static bool relate_binary(Sum *result, Operator op, const Sum *a, const Sum *b) {
    if (is_number(b))
        return relate_to_number(result, op, a, b->value);
    if (is_number(a) && (op == OP_ADD || op == OP_MULTIPLY || op == OP_AND))
        return relate_to_number(result, op, b, a->value);
    if (op != OP_ADD && op != OP_SUBTRACT && !is_comparison(op))
        return false;
    return add_bases(result, a, 1) && add_bases(result, b, op == OP_ADD ? 1 : -1) &&
           !(is_comparison(op) && result->count);
}

// An offset may be negative where its address is not, so it keeps its sign in 16-bit arithmetic.
static int64_t offset_after(const Values *values, const Term *term, const Sum *operands) {
    ArithmeticRules rules = arithmetic_of(values);
    int64_t value = operands[0].value;
    if (term->kind == TERM_PREFIX)
        return apply_prefix(rules, term->op, value);
    int64_t other = operands[1].value;
    if (is_comparison(term->op) && operands[0].count) {
        apply_binary(rules, OP_SUBTRACT, &value, other);
        value = signed_value(rules, value);
        other = rules.bits = 0;
    }
    apply_binary(rules, term->op, &value, other);
    return value;
}

// Such a division takes an address from 8000h on for a negative number.
static bool is_signed_division(ArithmeticRules rules, Operator op) {
    return (op == OP_DIVIDE || op == OP_MODULO) && rules.bits == 16 && !rules.divides_unsigned;
}

static Sum apply_operator_term(const Values *values, const Term *term, const Sum *operands) {
    const Sum *last = &operands[operand_count_of(term) - 1];
    if (operands[0].culprit)
        return operands[0];
    if (term->kind == TERM_CHOICE)
        return is_number(operands) ? operands[operands[0].value ? 1 : 2] : (Sum){.culprit = term};
    Sum result = {.value = offset_after(values, term, operands)};
    if (is_number(operands) &&
        (is_number(last) || is_decided_by(arithmetic_of(values), term->op, operands[0].value)))
        return result;
    if (last->culprit)
        return *last;
    if (is_signed_division(arithmetic_of(values), term->op))
        return (Sum){.culprit = term};
    bool is_held = term->kind == TERM_PREFIX ? relate_prefix(&result, term->op, operands)
                                             : relate_binary(&result, term->op, operands, last);
    return is_held ? result : (Sum){.culprit = term};
}

// One with no value lies in a side that does not count, or the expression would have none.
static Sum sum_of_leaf(Values *values, const Term *term, Line *line, Knowledge knowledge) {
    Result result = leaf_value(values, term, line, knowledge);
    Relation relation = result.relation;
    return (Sum){result.outcome == EVALUATED ? result.value : 0,
                 {{relation.base, 1}},
                 relation.base != NO_BASE,
                 relation.part,
                 .low = relation.low};
}

Result relate(Values *values, Expr expr, Line *line, Knowledge knowledge) {
    Sum *stack = allocate((size_t)expr.count + 1, sizeof *stack), *top = stack;
    for (const Term *term = expr.terms; term < expr.terms + expr.count; term++) {
        top = top + 1 - operand_count_of(term);
        *top = operand_count_of(term) ? apply_operator_term(values, term, top)
                                      : sum_of_leaf(values, term, line, knowledge);
    }
    Sum sum = *top;
    free(stack);
    if (is_number(&sum))
        return (Result){EVALUATED, .value = sum.value};
    if (is_address(&sum))
        return (Result){EVALUATED, {sum.multiples[0].base, sum.part, sum.low}, .value = sum.value};
    if (knowledge != USE_GUESSES)
        error_at(values->pass, (Place){line, sum.culprit ? sum.culprit->column : expr.column},
                 "an object cannot hold this: the linker only adds a number to one address, and "
                 "takes the low or the high byte of that");
    return (Result){.outcome = FAILED};
}

void bind_relative(Values *values, Term *term, const Symbol *symbol) {
    term->kind = TERM_SYMBOL;
    term->name = arena_copy(&values->pass->arena,
                            &(Name){*symbol, .defined_pass = values->names->pass}, sizeof(Name));
}

void bind_floating_here(Values *values, Term *term) {
    const Position *here = values->position;
    bind_relative(values, term,
                  &(Symbol){.text = word_intern(values->pass->words, text_of("$"))->text,
                            .value = here->address,
                            .space = here->space,
                            .relation.base = position_base(here),
                            .kind = SYMBOL_VARIABLE});
}

bool refuse_relative(Values *values, Place place, uint16_t base) {
    const Object *object = &values->program->object;
    size_t number = (size_t)(base - FIRST_EXTERN);
    if (number < object->externs.count)
        return error_at(values->pass, place,
                        "this depends on '%.200s', which only the linker knows",
                        object->externs.items[number]);
    return error_at(values->pass, place, "this depends on where the linker puts the code");
}

bool require_fixed_here(Values *values) {
    uint16_t base = position_base(values->position);
    return !base || refuse_relative(values, operation_place(values->pass), base);
}
