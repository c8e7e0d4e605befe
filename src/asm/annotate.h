// What listings show beyond lines and bytes: the program's symbols, and the parts of each line.
// With these in the program, no writer needs to read source text.
#ifndef TRIAS_ASM_ANNOTATE_H
#define TRIAS_ASM_ANNOTATE_H

#include "asm/value/name.h"
#include "program/program.h"
#include "syntax/scanner.h"

void list_symbols(Program *program, const Names *names);
// The mentions must have been resolved.
void mark_lines(Program *program, const Language *language);

#endif
