// Conditional assembly.
#ifndef TRIAS_ASM_EXPAND_CONDITION_H
#define TRIAS_ASM_EXPAND_CONDITION_H

#include "asm/expand/expander.h"

void open_conditional(Expander *expander);
// One that takes neither branch: it lies in a skipped branch, or its first line is in error.
void open_dead_conditional(Expander *expander);
// else, elseif or endif
void continue_conditional(Expander *expander);
// "else:" is a label, and the branch that it was meant to begin would be lost.
void check_label_in_conditional(Expander *expander);
// Whether no branch of the innermost conditional has been taken yet.
bool is_seeking_branch(const Expander *expander);

#endif
