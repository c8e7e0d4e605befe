// The parser's actions. The lexer has already added each atom's term, so these add the operators
// behind them and cut the terms into operands.
#ifndef TRIAS_SYNTAX_PHRASE_H
#define TRIAS_SYNTAX_PHRASE_H

#include "syntax/scanner.h"

Phrase phrase_binary(Scanner *scanner, Phrase left, Phrase sign, Phrase right);
Phrase phrase_prefix(Scanner *scanner, Phrase sign, Phrase operand);
Phrase phrase_choice(Scanner *scanner, Phrase condition, Phrase last);
// `close` says how it is wrapped.
Phrase phrase_group(Phrase open, Phrase inner, Phrase close);
Phrase phrase_indexed(Scanner *scanner, Phrase offset, Phrase index);
Phrase phrase_paged(Scanner *scanner, Phrase open, Phrase page, Phrase address, Phrase close);
// The arguments after `first` may be NULL.
Phrase phrase_call(Scanner *scanner, Phrase function, Phrase first, const Phrase *second,
                   const Phrase *third, Phrase close);

static inline void phrase_operand(Scanner *scanner, Phrase phrase) {
    Statement *statement = &scanner->statement;
    uint32_t count = (uint32_t)statement->terms.count - phrase.first;
    PUSH(statement->operands,
         (Operand){phrase.first, count, phrase.start, phrase.end, phrase.wrap});
}

void phrase_missing_operand(Scanner *scanner);
// Explains why the current token cannot come here.
void phrase_unexpected(Scanner *scanner, bool wanted_value);

#endif
