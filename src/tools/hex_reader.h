// Reads an Intel HEX file back into an image.
#ifndef TRIAS_TOOLS_HEX_READER_H
#define TRIAS_TOOLS_HEX_READER_H

#include "asm/program.h"
#include "source/diagnostic.h"

bool looks_like_hex(Text bytes);
// Fills the program's image and entry. Each bad record is reported with its line.
void read_hex(File *file, uint32_t address_limit, Program *program, Diagnostics *diagnostics);

#endif
