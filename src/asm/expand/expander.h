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

// z88dk's defvars or defgroup.
typedef struct {
    Directive directive; // DIRECTIVE_NONE outside one
    Place opened;
    bool has_brace, is_chained;
    int64_t next, chain_end; // "defvars -1" goes on from the latter
} Numbering;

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
    Numbering numbering;
} Expander;

void expander_start(Expander *expander, Definitions *definitions, const ExpansionRules *rules);
void expander_free(Expander *expander);

#endif
