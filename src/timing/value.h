// What is known about a byte: a constant, or how it follows from the bytes that a loop or routine
// started with. That is just enough to see a counter being stepped and tested.
#ifndef TRIAS_TIMING_VALUE_H
#define TRIAS_TIMING_VALUE_H

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    BYTE_UNKNOWN,
    BYTE_CONSTANT, // `offset`
    BYTE_INPUT,    // input `cell`, plus `offset`
    BYTE_HIGH,     // the high half of the input word (cell, low_cell) plus `offset`
    BYTE_EITHER,   // the two halves of that word, ORed
} ByteKind;

typedef struct {
    uint8_t kind, cell, low_cell;
    bool is_test; // this is not that byte, but flags whose Z says whether it is zero
    uint16_t offset;
} Byte;

typedef struct {
    Byte high, low;
} Word;

static inline Byte byte_constant(int64_t value) {
    return (Byte){.kind = BYTE_CONSTANT, .offset = (uint8_t)value};
}

static inline Byte byte_input(uint8_t cell) {
    return (Byte){.kind = BYTE_INPUT, .cell = cell};
}

static inline bool byte_is_constant(Byte byte) {
    return byte.kind == BYTE_CONSTANT && !byte.is_test;
}

static inline bool byte_equal(Byte a, Byte b) {
    return a.kind == b.kind && a.cell == b.cell && a.low_cell == b.low_cell &&
           a.is_test == b.is_test && a.offset == b.offset;
}

Byte byte_add(Byte byte, int64_t amount);
Byte byte_or(Byte a, Byte b);
Byte byte_test(Byte byte);
Word word_add(Word word, int64_t amount);
// What the byte is, given what its inputs are.
Byte byte_given(Byte byte, const Byte *inputs);

#endif
