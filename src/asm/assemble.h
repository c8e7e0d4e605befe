// The assembler as its callers see it: runs passes over the sources until the layout settles.
#ifndef TRIAS_ASM_ASSEMBLE_H
#define TRIAS_ASM_ASSEMBLE_H

#include "asm/settings.h"
#include "program/program.h"

typedef struct Assembler Assembler;

// Returns the last pass. The settings and the files must outlive it.
Assembler *assemble(const Settings *settings, FileSet *files);
// It is good if the diagnostics hold no error.
const Program *assembled_program(const Assembler *as);
Diagnostics *assembly_diagnostics(Assembler *as);
// If the default dialect failed, adds a note on the assembler whose signs the source shows.
void suggest_dialects(Assembler *failed);
void assembler_free(Assembler *as);

#endif
