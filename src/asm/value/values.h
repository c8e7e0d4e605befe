// The state of the stage that gives expressions their values: binding (bind.h), arithmetic
// (evaluate.h), and what has to wait for the end of the pass (resolve.h, timing_call.h).
#ifndef TRIAS_ASM_VALUE_VALUES_H
#define TRIAS_ASM_VALUE_VALUES_H

#include "asm/value/link.h"
#include "asm/value/string.h"
#include "program/program.h"

// An expression set aside until its symbols are known.
typedef struct Deferred {
    Line *line;
    uint32_t column, count;
    Term terms[];
} Deferred;

struct Answers;

// Reads memory during assembly, if the program has any that can be.
typedef struct {
    void *owner;
    bool (*read)(void *owner, Expr address, size_t size, int64_t *value);
    void (*locate)(void *owner, Term *place); // binds a TERM_PLACE
} MemoryReader;

typedef struct {
    Pass *pass;
    Program *program;
    Names *names;
    const Position *position;
    Reader *reader;
    Scopes *scopes;
    Links *links;
    StringCoder *coder;

    const ArithmeticRules *rules;
    VECTOR(int64_t) stack;
    VECTOR(Name *) pending_symbols; // constants that wait for later symbols
    VECTOR(struct TimingCall) timing_calls;
    VECTOR(struct Delay) delays;
    struct Answers *answers;
    MemoryReader memory;
} Values;

void values_start(Values *values, Links *links, StringCoder *coder, Program *program,
                  const ArithmeticRules *rules, struct Answers *answers);
void values_free(Values *values);

#endif
