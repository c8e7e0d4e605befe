// The macros of the ASxxxx family: blanks separate parameters and arguments as commas do, "^/a b/"
// is one argument, and a parameter "?name" that is given none becomes a new local label.
#ifndef TRIAS_ASM_EXPAND_ASXXXX_H
#define TRIAS_ASM_EXPAND_ASXXXX_H

#include "asm/expand/macro.h"

// Removes a parameter or an argument from the list.
Text take_spaced_item(Text *list);
// Binds the current statement's arguments. False after an error.
bool bind_spaced_arguments(Expander *expander, const Macro *macro, Frame *frame);

#endif
