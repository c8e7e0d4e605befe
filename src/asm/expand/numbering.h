// z88dk's blocks in braces: defvars gives names to offsets, and defgroup to consecutive numbers.
#ifndef TRIAS_ASM_EXPAND_NUMBERING_H
#define TRIAS_ASM_EXPAND_NUMBERING_H

#include "asm/expand/expander.h"

void open_numbering(Expander *expander);
// Takes the statement at `column` of an open block. False if it is to be executed as usual, as a
// conditional is.
bool continue_numbering(Expander *expander, uint32_t column);

#endif
