// What an `expect` leaves for a run to check: an expression in postfix order, in which all but
// registers and memory has become numbers.
#ifndef TRIAS_PROGRAM_EXPECTATION_H
#define TRIAS_PROGRAM_EXPECTATION_H

#include "base/operator.h"
#include "isa/register.h"
#include "source/line.h"

typedef enum {
    EXPECT_NUMBER,
    EXPECT_REGISTER,
    EXPECT_PEEK,
    EXPECT_PREFIX,
    EXPECT_BINARY,
    EXPECT_CHOICE, // ?:
} ExpectStepKind;

// The parts of an expression that may not count.
typedef enum {
    SIDE_NONE,
    SIDE_RIGHT, // of && or ||
    SIDE_THEN,
    SIDE_ELSE,
} Side;

typedef struct {
    ExpectStepKind kind;
    uint32_t column;
    union {
        int64_t number;
        Register reg;
        Operator op;
        uint8_t size; // of a peek
    };
    Side side;            // that begins with this step
    uint32_t side_length; // in steps; a right side's operator comes next
} ExpectationStep;

typedef struct {
    uint32_t record; // of the instruction before which it is checked
    Place place;
    Text text; // the user's, or else the expression as written
    ArithmeticRules rules;
    ExpectationStep *steps;
    size_t step_count;
    int64_t *stack; // room to work in
} Expectation;

#endif
