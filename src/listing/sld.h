// Source-level debugging data, as sjasmplus defines it and DeZog reads it. After a heading, each
// line is "file|line|body's file|body's line|page|value|type|data". The type is Z for the shape of
// memory, L for a symbol, T for an instruction, and K for a comment that speaks to the debugger.
#ifndef TRIAS_LISTING_SLD_H
#define TRIAS_LISTING_SLD_H

#include "program/program.h"
#include "source/diagnostic.h"

// Needs the program's records, symbols and highlights.
void write_sld(Buffer *out, const Program *program, Diagnostics *diagnostics);

#endif
