// What code does with an address: whether it reads there, jumps there, or picks from a table there.
//
// The address is an instruction's operand, or the one that a call pushes. It is followed through
// the meanings of the next few instructions, into calls and both ways at a branch. This finds the
// usual idioms however they are spelt, and proves nothing.
#ifndef TRIAS_TOOLS_TRACE_H
#define TRIAS_TOOLS_TRACE_H

#include "tools/survey.h"

typedef enum {
    USE_MEMORY = 1 << 0,        // ld a,(hl)
    USE_ARRAY = 1 << 1,         // add hl,de, and then the same
    USE_CODE = 1 << 2,          // jp (hl)
    USE_JUMP_ROW = 1 << 3,      // add hl,de, and then the same
    USE_VECTOR = 1 << 4,        // the word there is jumped to
    USE_JUMP_TABLE = 1 << 5,    // a word further on is
    USE_POINTER_TABLE = 1 << 6, // a word further on is an address of data
} Use;

typedef struct {
    uint32_t uses;
    uint32_t skipped; // the least constant that is added before a jump there; 0 if there is none
    bool skips_vary;  // there is more than one
} Trace;

// There must be an instruction at the address.
Trace trace_address(const Survey *survey, uint32_t address);

#endif
