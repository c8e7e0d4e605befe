// The directives that emit data.
#ifndef TRIAS_ASM_EMIT_DATA_H
#define TRIAS_ASM_EMIT_DATA_H

#include "asm/state.h"

void emit_byte_data(Assembler *as);
void emit_words(Assembler *as);
void emit_triples(Assembler *as);
void emit_double_words(Assembler *as);
// dz and dc
void emit_zero_ended(Assembler *as);
void emit_bit_ended(Assembler *as);
// ds, TASM's .fill, and tniASM's rb and rw
void emit_space(Assembler *as);
void emit_fill(Assembler *as);
void reserve_space(Assembler *as);
void add_to_charmap(Assembler *as);

#endif
