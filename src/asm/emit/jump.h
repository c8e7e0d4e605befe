// jq: a relative jump where one exists and reaches, and an absolute one otherwise. Every jq starts
// short, and one that proves too short stays long, so the passes must come to an end.
#ifndef TRIAS_ASM_EMIT_JUMP_H
#define TRIAS_ASM_EMIT_JUMP_H

#include "asm/value/bind.h"

typedef struct Jump {
    const Deferred *target;
    size_t number; // among all the pass's jq
    int64_t address;
    uint32_t stretch;
    Cpu cpu;
    int64_t slack; // how much further it could reach
    bool is_forward, moves_with_code;
} Jump;

void emit_shortest_jump(Assembler *as);
// Lengthens the jumps that do not reach, and asks for another pass if there are any.
void check_jumps(Assembler *as);

#endif
