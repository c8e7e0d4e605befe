// Cuts the text of a macro call into arguments.
#ifndef TRIAS_ASM_EXPAND_ARGUMENT_H
#define TRIAS_ASM_EXPAND_ARGUMENT_H

#include "asm/expand/expander.h"

// Where arguments are values, a sum becomes "+(sum)": the brackets keep it whole when it is
// multiplied, and the plus keeps them from meaning memory. $ becomes the call's address.
Text as_argument(Expander *expander, Text text, Arena *arena);
// Removes the first argument from `list`, which lies in the current line, and returns its text.
// What has to be made anew for it, such as the digits of %value, goes in `arena`.
Text take_argument(Expander *expander, Text *list, Arena *arena);
// A copy in `arena`. MAC turns all but its strings into capitals.
Text keep_argument(const Pass *pass, Text text, Arena *arena);
// Removes the brackets around a whole list, where the dialect allows them.
bool take_brackets(const Pass *pass, Text *list);

#endif
