// --explain: what an instruction is, in every syntax and on every CPU.
#ifndef TRIAS_TOOLS_EXPLAIN_H
#define TRIAS_TOOLS_EXPLAIN_H

#include "asm/assemble.h"

// Assembles nothing, so that `explain` has a place to parse in. Free it with assembler_free.
Assembler *explain_start(Settings *settings, FileSet *files);
// `instruction` may be a bare mnemonic or a data book's heading. Errors go to the assembler's
// diagnostics.
void explain(Assembler *as, FileSet *files, const char *instruction, Buffer *out);

#endif
