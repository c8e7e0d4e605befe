#include "timing/value.h"

// For each tie: the circle that it looks at, and the lowest bit and the width of a part.
static const struct {
    uint32_t circle;
    uint8_t shift, width;
} ties[] = {
    [TIE_NONE] = {WORD_CIRCLE, 0, 0},      [TIE_LONG] = {LONG_CIRCLE, 0, 24},
    [TIE_WORD] = {WORD_CIRCLE, 0, 16},     [TIE_LOW] = {BYTE_CIRCLE, 0, 8},
    [TIE_HIGH] = {WORD_CIRCLE, 8, 8},      [TIE_UPPER] = {LONG_CIRCLE, 16, 8},
    [TIE_EITHER] = {WORD_CIRCLE, 0, 0},    [TIE_LONG_TEST] = {LONG_CIRCLE, 0, 0},
    [TIE_WORD_TEST] = {WORD_CIRCLE, 0, 0}, [TIE_BYTE_TEST] = {BYTE_CIRCLE, 0, 0},
    [TIE_TABLE] = {LONG_CIRCLE, 0, 0},
};

uint32_t tie_circle(const Value *value) {
    return ties[value->tie].circle;
}

static inline void set_tie(Value *result, uint32_t symbol, Tie tie, uint32_t offset, int32_t bias) {
    result->symbol = symbol;
    result->tie = tie & 0x7FU;
    result->offset = offset & (ties[tie].circle - 1) & 0xFFFFFFU;
    result->bias = bias;
}

// What is known of a value apart from its tie. It is small enough to be passed in registers.
typedef struct {
    int32_t least, most;
    uint16_t zeros, ones;
} Extent;

static const Extent any_number = {-LARGEST, LARGEST, 0, 0}, any_bit = {0, 1, UINT16_MAX - 1, 0};

static Extent extent_of(const Value *value) {
    return (Extent){value->least, value->most, value->zeros, value->ones};
}

static Extent exactly(int32_t number) {
    return (Extent){number, number, (uint16_t)~number, (uint16_t)number};
}

// With ones from its highest down.
static uint32_t smeared(uint32_t bits) {
    bits |= bits >> 1;
    bits |= bits >> 2;
    bits |= bits >> 4;
    bits |= bits >> 8;
    return bits | bits >> 16;
}

// Makes the range and the bits tell each other what they know. False if they contradict.
static inline bool settle(Extent *extent) {
    if (extent->least >= 0 && extent->most <= UINT16_MAX) {
        extent->least = MAX(extent->least, extent->ones);
        extent->most = MIN(extent->most, UINT16_MAX - extent->zeros);
    }
    uint32_t least = (uint32_t)extent->least;
    if (extent->least >= extent->most) {
        bool fits =
            extent->least == extent->most && !(least & extent->zeros) && !(~least & extent->ones);
        extent->ones = (uint16_t)least;
        extent->zeros = (uint16_t)~least;
        return fits;
    }
    uint32_t shared = ~smeared(least ^ (uint32_t)extent->most);
    extent->ones |= (uint16_t)(least & shared);
    extent->zeros |= (uint16_t)(~least & shared);
    return !(extent->zeros & extent->ones);
}

static bool narrow_to(Value *value, int32_t least, int32_t most) {
    Extent extent = {least, most, value->zeros, value->ones};
    bool is_possible = settle(&extent);
    value->least = extent.least;
    value->most = extent.most;
    value->zeros = extent.zeros;
    value->ones = extent.ones;
    return is_possible;
}

static inline Extent ranged(int64_t least, int64_t most, uint32_t zeros, uint32_t ones) {
    bool is_any = least <= -LARGEST || most >= LARGEST;
    Extent extent = {is_any ? -LARGEST : (int32_t)least, is_any ? LARGEST : (int32_t)most,
                     (uint16_t)zeros, (uint16_t)ones};
    settle(&extent);
    return extent;
}

Value symbol_value(uint32_t symbol, Tie tie) {
    Value value = unknown_value(ties[tie].width);
    set_tie(&value, symbol, tie, 0, 0);
    return value;
}

bool may_be(const Value *value, int32_t number) {
    return number >= value->least && number <= value->most && !(number & value->zeros) &&
           !(~number & value->ones);
}

// The least and the greatest sum show which carries are certain.
static inline Extent sum(Extent a, Extent b) {
    uint32_t open_a = ~(uint32_t)(a.zeros | a.ones), open_b = ~(uint32_t)(b.zeros | b.ones),
             low = (uint32_t)a.ones + b.ones,
             open = (low ^ (low + (open_a & UINT16_MAX) + (open_b & UINT16_MAX))) | open_a | open_b;
    return ranged((int64_t)a.least + b.least, (int64_t)a.most + b.most, ~low & ~open, low & ~open);
}

static Extent negated(const Value *value) {
    if (is_constant(value))
        return exactly(-value->least);
    return sum((Extent){~value->most, ~value->least, value->ones, value->zeros}, exactly(1));
}

static Extent conjunction(const Value *a, const Value *b) {
    uint32_t zeros = a->zeros | b->zeros, ones = a->ones & b->ones;
    int32_t mask = b->least;
    // Cutting a range that does not wrap keeps it whole.
    if (is_constant(b) && mask >= 0 && !(mask & (mask + 1)) && !((a->least ^ a->most) & ~mask))
        return ranged(a->least & mask, a->most & mask, zeros, ones);
    if (a->least < 0 && b->least < 0)
        return ranged(-LARGEST, LARGEST, zeros, ones);
    return ranged(0,
                  a->least < 0   ? b->most
                  : b->least < 0 ? a->most
                                 : MIN(a->most, b->most),
                  zeros, ones);
}

// OR and XOR.
static Extent mixture(bool is_or, const Value *a, const Value *b) {
    uint32_t zeros = (a->zeros & b->zeros) | (is_or ? 0U : a->ones & b->ones),
             ones = is_or ? a->ones | b->ones : (a->ones & b->zeros) | (a->zeros & b->ones);
    if (a->least < 0 || b->least < 0)
        return ranged(-LARGEST, LARGEST, zeros, ones);
    int64_t most = MIN((int64_t)a->most + b->most, smeared((uint32_t)(a->most | b->most)));
    return ranged(is_or ? MAX(a->least, b->least) : 0, most, zeros, ones);
}

static Extent product(const Value *a, const Value *b) {
    if (a->least < 0 || b->least < 0)
        return any_number;
    return ranged((int64_t)a->least * b->least, (int64_t)a->most * b->most, 0, 0);
}

static Extent shifted_left(const Value *a, int32_t count) {
    return ranged(a->least * (1LL << count), a->most * (1LL << count),
                  ~(~(uint32_t)a->zeros << count), (uint32_t)a->ones << count);
}

static Extent shifted_right(const Value *a, int32_t count) {
    if (a->most >= LARGEST)
        return any_number;
    return ranged(a->least >> count, a->most >> count, (uint32_t)a->zeros >> count,
                  (uint32_t)a->ones >> count);
}

static Extent truth(bool may_hold, bool may_fail) {
    return may_hold && may_fail ? any_bit : exactly(may_hold);
}

// A bit's number is a constant in every meaning.
static Extent extent_after(StepKind kind, const Value *a, const Value *b) {
    switch (kind) {
    case STEP_ADD: return sum(extent_of(a), extent_of(b));
    case STEP_SUBTRACT: return sum(extent_of(a), negated(b));
    case STEP_MULTIPLY: return product(a, b);
    case STEP_AND: return conjunction(a, b);
    case STEP_OR:
    case STEP_XOR: return mixture(kind == STEP_OR, a, b);
    case STEP_SHIFT_LEFT: return is_constant(b) ? shifted_left(a, b->least) : any_number;
    case STEP_SHIFT_RIGHT: return is_constant(b) ? shifted_right(a, b->least) : any_number;
    case STEP_BIT: return truth(!(a->zeros >> b->least & 1), !(a->ones >> b->least & 1));
    case STEP_JOIN:
        return ranged(a->least * 256 + b->least, a->most * 256 + b->most,
                      (uint32_t)a->zeros << 8 | (b->zeros & UINT8_MAX),
                      (uint32_t)a->ones << 8 | b->ones);
    case STEP_EXTEND:
        return ranged(a->least * WORD_CIRCLE + b->least, a->most * WORD_CIRCLE + b->most, b->zeros,
                      b->ones);
    case STEP_EQUAL:
        return truth(a->least <= b->most && b->least <= a->most && !(a->zeros & b->ones) &&
                         !(a->ones & b->zeros),
                     true);
    case STEP_LESS: return truth(a->least < b->most, a->most >= b->least);
    default: return any_bit;
    }
}

Arc test_arc(const Value *test, bool outcome) {
    Arc arc = {test->offset, (uint32_t)test->bias, tie_circle(test)};
    return outcome ? arc : arc_outside(arc);
}

Arc part_arc(const Value *part, int64_t first, int64_t last) {
    int64_t scale = 1 << ties[part->tie].shift;
    return arc_between(first * scale - part->offset, (last + 1) * scale - 1 - part->offset,
                       tie_circle(part));
}

static void tie_to_arc(Value *result, const Value *source, Arc arc) {
    Tie tie = arc.circle == BYTE_CIRCLE   ? TIE_BYTE_TEST
              : arc.circle == WORD_CIRCLE ? TIE_WORD_TEST
                                          : TIE_LONG_TEST;
    set_tie(result, source->symbol, tie, arc.start, (int32_t)arc.length);
}

// Ties the truth of `least <= value <= most`.
static void tie_test(Value *result, const Value *value, int64_t least, int64_t most) {
    if (is_test(value) && (least == 1 || most == 0))
        tie_to_arc(result, value, test_arc(value, least == 1));
    if (value->tie == TIE_EITHER && least <= 0 && most == 0)
        tie_to_arc(result, value, part_arc(value, 0, 0));
    if (is_part(value))
        tie_to_arc(result, value,
                   part_arc(value, MAX(least - value->bias, 0),
                            MIN(most - value->bias, (1 << ties[value->tie].width) - 1)));
}

static void tie_part(Value *result, StepKind kind, const Value *a, int32_t number) {
    uint32_t symbol = a->symbol, shift = ties[a->tie].shift, width = ties[a->tie].width,
             moved = a->offset + ((uint32_t)a->bias << shift);
    if (kind == STEP_ADD || kind == STEP_SUBTRACT)
        set_tie(result, symbol, a->tie, a->offset, a->bias + (kind == STEP_ADD ? number : -number));
    else if (kind == STEP_AND && number == UINT8_MAX)
        set_tie(result, symbol, shift ? a->tie : TIE_LOW, moved, 0);
    else if (kind == STEP_AND && number == UINT16_MAX && width >= 16)
        set_tie(result, symbol, TIE_WORD, moved, 0);
    else if (kind == STEP_AND && number == LONG_CIRCLE - 1 && a->tie == TIE_LONG)
        set_tie(result, symbol, TIE_LONG, moved, 0);
    else if (kind == STEP_SHIFT_RIGHT && width > 8 && (uint32_t)number == width - 8 && !a->bias)
        set_tie(result, symbol, a->tie == TIE_WORD ? TIE_HIGH : TIE_UPPER, moved, 0);
    else if (kind == STEP_BIT && a->least >= 0 && a->most >> number == 1)
        tie_test(result, a, 1 << number, LARGEST);
    else if (kind == STEP_OR && !number)
        set_tie(result, symbol, a->tie, a->offset, a->bias);
}

// `a` is the operand that is not constant, and the left one unless `is_swapped`.
static void tie_to_one(Value *result, StepKind kind, const Value *a, int32_t number,
                       bool is_swapped) {
    if (kind == STEP_EQUAL)
        tie_test(result, a, number, number);
    else if (kind == STEP_LESS)
        tie_test(result, a, is_swapped ? number + 1 : -LARGEST, is_swapped ? LARGEST : number - 1);
    else if (is_test(a) && kind == STEP_AND && number == 1)
        tie_test(result, a, 1, 1);
    else if (is_part(a) && (!is_swapped || (kind != STEP_SUBTRACT && kind != STEP_SHIFT_RIGHT)))
        tie_part(result, kind, a, number);
}

static bool are_halves(const Value *high, const Value *low) {
    return high->tie == TIE_HIGH && low->tie == TIE_LOW && high->symbol == low->symbol &&
           !high->bias && !low->bias && (high->offset & UINT8_MAX) == low->offset;
}

static bool extends(const Value *upper, const Value *word) {
    return upper->tie == TIE_UPPER && word->tie == TIE_WORD && upper->symbol == word->symbol &&
           !upper->bias && !word->bias && (upper->offset & UINT16_MAX) == word->offset;
}

static void tie_result(Value *result, StepKind kind, const Value *a, const Value *b) {
    if (a->tie == TIE_TABLE && (kind == STEP_JOIN || kind == STEP_EXTEND) && b->tie == TIE_TABLE)
        set_tie(result, 0, TIE_TABLE, (uint32_t)apply_operator(kind, a->offset, b->offset), 0);
    else if (a->tie == TIE_TABLE && is_constant(b) &&
             (kind == STEP_AND || kind == STEP_SHIFT_RIGHT))
        set_tie(result, 0, TIE_TABLE, (uint32_t)apply_operator(kind, a->offset, b->least), 0);
    else if (kind == STEP_JOIN && are_halves(a, b))
        set_tie(result, a->symbol, TIE_WORD, a->offset, 0);
    else if (kind == STEP_EXTEND && extends(a, b))
        set_tie(result, a->symbol, TIE_LONG, a->offset, 0);
    else if (kind == STEP_OR && (are_halves(a, b) || are_halves(b, a)))
        set_tie(result, a->symbol, TIE_EITHER, a->tie == TIE_HIGH ? a->offset : b->offset, 0);
    else if (is_constant(b) || is_constant(a))
        tie_to_one(result, kind, is_constant(b) ? a : b, is_constant(b) ? b->least : a->least,
                   !is_constant(b));
}

void operate_into(Value *result, StepKind kind, const Value *left, const Value *right) {
    Extent extent;
    if (is_constant(left) && is_constant(right)) {
        int64_t number = apply_operator(kind, left->least, right->least);
        extent = number > -LARGEST && number < LARGEST ? exactly((int32_t)number) : any_number;
    } else {
        extent = extent_after(kind, left, right);
    }
    bool is_truth =
        kind == STEP_BIT || kind == STEP_EQUAL || kind == STEP_LESS || kind == STEP_EVEN;
    *result = (Value){extent.least,
                      extent.most,
                      extent.zeros,
                      extent.ones,
                      .anchor = is_truth ? 0 : MAX(pointer_anchor(left), pointer_anchor(right)),
                      .choice = left->choice ? left->choice : right->choice};
    // Half of a loop's counter may be constant, and is still needed to tell the rounds apart.
    if (!is_constant(result) || (left->symbol | right->symbol) & loop_symbol)
        tie_result(result, kind, left, right);
}

Value either_value(const Value *a, const Value *b) {
    Value value = {MIN(a->least, b->least), MAX(a->most, b->most), .zeros = a->zeros & b->zeros,
                   .ones = a->ones & b->ones, .choice = a->choice == b->choice ? a->choice : 0};
    value.is_copy = a->is_copy && b->is_copy && a->anchor == b->anchor;
    value.anchor = value.is_copy ? a->anchor : MAX(pointer_anchor(a), pointer_anchor(b));
    if (is_same_tie(a, b))
        set_tie(&value, a->symbol, a->tie, a->offset, a->bias);
    return value;
}

static bool narrow_test(Value *test, Arc arc) {
    Arc own = test_arc(test, true);
    if (own.circle > arc.circle)
        return true;
    arc = low_bits(arc, own.circle);
    return narrow_to(test, MAX(test->least, !arcs_meet(arc, arc_outside(own))),
                     MIN(test->most, arcs_meet(arc, own)));
}

bool narrow_value(Value *value, Arc arc) {
    if (is_test(value))
        return narrow_test(value, arc);
    if (!is_part(value) || arc.circle < tie_circle(value))
        return true;
    arc = arc_shifted(low_bits(arc, tie_circle(value)), value->offset);
    arc = ties[value->tie].shift ? top_bytes(arc) : arc;
    int32_t circle = (int32_t)arc.circle, least = value->least - value->bias,
            most = MIN(value->most - value->bias, circle - 1);
    least = MAX(least, 0);
    if (!arc.length)
        return false;
    if (!arc_has(arc, (uint32_t)least))
        least += ((int32_t)arc.start - least) & (circle - 1);
    if (!arc_has(arc, (uint32_t)most))
        most -= (most - (int32_t)(arc.start + arc.length - 1)) & (circle - 1);
    return narrow_to(value, least + value->bias, most + value->bias);
}
