// The directive that changes how the numbers after it are read.
#ifndef TRIAS_ASM_EMIT_OPTION_H
#define TRIAS_ASM_EMIT_OPTION_H

#include "asm/emit/instruction.h"

void set_radix(Encoder *encoder);

#endif
