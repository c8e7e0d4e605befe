// The timing directives: bound, cost and delay.
#ifndef TRIAS_ASM_EMIT_TIMED_H
#define TRIAS_ASM_EMIT_TIMED_H

#include "asm/state.h"

void claim_bound(Assembler *as);
void claim_cost(Assembler *as);
// The waiting claims that belong to this instruction, which is about to be emitted; NULL if none
// do.
const Claims *take_claims(Assembler *as, Code code);
// Reports the claims that no instruction has taken.
void drop_claims(Assembler *as);
void emit_delay(Assembler *as);

#endif
