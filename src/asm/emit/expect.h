// The `expect` directive. Its expression becomes steps for a run to work through, which wait for
// the next instruction, and for the end of the pass to give their symbols values.
#ifndef TRIAS_ASM_EMIT_EXPECT_H
#define TRIAS_ASM_EMIT_EXPECT_H

#include "asm/value/bind.h"

typedef struct {
    ExpectationStep *step;
    const Deferred *value;
} PendingStep;

typedef struct {
    Pass *pass;
    Program *program;
    Values *values;

    VECTOR(Expectation) waiting;
    Location awaited; // where their instruction must be
    VECTOR(PendingStep) pending;
} Expectations;

void expectations_start(Expectations *expectations, Values *values);
void expectations_free(Expectations *expectations);

void add_expectation(Expectations *expectations);
// Gives those that wait to the instruction that has just been recorded.
void attach_expectations(Expectations *expectations, Location instruction);
// Reports those that no instruction has taken.
void drop_expectations(Expectations *expectations);
void resolve_expectations(Expectations *expectations);

#endif
