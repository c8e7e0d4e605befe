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
    REG_COUNT
} Register;

typedef struct {
    char name[5];
    uint8_t size;        // in bytes
    uint8_t high, low;   // the halves of a pair
    uint8_t reserved_in; // the syntaxes in which it wins over a symbol of the same name
} RegisterInfo;

extern const RegisterInfo registers[REG_COUNT];

// Also knows other assemblers' names for the index halves. REG_NONE if there is none of that name.
Register register_named(Text name);

static inline bool register_is_index_half(Register reg) {
    return reg == REG_IXH || reg == REG_IXL || reg == REG_IYH || reg == REG_IYL;
}

static inline bool register_is_kc160(Register reg) {
    return reg >= REG_XIX;
}

#endif
