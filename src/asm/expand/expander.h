// The state of the directives that make lines or skip them: macros, repeats, conditions and
// structs.
#ifndef TRIAS_ASM_EXPAND_EXPANDER_H
#define TRIAS_ASM_EXPAND_EXPANDER_H

#include "asm/value/define.h"

// What a name meant before a "local" in a proc. A NULL name marks the start of the proc.
typedef struct {
    Word *name;
    struct Define *define;
} Shadowed;

typedef struct {
    Pass *pass;
    Program *program;
    const Position *position;
    Reader *reader;
    Scopes *scopes;
    StringCoder *coder;
    Values *values;
    Guesses *guesses;
    Definitions *definitions;

    const ExpansionRules *rules;
    VECTOR(Word *) macro_words; // all that have been given a macro
    uint32_t local_count;
    VECTOR(Shadowed) proc_locals;
    struct Structure *structure; // being defined
} Expander;

void expander_start(Expander *expander, Definitions *definitions, const ExpansionRules *rules);
void expander_free(Expander *expander);

#endif
