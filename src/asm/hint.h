// When the default dialect fails, names the assembler whose signs (signs.h) the source shows. That
// some dialect would let a faulty line pass is no sign: the line may be a slip.
#ifndef TRIAS_ASM_HINT_H
#define TRIAS_ASM_HINT_H

#include "asm/state.h"

// Adds a note to the first error, if the signs point to another assembler.
void suggest_dialects(Assembler *failed);

#endif
