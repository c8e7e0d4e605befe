// z88dk reads a module once, and before it is linked. So where a directive needs a value at once,
// $ and labels count from the start of the module's share of their section, unless they are in a
// phase. And in a condition, a name that has no value yet is 0.
#ifndef TRIAS_ASM_EXPAND_EARLY_VALUE_H
#define TRIAS_ASM_EXPAND_EARLY_VALUE_H

#include "asm/expand/expander.h"
#include "asm/layout/layout.h"

// Puts those values into the statement, if its directive is of that kind.
void fix_early_values(Expander *expander, const Layout *layout);
// assert VALUE[,MESSAGE]
void assert_early(Expander *expander);

#endif
