// rept, irp, irpc and while.
#ifndef TRIAS_ASM_EXPAND_REPEAT_H
#define TRIAS_ASM_EXPAND_REPEAT_H

#include "asm/state.h"

void repeat_counted(Assembler *as);
void repeat_for_each(Assembler *as);
void repeat_while(Assembler *as);
// sjasmplus's ".4 rrca"
void repeat_statement(Assembler *as);
// Passes over the body of a repeat whose first line is in error.
void skip_body(Assembler *as);

#endif
