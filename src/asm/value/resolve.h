// Final values, once the pass has seen every definition.
#ifndef TRIAS_ASM_VALUE_RESOLVE_H
#define TRIAS_ASM_VALUE_RESOLVE_H

#include "asm/value/bind.h"
#include "asm/value/values.h"

// False if there is no value; the reason has been reported.
bool final_value(Values *values, const Deferred *deferred, int64_t *value);
// The same, for one who can take a relative value.
Result final_relative(Values *values, const Deferred *deferred);
// Gives every constant that waited on a later symbol its value.
void resolve_pending_symbols(Values *values);
// The symbol most likely to have moved since the last pass: the one defined last.
const char *moving_symbol(const Values *values, const Deferred *expr);

#endif
