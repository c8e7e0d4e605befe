// Data written as runs of digits, with no expressions: sjasmplus's "hex 01FF" and "dg ..##..##".
#ifndef TRIAS_ASM_EMIT_DIGITS_H
#define TRIAS_ASM_EMIT_DIGITS_H

#include "asm/emit/data.h"

void emit_hex_digits(DataWriter *data);
void emit_pixels(DataWriter *data);

#endif
