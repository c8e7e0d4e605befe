// Walks a file's own text line by line, and rewrites each instruction in it. Macro bodies and
// skipped branches are thus rewritten too, and nothing is expanded.
#ifndef TRIAS_TOOLS_REWRITE_FILE_H
#define TRIAS_TOOLS_REWRITE_FILE_H

#include "asm/assemble.h"

typedef struct {
    Syntax syntax;
    bool names_syntax, names_cpu; // in directives at the top
    bool fences_includes;         // with syntax directives, where they bring in code
    Cpu cpu;
    const Dialect *dialect;
} RewriteOptions;

// `as` has assembled the file, with records. What cannot be rewritten gets a warning there.
void rewrite_file(Assembler *as, const File *file, RewriteOptions options, Buffer *out);

#endif
