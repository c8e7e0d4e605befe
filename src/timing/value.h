// A number that a proof knows only in part: its range, some of its bits, and how it follows from a
// symbol. A symbol stands for 24 unknown bits, so that two values with the same one are related.
#ifndef TRIAS_TIMING_VALUE_H
#define TRIAS_TIMING_VALUE_H

#include "isa/meaning.h"
#include "timing/arc.h"

// How a value follows from the number `symbol + offset`.
typedef enum {
    TIE_NONE,
    TIE_LONG, // it is that number, plus `bias`
    TIE_WORD, // or its low word, plus `bias`
    TIE_LOW,  // or one of its bytes, plus `bias`
    TIE_HIGH,
    TIE_UPPER,
    TIE_EITHER,    // it is 0 just when the word is
    TIE_LONG_TEST, // it is 1 if the symbol is among the `bias` numbers from `offset`, and else 0
    TIE_WORD_TEST, // the same for the symbol's low word
    TIE_BYTE_TEST, // and for its low byte
    TIE_TABLE,     // no symbol: it was read from the image, which has `offset` there
} Tie;

// Beyond this a range is taken for any number. Only products come near it.
enum { LARGEST = 1 << 30 };

// The symbols of a loop's own variables have this bit.
static const uint32_t loop_symbol = 1U << 31;
// The anchor of pointers that were made from SP.
static const uint32_t stack_anchor = UINT32_MAX;

typedef struct {
    int32_t least, most;
    uint16_t zeros, ones; // the low bits that are known
    uint32_t symbol;
    int32_t bias;
    uint32_t tie : 7;
    uint32_t is_copy : 1; // it is no pointer, but was read through one with this anchor
    uint32_t offset : 24;
    // What a pointer was made from: 1 + the index of a byte of the image, stack_anchor, or 0.
    uint32_t anchor;
    // 1 + the index of the instruction that left only a few cases for what this was made from.
    uint32_t choice;
} Value;

static inline bool is_constant(const Value *value) {
    return value->least == value->most;
}

static inline Value constant_value(int32_t number) {
    return (Value){number, number, .zeros = (uint16_t)~number, .ones = (uint16_t)number};
}

static inline uint32_t pointer_anchor(const Value *value) {
    return value->is_copy ? 0 : value->anchor;
}

static inline bool points_into_stack(const Value *value) {
    return pointer_anchor(value) == stack_anchor;
}

static inline bool is_test(const Value *value) {
    return value->tie >= TIE_LONG_TEST && value->tie <= TIE_BYTE_TEST;
}

// Whether it is some of a symbol's bytes.
static inline bool is_part(const Value *value) {
    return value->tie >= TIE_LONG && value->tie <= TIE_UPPER;
}

// The circle of those bits of the symbol that the value depends on.
uint32_t tie_circle(const Value *value);
// Where its symbol lies if a part, without its bias, is from `first` to `last`.
Arc part_arc(const Value *part, int64_t first, int64_t last);

// Any number of so many bits, tied to nothing.
static inline Value unknown_value(uint32_t width) {
    if (width > 24)
        return (Value){.least = -LARGEST, .most = LARGEST};
    return (Value){.most = (1 << width) - 1, .zeros = (uint16_t)(UINT32_MAX << width)};
}

// Gives a value a new symbol, which is then the value itself.
static inline void tie_afresh(Value *value, uint32_t symbol) {
    value->symbol = symbol;
    value->tie = value->most > UINT16_MAX ? TIE_LONG : value->most > UINT8_MAX ? TIE_WORD : TIE_LOW;
    value->offset = 0;
    value->bias = 0;
}

static inline bool is_same_tie(const Value *a, const Value *b) {
    return a->symbol == b->symbol && a->tie == b->tie && a->offset == b->offset &&
           a->bias == b->bias;
}

// Whether they have the same range and known bits.
static inline bool is_same_extent(const Value *a, const Value *b) {
    return a->least == b->least && a->most == b->most && a->zeros == b->zeros && a->ones == b->ones;
}

// Whether they are the same number, known or not.
static inline bool is_same_value(const Value *a, const Value *b) {
    return (a->symbol && a->tie != TIE_EITHER && is_same_tie(a, b)) ||
           (is_constant(a) && is_constant(b) && a->least == b->least);
}

// Whether it is not constant, but has no more cases than a jump table that is followed.
static inline bool has_few_cases(const Value *value) {
    enum { FEW_BITS = 6 };
    if ((int64_t)value->most - value->least < 1 << FEW_BITS)
        return !is_constant(value);
    uint32_t open = UINT16_MAX & ~(uint32_t)(value->zeros | value->ones);
    if (value->most > UINT16_MAX || open == UINT8_MAX)
        return false;
    for (size_t i = 0; i < FEW_BITS; i++)
        open &= open - 1;
    return !open;
}

// The result must be neither operand.
void operate_into(Value *result, StepKind kind, const Value *left, const Value *right);

static inline Value operate(StepKind kind, const Value *left, const Value *right) {
    Value result;
    operate_into(&result, kind, left, right);
    return result;
}

// Part of a symbol, of which nothing else is known.
Value symbol_value(uint32_t symbol, Tie tie);
// What holds for both. The result is untied if their ties differ.
Value either_value(const Value *a, const Value *b);
// Whether the number fits what is known of the value's range and bits.
bool may_be(const Value *value, int32_t number);

// Where its symbol lies if a test has that outcome.
Arc test_arc(const Value *test, bool outcome);
// Takes in that the value's symbol lies on the arc. False if it cannot.
bool narrow_value(Value *value, Arc arc);

#endif
