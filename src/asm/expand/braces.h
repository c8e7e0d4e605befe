// The values of a struct, which braces may group and carry over several lines.
#ifndef TRIAS_ASM_EXPAND_BRACES_H
#define TRIAS_ASM_EXPAND_BRACES_H

#include "asm/read/reader.h"

// While the statement's text has a brace open, joins the next statement to it. False after an
// error.
bool gather_braces(Reader *reader);
// Removes a value or a group from `list`, and the comma after it. Beside a group that is optional.
Text take_value(const Language *language, Text *list);
Text without_braces(Text text);

#endif
