// The words that can stand as an operand: registers and conditions.
#ifndef TRIAS_ISA_REGISTER_H
#define TRIAS_ISA_REGISTER_H

#include "base/text.h"

typedef enum {
    REG_NONE,
    REG_A,
    REG_F,
    REG_B,
    REG_C,
    REG_D,
    REG_E,
    REG_H,
    REG_L,
    REG_IXH,
    REG_IXL,
    REG_IYH,
    REG_IYL,
    REG_AF,
    REG_BC,
    REG_DE,
    REG_HL,
    REG_IX,
    REG_IY,
    REG_SP,
    REG_AF_ALTERNATE,
    REG_I,
    REG_R,
    // Intel's; its `m` is also the condition "minus".
    REG_M,
    REG_PSW,
    // Conditions, besides `c` and `m`.
    REG_NZ,
    REG_Z,
    REG_NC,
    REG_PO,
    REG_PE,
    REG_P,
    // The KC160's.
    REG_XIX,
    REG_YIY,
    REG_AHL,
    REG_XP,
    REG_YP,
    REG_ZP,
    REG_PP,
    REG_DEHL,
    REG_X,
    REG_XY,
    REG_MB, // the eZ80's
    REG_COUNT
} Register;

// One bit each, so that they make sets.
typedef enum {
    REGISTER_SINGLE = 1 << 0, // a to l, and f
    REGISTER_INDEX_HALF = 1 << 1,
    REGISTER_PAIR = 1 << 2,       // bc, de, hl
    REGISTER_WITH_FLAGS = 1 << 3, // af
    REGISTER_INDEX = 1 << 4,
    REGISTER_STACK = 1 << 5,
    REGISTER_SPECIAL = 1 << 6, // af', i, r
    REGISTER_INTEL = 1 << 7,
    REGISTER_CONDITION = 1 << 8,
    REGISTER_KC160 = 1 << 9,
    REGISTER_EZ80 = 1 << 10,
} RegisterKind;

typedef struct {
    char name[5];
    uint16_t kind;
    uint8_t size;        // in bytes
    uint8_t high, low;   // the halves of a pair
    uint8_t reserved_in; // the syntaxes in which it wins over a symbol of the same name
} RegisterInfo;

extern const RegisterInfo registers[REG_COUNT];

// Also knows other assemblers' names for the index halves. REG_NONE if there is none of that name.
Register register_named(Text name);

static inline bool register_is_single(Register reg) {
    return registers[reg].kind == REGISTER_SINGLE;
}

static inline bool register_is_index_half(Register reg) {
    return registers[reg].kind == REGISTER_INDEX_HALF;
}

static inline bool register_is_pair(Register reg) {
    return registers[reg].kind == REGISTER_PAIR;
}

// Whether it can hold an address.
static inline bool register_is_pointer(Register reg) {
    return registers[reg].kind & (REGISTER_PAIR | REGISTER_INDEX | REGISTER_STACK);
}

// Whether a program keeps its values in it, so that a delay may be allowed to change it.
static inline bool register_is_data(Register reg) {
    return registers[reg].kind & (REGISTER_SINGLE | REGISTER_INDEX_HALF | REGISTER_PAIR |
                                  REGISTER_WITH_FLAGS | REGISTER_INDEX);
}

// Whether it is one of the Z80's registers, which R800 syntax writes with a dot.
static inline bool register_is_plain(Register reg) {
    return register_is_data(reg) || registers[reg].kind & (REGISTER_STACK | REGISTER_SPECIAL);
}

static inline bool register_is_kc160(Register reg) {
    return registers[reg].kind == REGISTER_KC160;
}

#endif
