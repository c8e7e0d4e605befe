// The arithmetic of expressions that have been bound.
#ifndef TRIAS_ASM_VALUE_EVALUATE_H
#define TRIAS_ASM_VALUE_EVALUATE_H

#include "asm/value/values.h"

typedef enum {
    EVALUATED,
    WAITING, // for `blocker`
    FAILED,  // the reason has been or will be reported
} Outcome;

typedef struct {
    Outcome outcome;
    Relation relation; // only in an object
    union {
        int64_t value;
        const Term *blocker;
    };
} Result;

typedef enum {
    USE_KNOWN,   // values defined so far
    USE_GUESSES, // and for the rest, those of the last pass
    USE_FINAL,   // the pass is over
} Knowledge;

// The result may be relative to something that the linker places.
Result evaluate_relative(Values *values, Expr expr, Line *line, Knowledge knowledge);
// Here that is an error.
Result evaluate(Values *values, Expr expr, Line *line, Knowledge knowledge);
// Of a term that has no operands.
Result leaf_value(Values *values, const Term *term, Line *line, Knowledge knowledge);
ArithmeticRules arithmetic_of(const Values *values);
// In a 16-bit dialect, FFFEh is also -2.
int64_t as_signed(const Values *values, int64_t value);

#endif
