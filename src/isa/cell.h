// What a CPU remembers, as the meanings in table.txt name it.
#ifndef TRIAS_ISA_CELL_H
#define TRIAS_ISA_CELL_H

// The halves of a pair are neighbours, the high one first. Only the eZ80 has the pairs' upper
// bytes, which come before them in the same order.
typedef enum {
    CELL_BCU,
    CELL_DEU,
    CELL_HLU,
    CELL_IXU,
    CELL_IYU,
    CELL_OTHER_BCU,
    CELL_OTHER_DEU,
    CELL_OTHER_HLU,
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
    CELL_BIT_5,   // K on the 8085
    CELL_LONG_SP, // of ADL mode. A proof follows that of its own mode, as CELL_SP.
    CELL_WZ,
    CELL_I,
    CELL_R, // its low seven bits count opcode fetches
    CELL_R_TOP,
    CELL_INTERRUPTS,
    CELL_MODE, // of interrupts; their mask on the 8085
    CELL_ADL,
    CELL_MB,
    CELL_I_HIGH,
    CELL_XP,
    CELL_YP,
    CELL_ZP,
    ALL_CELLS
} Cell;

// What an instruction's address can reach.
typedef enum {
    REACH_64K,
    REACH_MB_PAGE, // the 64 KiB that the eZ80's MB register names
    REACH_ALL,
} Reach;

#endif
