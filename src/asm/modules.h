// Reads the sources: one after another as a single module, or with --link each as its own.
#ifndef TRIAS_ASM_MODULES_H
#define TRIAS_ASM_MODULES_H

#include "asm/stages.h"

// Makes a source of the -D options, and plans of the --section options.
void prepare_modules(const Settings *settings, FileSet *files, Carryover *carryover);
void read_modules(Assembler *as);
// Reports each --section that has named nothing.
void check_placements(Assembler *as);

#endif
