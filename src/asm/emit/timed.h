// The timing directives: bound, cost, costof, waits and delay.
#ifndef TRIAS_ASM_EMIT_TIMED_H
#define TRIAS_ASM_EMIT_TIMED_H

#include "asm/value/guess.h"

// A `costof`, whose address may come later.
typedef struct {
    const Deferred *address;
    AddressCost cost;
} PendingCost;

typedef struct {
    Pass *pass;
    const Position *position;
    Reader *reader;
    Guesses *guesses;

    Claims claims;              // waiting for their instruction
    Place claimed;              // where they were made
    int64_t next_claim_address; // of the next instruction, unless something comes between
    uint32_t fresh_costs;       // those of `claims.costed` that no instruction has passed
    VECTOR(PendingCost) pending_costs;
    uint32_t opening_delay; // for `Claims.delay` of the next instruction
} TimedCode;

void timed_start(TimedCode *timed, Guesses *guesses);
void timed_free(TimedCode *timed);

void claim_bound(TimedCode *timed);
void claim_cost(TimedCode *timed);
void claim_address_cost(TimedCode *timed);
void claim_waits(TimedCode *timed);
// Gives the program what each `costof` says, once the pass is over.
void resolve_address_costs(TimedCode *timed);

static inline bool has_claims(const TimedCode *timed) {
    return timed->claims.has_bound || timed->claims.has_cost || timed->opening_delay;
}

// The waiting claims that belong to this instruction, which is about to be emitted; NULL if none
// do.
const Claims *take_claims(TimedCode *timed, Code code);
// Reports the claims that no instruction has taken.
void drop_claims(TimedCode *timed);
void emit_delay(TimedCode *timed);

#endif
