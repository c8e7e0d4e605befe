// jq: a relative jump where one exists and reaches, and an absolute one otherwise. Every jq starts
// short, and one that proves too short stays long, so the passes must come to an end.
#ifndef TRIAS_ASM_EMIT_JUMP_H
#define TRIAS_ASM_EMIT_JUMP_H

#include "asm/emit/instruction.h"
#include "asm/value/bind.h"

typedef struct {
    const Deferred *target;
    size_t number; // among all the pass's jq
    int64_t address;
    Space space;
    uint32_t stretch;
    Cpu cpu;
    int64_t slack; // how much further it could reach
    bool is_forward, moves_with_code;
} Jump;

typedef VECTOR(bool) LongJumps; // for each jq in turn; it lasts from pass to pass

typedef struct {
    Pass *pass;
    const Position *position;
    Scopes *scopes;
    Values *values;
    Encoder *encoder;

    LongJumps *long_jumps;
    VECTOR(Jump) list; // those that are still short
    size_t jump_count;
} Jumps;

void jumps_start(Jumps *jumps, Encoder *encoder, LongJumps *long_jumps);
void jumps_free(Jumps *jumps);

void emit_shortest_jump(Jumps *jumps);
// Lengthens the jumps that do not reach, and asks for another pass if there are any.
void check_jumps(Jumps *jumps);

#endif
