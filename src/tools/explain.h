// --explain: what an instruction is, in every syntax and on every CPU.
#ifndef TRIAS_TOOLS_EXPLAIN_H
#define TRIAS_TOOLS_EXPLAIN_H

#include "asm/assemble.h"

// Assembles nothing, so that `explain` has a place to parse in. Free it with assembler_free.
Assembler *explain_start(Settings *settings, FileSet *files);

typedef struct {
    const char *text;           // an instruction, a bare mnemonic, a data book's heading, or bytes
    Cpu cpu;                    // that reads bytes; CPU_NONE for all
    uint32_t clocks[CPU_COUNT]; // 0 is the CPU's own, or none
} Question;

// Errors go to the assembler's diagnostics.
void explain(Assembler *as, FileSet *files, const Question *question, Buffer *out);

#endif
