// The directives that change how the lines after them are read.
#ifndef TRIAS_ASM_EMIT_OPTION_H
#define TRIAS_ASM_EMIT_OPTION_H

#include "asm/emit/instruction.h"

// sjasmplus's opt
void set_options(Encoder *encoder);
void set_radix(Encoder *encoder);

#endif
