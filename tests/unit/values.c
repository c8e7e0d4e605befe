// What the timing knows of a number, against plain arithmetic on numbers that it may be.
#include "support.h"
#include "timing/value.h"

enum { TRIALS = 20000, STEPS = 14, SYMBOL = 100 };

typedef struct {
    Value value;
    int64_t number;
} Sample;

// Most often near where things wrap.
static uint32_t some_number(uint64_t *seed) {
    static const uint32_t edges[] = {0, 0, 0x80, 0x100, 0x8000, 0x10000, 0x800000};
    uint32_t choice = next_random(seed) % 10, noise = next_random(seed);
    return (choice < COUNT_OF(edges) ? edges[choice] + noise % 5 - 2 : noise) % LONG_CIRCLE;
}

static uint32_t some_circle(uint64_t *seed) {
    return (uint32_t)BYTE_CIRCLE << next_random(seed) % 3 * 8;
}

static Arc some_arc(uint64_t *seed, uint32_t circle) {
    uint32_t start = some_number(seed) % circle;
    return (Arc){start, some_number(seed) % (circle + 1), circle};
}

static bool holds(Sample sample, uint32_t symbol) {
    const Value *value = &sample.value;
    uint32_t whole = (symbol + value->offset) % LONG_CIRCLE, word = whole % WORD_CIRCLE;
    if (!may_be(value, (int32_t)sample.number))
        return false;
    switch (value->tie) {
    case TIE_LONG: return sample.number - value->bias == whole;
    case TIE_UPPER: return sample.number - value->bias == whole / WORD_CIRCLE;
    case TIE_WORD: return sample.number - value->bias == word;
    case TIE_LOW: return sample.number - value->bias == word % 256;
    case TIE_HIGH: return sample.number - value->bias == word / 256;
    case TIE_EITHER: return !sample.number == !word;
    default: return !is_test(value) || sample.number == arc_has(test_arc(value, true), symbol);
    }
}

static Sample constant_sample(int64_t number) {
    return (Sample){constant_value((int32_t)number), number};
}

static Sample combined(StepKind kind, Sample left, Sample right) {
    return (Sample){operate(kind, &left.value, &right.value),
                    apply_operator(kind, left.number, right.number)};
}

static Sample as_byte(Sample sample) {
    bool is_byte = sample.value.least >= 0 && sample.value.most <= UINT8_MAX;
    return is_byte ? sample : combined(STEP_AND, sample, constant_sample(UINT8_MAX));
}

// As meanings do it: only bytes are joined or multiplied, and a bit has a constant number.
static Sample some_result(uint64_t *seed, Sample a, Sample b) {
    StepKind kind = (StepKind)(STEP_ADD + next_random(seed) % (STEP_EVEN - STEP_ADD + 1));
    if (kind == STEP_EXTEND)
        return combined(kind, as_byte(a), combined(STEP_AND, b, constant_sample(UINT16_MAX)));
    if ((kind == STEP_SHIFT_LEFT || kind == STEP_SHIFT_RIGHT) && next_random(seed) % 4 == 0)
        return combined(kind, as_byte(a), combined(STEP_AND, b, constant_sample(7)));
    if (kind == STEP_SHIFT_LEFT)
        return combined(kind, as_byte(a), constant_sample(next_random(seed) % 9));
    if (kind == STEP_SHIFT_RIGHT || kind == STEP_BIT)
        return combined(kind, a, constant_sample(next_random(seed) % 24));
    if (kind == STEP_JOIN || kind == STEP_MULTIPLY || kind == STEP_EVEN)
        return combined(kind, as_byte(a), as_byte(b));
    if (next_random(seed) % 2)
        b = constant_sample(some_number(seed) % some_circle(seed));
    return next_random(seed) % 4 ? combined(kind, a, b) : combined(kind, b, a);
}

START_TEST(a_value_holds_what_arithmetic_gives) {
    for (uint64_t trial = 1; trial <= TRIALS; trial++) {
        uint64_t seed = trial;
        uint32_t number = some_number(&seed), symbol = SYMBOL | (trial % 2 ? loop_symbol : 0);
        Sample samples[STEPS] = {{symbol_value(symbol, TIE_LONG), number},
                                 {symbol_value(symbol, TIE_UPPER), number / WORD_CIRCLE},
                                 {symbol_value(symbol, TIE_WORD), number % WORD_CIRCLE},
                                 {symbol_value(symbol, TIE_LOW), number % 256},
                                 {symbol_value(symbol, TIE_HIGH), number / 256 % 256}};
        for (uint32_t i = 5; i < STEPS; i++) {
            Sample a = samples[next_random(&seed) % i], b = samples[next_random(&seed) % i],
                   next = some_result(&seed, a, b);
            Arc arc = some_arc(&seed, some_circle(&seed));
            bool is_right = holds(next, number);
            if (next_random(&seed) % 2)
                is_right &=
                    narrow_value(&next.value, arc_has(arc, number) ? arc : arc_outside(arc));
            if (next_random(&seed) % 8 == 0)
                next.value = either_value(&b.value, &next.value);
            if (!is_right || !holds(next, number))
                ck_abort_msg("trial %d, step %u", (int)trial, i);
            samples[i] = next;
        }
    }
}
END_TEST

static int64_t steps_one_by_one(uint32_t start, int32_t step, Arc goal) {
    for (uint32_t steps = 0; steps < goal.circle; steps++)
        if (arc_has(goal, start + steps * (uint32_t)step))
            return steps;
    return never;
}

START_TEST(arcs_hold_what_their_numbers_give) {
    uint64_t seed = 1;
    for (int trial = 0; trial < TRIALS; trial++) {
        Arc a = some_arc(&seed, BYTE_CIRCLE), b = some_arc(&seed, BYTE_CIRCLE);
        uint32_t number = some_number(&seed);
        bool is_on_a = arc_has(a, number), is_on_b = arc_has(b, number),
             is_right = (!is_on_a && !is_on_b) || arc_has(arc_around(a, b), number);
        if (is_on_a && is_on_b)
            is_right &= arcs_meet(a, b) && arc_has(arc_within(a, b), number);
        int32_t step = (int32_t)((some_number(&seed) + 128) % 256) - 128;
        if (is_on_a && step) {
            Span span = steps_to_arc(a, step, b);
            int64_t steps = steps_one_by_one(number, step, b);
            is_right &= span.least <= steps && steps <= span.most;
        }
        Arc words = some_arc(&seed, trial % 2 ? WORD_CIRCLE : LONG_CIRCLE);
        if (arc_has(words, number))
            is_right &= arc_has(low_bits(words, BYTE_CIRCLE), number) &&
                        arc_has(top_bytes(words), number >> (words.circle == LONG_CIRCLE ? 16 : 8));
        if (!is_right)
            ck_abort_msg("trial %d", trial);
    }
}
END_TEST

TCase *value_tests(void) {
    TCase *group = tcase_create("values");
    tcase_add_test(group, a_value_holds_what_arithmetic_gives);
    tcase_add_test(group, arcs_hold_what_their_numbers_give);
    return group;
}
