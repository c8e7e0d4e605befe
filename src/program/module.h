// The modules of a linked program, as listings and runs name them.
#ifndef TRIAS_PROGRAM_MODULE_H
#define TRIAS_PROGRAM_MODULE_H

#include "program/program.h"

// A single module is not worth a mention.
static inline bool has_modules(const Program *program) {
    return program->modules.count > 1;
}

// NULL unless the program has modules.
const Module *module_of_record(const Program *program, const LineRecord *record);
// What qualifies a module's private symbols: its file without folder and extension, made into a
// name, and a dot.
void write_qualifier(Buffer *out, const Module *module);

#endif
