// Text defines: names that are replaced by text before a line is parsed. pasmo's "local" outside a
// macro is built on them.
#ifndef TRIAS_ASM_READ_TEXT_DEFINE_H
#define TRIAS_ASM_READ_TEXT_DEFINE_H

#include "asm/state.h"

typedef struct Define {
    Text body; // followed by an LF
    const Text *parameters;
    size_t parameter_count;
    bool is_being_replaced; // a define does not apply to its own text
} Define;

// What a name meant before a "local" in a proc. A NULL name marks the start of the proc.
typedef struct Shadowed {
    Word *name;
    Define *define;
} Shadowed;

void add_define(Assembler *as);
void continue_define(Assembler *as);
void remove_define(Assembler *as);
// NULL takes the name's define away.
void set_define(Assembler *as, Word *name, Define *define);
Define *new_define(Assembler *as, Text body);
// Appends the current line, with the defines now in force replaced from the statement at `column`
// on. It stops short if that passes a limit. False if the line is to stay as it is.
bool replace_defines(Assembler *as, uint32_t column, Buffer *out);

#endif
