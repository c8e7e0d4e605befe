// Cuts the text of a macro call into arguments.
#ifndef TRIAS_ASM_EXPAND_ARGUMENT_H
#define TRIAS_ASM_EXPAND_ARGUMENT_H

#include "asm/state.h"

// Removes the first argument from `list`, which lies in the current line, and returns its text.
// What has to be made anew for it, such as the digits of %value, goes in `arena`.
Text take_argument(Assembler *as, Text *list, Arena *arena);

#endif
