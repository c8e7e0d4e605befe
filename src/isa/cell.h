// What a CPU remembers, as the meanings in table.txt name it.
#ifndef TRIAS_ISA_CELL_H
#define TRIAS_ISA_CELL_H

// The halves of a pair are neighbours, the high one first.
typedef enum {
    CELL_B,
    CELL_C,
    CELL_D,
    CELL_E,
    CELL_H,
    CELL_L,
    CELL_IXH,
    CELL_IXL,
    CELL_IYH,
    CELL_IYL,
    CELL_OTHER_B,
    CELL_OTHER_C,
    CELL_OTHER_D,
    CELL_OTHER_E,
    CELL_OTHER_H,
    CELL_OTHER_L,
    CELL_A,
    CELL_OTHER_A,
    CELL_OTHER_F,
    CELL_SP,
    CELL_SIGN,
    CELL_ZERO,
    CELL_PARITY,
    CELL_CARRY,
    // Proofs take the rest as unknown: few branches depend on them, and they are much work.
    FOLLOWED_CELLS,
    CELL_HALF_CARRY = FOLLOWED_CELLS,
    CELL_SUBTRACT, // V on the 8085
    CELL_BIT_3,
    CELL_BIT_5, // K on the 8085
    CELL_WZ,
    CELL_I,
    CELL_R, // its low seven bits count opcode fetches
    CELL_R_TOP,
    CELL_INTERRUPTS,
    CELL_MODE, // of interrupts; their mask on the 8085
    CELL_XP,
    CELL_YP,
    CELL_ZP,
    ALL_CELLS
} Cell;

#endif
