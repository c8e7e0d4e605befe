// The operands that the lexer leaves as text: how far they run, going by the directive's row, and
// whether they seem to have swallowed a statement.
#ifndef TRIAS_SYNTAX_UNPARSED_H
#define TRIAS_SYNTAX_UNPARSED_H

#include "syntax/scanner.h"

// Records the text that follows the statement's operation, and steps past it.
void take_unparsed(Scanner *scanner);
// Whether the words at `at` read as a phrase, and not as an operation and its operands. With
// `is_expected`, one unknown word after the first may be enough.
bool is_prose(const Language *language, const char *at, bool is_expected);
// In "dw list and 255", "list" is a value.
bool is_operator_word(Text word);

#endif
