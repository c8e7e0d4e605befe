// The timing directives: bound, cost and delay.
#ifndef TRIAS_ASM_EMIT_TIMED_H
#define TRIAS_ASM_EMIT_TIMED_H

#include "asm/value/guess.h"

typedef struct {
    Pass *pass;
    const Position *position;
    Reader *reader;
    Guesses *guesses;

    Claims claims; // waiting for their instruction
    Place claimed; // where they were made
    int64_t claim_address,
        next_claim_address; // of the first instruction after that, and of the next
    bool has_delay;
} TimedCode;

void timed_start(TimedCode *timed, Guesses *guesses);

void claim_bound(TimedCode *timed);
void claim_cost(TimedCode *timed);
// The waiting claims that belong to this instruction, which is about to be emitted; NULL if none
// do.
const Claims *take_claims(TimedCode *timed, Code code);
// Reports the claims that no instruction has taken.
void drop_claims(TimedCode *timed);
void emit_delay(TimedCode *timed);

#endif
