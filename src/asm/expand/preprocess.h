// z88dk's ways to define a name for a while, which may make it text or a symbol.
#ifndef TRIAS_ASM_EXPAND_PREPROCESS_H
#define TRIAS_ASM_EXPAND_PREPROCESS_H

#include "asm/expand/expander.h"

// "define a,b" makes symbols of value 1. "#define" makes text, unless that is a constant.
void define_symbols_or_text(Expander *expander);
// defl, whose text may hold the name's earlier text.
void assign_text(Expander *expander);
// undefine and #undef
void forget_names(Expander *expander);

#endif
