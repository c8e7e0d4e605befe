// --disassemble: from an image to source that assembles back to the same bytes.
#ifndef TRIAS_TOOLS_DISASSEMBLE_H
#define TRIAS_TOOLS_DISASSEMBLE_H

#include "tools/names.h"

typedef struct {
    Cpu cpu;
    Syntax syntax;
    const uint32_t *entries; // with none, everything that can be read as code is
    size_t entry_count;
    const Ranges *data; // never code
    AddressNames *names;
} DisassemblyOptions;

void disassemble(Buffer *out, const Program *program, DisassemblyOptions options);

#endif
