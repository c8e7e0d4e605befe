#include "timing/value.h"

static const Byte unknown = {0};

Byte byte_add(Byte byte, int64_t amount) {
    if (!(uint8_t)amount)
        return byte;
    if (byte.is_test || (byte.kind != BYTE_CONSTANT && byte.kind != BYTE_INPUT))
        return unknown;
    byte.offset = (uint8_t)(byte.offset + amount);
    return byte;
}

Byte byte_test(Byte byte) {
    if (byte.is_test || byte.kind == BYTE_UNKNOWN)
        return unknown;
    byte.is_test = true;
    return byte;
}

// Whether the halves are those of one input word plus an offset, which `high` then describes.
static bool is_input_word(Word word, Byte *high) {
    if (word.high.is_test || word.low.is_test || word.low.kind != BYTE_INPUT)
        return false;
    *high = word.high;
    if (byte_equal(word.high, byte_input(word.high.cell)))
        *high = (Byte){.kind = BYTE_HIGH, .cell = word.high.cell, .low_cell = word.low.cell};
    return high->kind == BYTE_HIGH && high->low_cell == word.low.cell &&
           (uint8_t)high->offset == word.low.offset;
}

Word word_add(Word word, int64_t amount) {
    Word sum = {unknown, byte_add(word.low, amount)};
    Byte high;
    if (!(uint16_t)amount) {
        sum = word;
    } else if (byte_is_constant(word.high) && byte_is_constant(word.low)) {
        sum.high = byte_constant((word.high.offset * 256 + word.low.offset + amount) >> 8);
    } else if (is_input_word(word, &high)) {
        high.offset = (uint16_t)(high.offset + amount);
        sum.high = high.offset ? high : byte_input(high.cell);
    }
    return sum;
}

Byte byte_or(Byte a, Byte b) {
    if (byte_is_constant(a) && byte_is_constant(b))
        return byte_constant(a.offset | b.offset);
    Byte high;
    if (!is_input_word((Word){a, b}, &high) && !is_input_word((Word){b, a}, &high))
        return unknown;
    high.kind = BYTE_EITHER;
    return high;
}

Byte byte_given(Byte byte, const Byte *inputs) {
    if (byte.kind <= BYTE_CONSTANT)
        return byte;
    Byte result;
    if (byte.kind == BYTE_INPUT) {
        result = byte_add(inputs[byte.cell], byte.offset);
    } else {
        Word word = word_add((Word){inputs[byte.cell], inputs[byte.low_cell]}, byte.offset);
        result = byte.kind == BYTE_HIGH ? word.high : byte_or(word.high, word.low);
    }
    return byte.is_test ? byte_test(result) : result;
}
