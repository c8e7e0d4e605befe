// The head of a statement: whether its first word is a label or an operation. No word is reserved,
// so this is decided by the word's column and by what follows it.
#ifndef TRIAS_SYNTAX_HEAD_H
#define TRIAS_SYNTAX_HEAD_H

#include "syntax/scanner.h"

// Each looks at the word from scanner->token to scanner->cursor.

// If the word is a label, records it, steps past its colon, and returns true.
bool head_take_label(Scanner *scanner, Word *word);
// Records the operation. Returns true if its operands are to be taken as text.
bool head_take_operation(Scanner *scanner, Word *word);
// Whether the word is another label, and so begins a statement of its own.
bool head_is_second_label(const Scanner *scanner, Word *word);
// Whether the word just read is an operation, after one that needs no operand.
bool head_is_next_operation(const Scanner *scanner);

// Finds the head of the next statement, given the separator, comment or line end that ends this.
void head_end_statement(Scanner *scanner, const char *end);

#endif
