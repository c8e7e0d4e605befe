// Defining and calling macros, and the names that are local to one.
#ifndef TRIAS_ASM_EXPAND_MACRO_H
#define TRIAS_ASM_EXPAND_MACRO_H

#include "asm/frame.h"
#include "asm/state.h"

typedef struct {
    Text name;
    Text fallback; // its `start` is NULL if the argument must be given
} Parameter;

typedef struct Macro {
    Body body;
    const Parameter *parameters;
    size_t parameter_count;
    const struct Structure *structure; // if the name is a struct's; there is then no body
} Macro;

void define_macro(Assembler *as);
void set_macro(Assembler *as, Name *name, Macro *macro);
void call_macro(Assembler *as);
// exitm
void exit_expansion(Assembler *as);
void declare_locals(Assembler *as);
void open_proc(Assembler *as);
void close_proc(Assembler *as);

#endif
