// rept, irp, irpc and while.
#ifndef TRIAS_ASM_EXPAND_REPEAT_H
#define TRIAS_ASM_EXPAND_REPEAT_H

#include "asm/expand/expander.h"

void repeat_counted(Expander *expander);
void repeat_for_each(Expander *expander);
void repeat_while(Expander *expander);
// sjasmplus's ".4 rrca"
void repeat_statement(Expander *expander);
// Passes over the body of a repeat whose first line is in error.
void skip_body(Expander *expander);

#endif
