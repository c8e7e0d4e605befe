// The statements that give a symbol its value.
#ifndef TRIAS_ASM_VALUE_DEFINE_H
#define TRIAS_ASM_VALUE_DEFINE_H

#include "asm/state.h"

// Gives the statement's label the current address, and returns its full name.
Name *define_label(Assembler *as);
// equ
void define_constant(Assembler *as);
// = and its kin
void define_variable(Assembler *as);
// Sjasm's map and #, which number variables from a counter of their own.
void set_map_address(Assembler *as);
void restore_map_address(Assembler *as);
void define_map_field(Assembler *as);
// Defines the statement's label as having no value, so that one error does not breed more.
void define_as_failed(Assembler *as);
void define_number(Assembler *as, Name *name, SymbolKind kind, int64_t value);
// For the statement's label, which has no colon.
void note_bare_label(Assembler *as, const Name *name);
// Of labels that nothing refers to.
void warn_of_idle_labels(Assembler *as);

#endif
