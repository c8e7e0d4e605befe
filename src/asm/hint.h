// When the default dialect fails, finds the dialects that would have taken the faulty line, by
// trying them. That covers every difference between dialects, with no list of them to maintain.
#ifndef TRIAS_ASM_HINT_H
#define TRIAS_ASM_HINT_H

#include "asm/state.h"

// Adds a note to the first error that another dialect does not have.
void suggest_dialects(Assembler *failed);

#endif
