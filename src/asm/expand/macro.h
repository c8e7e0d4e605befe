// Defining and calling macros, and the names that are local to one.
#ifndef TRIAS_ASM_EXPAND_MACRO_H
#define TRIAS_ASM_EXPAND_MACRO_H

#include "asm/expand/expander.h"
#include "asm/read/frame.h"

typedef struct {
    Text name;
    Text fallback; // its `start` is NULL if the argument must be given
} Parameter;

typedef struct Macro {
    const Name *name;  // in full
    bool has_namesake; // in another scope
    Place place;
    Body body;
    const Parameter *parameters;
    size_t parameter_count;
    const struct Structure *structure; // if the name is a struct's; there is then no body
} Macro;

void define_macro(Expander *expander);
// Gives the macro the full `name`. Outside that scope it answers to the bare `word` too, unless
// that is a global macro's name.
void set_macro(Expander *expander, Word *word, Name *name, Macro *macro);
// The macro or struct that an operation means here, found as a label would be. NULL if none.
const Macro *macro_named(Expander *expander, Word *word);
// Notes that the statement's operation is this macro or struct.
void mention_call(Expander *expander, const Macro *macro);
void call_macro(Expander *expander, const Macro *macro);
// exitm
void exit_expansion(Expander *expander);
void declare_locals(Expander *expander);
void open_proc(Expander *expander);
void close_proc(Expander *expander);

#endif
