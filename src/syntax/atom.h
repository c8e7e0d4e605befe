// The lexer's actions for the smallest parts of an expression. Each adds the term for the token
// between scanner->token and scanner->cursor, or leaves an error in the statement.
#ifndef TRIAS_SYNTAX_ATOM_H
#define TRIAS_SYNTAX_ATOM_H

#include "syntax/scanner.h"

enum { DIGITS_THAT_FIT = 16 }; // in 64 bits, whatever the radix

// Of the digits at `at`, when nothing marks it.
static inline uint32_t plain_radix(const Language *language, const char *at) {
    return *at == '0' && language->literals->leading_zero_is_octal ? 8 : language->radix;
}

Term *atom_add(Scanner *scanner, TermKind kind);
// Leaves out `prefix` and `suffix` characters, and reads the rest in `radix`.
void atom_number(Scanner *scanner, size_t prefix, size_t suffix, uint32_t radix);
// A number with nothing to mark its radix.
void atom_plain_number(Scanner *scanner);
// tniASM's "1110 0100 b".
void atom_spaced_binary(Scanner *scanner, size_t prefix, size_t suffix);
// &1F and its kin, whose meaning depends on the dialect.
void atom_ampersand_number(Scanner *scanner);
// 4MHz
void atom_frequency(Scanner *scanner);
// "us(1.5)", which is decimal in every radix.
void atom_time(Scanner *scanner);
void atom_stray_fraction(Scanner *scanner);
// Of the function whose name begins here.
Operator time_unit(const char *name);
// 1b or 1f
void atom_numbered_label(Scanner *scanner);
// The token is the opening quote.
void atom_string(Scanner *scanner);
// @"-#-" or %"-#-"
void atom_bitmap(Scanner *scanner);
void atom_asmpc(Scanner *scanner);
// FFh
bool is_hex_with_suffix(Text word);
void atom_word(Scanner *scanner);
// name##
void atom_extern(Scanner *scanner);
// af', whichever tick it has.
void atom_alternate_af(Scanner *scanner);
// M80's "nul": whether the rest of the statement is empty.
void atom_nul(Scanner *scanner);
// pasmo's "defined NAME", or else an ordinary word.
void atom_defined(Scanner *scanner);
// Whether a word such as "not" or "high" is the operator here, and not a symbol of that name.
bool word_is_prefix(const Scanner *scanner);

#endif
