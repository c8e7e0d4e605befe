// Values that layout needs at once. If one is not known yet, the last pass's value is taken as a
// guess, and the pass stands only if every guess turns out right.
#ifndef TRIAS_ASM_VALUE_GUESS_H
#define TRIAS_ASM_VALUE_GUESS_H

#include "asm/value/bind.h"
#include "asm/value/values.h"

typedef struct {
    const Deferred *expr;
    Result result;
    bool needs_number;
} Guess;

typedef struct {
    Pass *pass;
    Values *values;

    VECTOR(Guess) list;
} Guesses;

void guesses_start(Guesses *guesses, Values *values);
void guesses_free(Guesses *guesses);

// False, with a value of 0, if there is not even a guess.
bool layout_value(Guesses *guesses, Expr expr, int64_t *value);
// The same, for one who can take a relative value.
Result layout_relative(Guesses *guesses, Expr expr);
// The same as layout_value, but a value outside the range is an error about `what`.
bool layout_value_in(Guesses *guesses, Expr expr, const char *what, Span range, int64_t *value);
// The same as layout_value, for a part of the current line that has not been parsed.
bool layout_value_of_text(Guesses *guesses, Text text, int64_t *value);
void check_guesses(Guesses *guesses);

#endif
