// Conditional assembly.
#ifndef TRIAS_ASM_EXPAND_CONDITION_H
#define TRIAS_ASM_EXPAND_CONDITION_H

#include "asm/state.h"

void open_conditional(Assembler *as);
// One that takes neither branch: it lies in a skipped branch, or its first line is in error.
void open_dead_conditional(Assembler *as);
// else, elseif or endif
void continue_conditional(Assembler *as);
// "else:" is a label, and the branch that it was meant to begin would be lost.
void check_label_in_conditional(Assembler *as);
// Whether no branch of the innermost conditional has been taken yet.
bool is_seeking_branch(const Assembler *as);

#endif
