// A shortcut past the lexer and the parser, for operands as plain as "a", "0FFh", "(ix+2)" and
// "base + 2*size", which most are. It leaves in the statement exactly what they would have left.
#ifndef TRIAS_SYNTAX_PLAIN_H
#define TRIAS_SYNTAX_PLAIN_H

#include "syntax/scanner.h"

// Takes operands from the cursor on, for as long as they are plain. True if that leaves none, and
// the statement has been ended.
bool take_plain_operands(Scanner *scanner);

#endif
