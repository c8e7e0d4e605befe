// Final values, once the pass has seen every definition.
#ifndef TRIAS_ASM_VALUE_RESOLVE_H
#define TRIAS_ASM_VALUE_RESOLVE_H

#include "asm/value/bind.h"

// False if there is no value; the reason has been reported.
bool final_value(Assembler *as, const Deferred *deferred, int64_t *value);
// Gives every constant that waited on a later symbol its value.
void resolve_pending_symbols(Assembler *as);

#endif
