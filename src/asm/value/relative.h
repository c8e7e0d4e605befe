// What a value in an object is counted from. Nothing here is reached in ordinary assembly.
//
// A symbol's value is its offset from its base. Sums of bases are followed through an expression,
// so that they may cancel, and what is left must be a number, an address, or one byte of that.
// Only those who ask for it get a relative value (evaluate.h): to all others it is an error.
#ifndef TRIAS_ASM_VALUE_RELATIVE_H
#define TRIAS_ASM_VALUE_RELATIVE_H

#include "asm/value/evaluate.h"

// The value and relation of an expression that has been found to have a value.
Result relate(Values *values, Expr expr, Line *line, Knowledge knowledge);
// A number would lose its base, so these bind the term to a copy of the symbol, and of $.
void bind_relative(Values *values, Term *term, const Symbol *symbol);
void bind_floating_here(Values *values, Term *term);
// Reports that a number is needed, where there is a value with this base. Returns false.
bool refuse_relative(Values *values, Place place, uint16_t base);
// False, with an error, if $ is relative.
bool require_fixed_here(Values *values);

#endif
