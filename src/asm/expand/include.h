// Bringing files into a pass: the sources that the user names, include and incbin.
#ifndef TRIAS_ASM_EXPAND_INCLUDE_H
#define TRIAS_ASM_EXPAND_INCLUDE_H

#include "asm/state.h"

// Starts on a source named on the command line.
void read_source(Assembler *as, const char *path);
void include_source(Assembler *as);
void include_library(Assembler *as);
void include_binary(Assembler *as);
// Removes a file name, bare or in quotes or < >, from the start of `list`. Empty after an error.
Text take_file_name(Assembler *as, Text *list);

#endif
