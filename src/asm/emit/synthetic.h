// z88dk's synthetic instructions: other spellings of one instruction, such as "cmp b", and forms
// that are several, such as "ld a,(hl+)". Those that call its library are left out.
#ifndef TRIAS_ASM_EMIT_SYNTHETIC_H
#define TRIAS_ASM_EMIT_SYNTHETIC_H

#include "asm/value/define.h"

// If the statement at `column` is one, defines its label and starts to read what it stands for.
bool expand_synthetic(Reader *reader, Definitions *definitions, uint32_t column);

#endif
