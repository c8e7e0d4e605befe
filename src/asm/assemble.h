// Runs passes over the sources until the layout settles.
#ifndef TRIAS_ASM_ASSEMBLE_H
#define TRIAS_ASM_ASSEMBLE_H

#include "asm/state.h"

// Returns the last pass. Its `program` is good if its `diagnostics` hold no error.
// The settings and the files must outlive it.
Assembler *assemble(const Settings *settings, FileSet *files);
void assembler_free(Assembler *as);

#endif
