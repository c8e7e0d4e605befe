// Data written as runs of digits, with no expressions: sjasmplus's "hex 01FF" and "dg ..##..##".
#ifndef TRIAS_ASM_EMIT_DIGITS_H
#define TRIAS_ASM_EMIT_DIGITS_H

#include "asm/state.h"

void emit_hex_digits(Assembler *as);
void emit_pixels(Assembler *as);

#endif
