// The timing directives: bound, cost and delay.
#ifndef TRIAS_ASM_EMIT_TIMED_H
#define TRIAS_ASM_EMIT_TIMED_H

#include "asm/state.h"

void claim_bound(Assembler *as);
void claim_cost(Assembler *as);
void emit_delay(Assembler *as);

#endif
