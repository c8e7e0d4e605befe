// The location counter: putting bytes into the image, and the directives that move it.
#ifndef TRIAS_ASM_LAYOUT_COUNTER_H
#define TRIAS_ASM_LAYOUT_COUNTER_H

#include "asm/state.h"

// Makes room for `size` bytes at $ and steps past them. NULL if they are not to be written.
uint8_t *emit(Assembler *as, size_t size);
void emit_bytes(Assembler *as, Text bytes);
// Padding, which a listing shortens.
void emit_repeated(Assembler *as, uint8_t byte, int64_t count);
// Padding with the fill byte, where the source wants room and gives no value.
void emit_blank(Assembler *as, int64_t count);
// Steps past `count` bytes without writing them.
void reserve(Assembler *as, int64_t count);
// The operand at `index` as a fill byte, or `otherwise` if the statement has no such operand.
uint8_t fill_operand(Assembler *as, size_t index, uint8_t otherwise);

void set_origin(Assembler *as);
void set_file_origin(Assembler *as);
void align(Assembler *as);
void open_phase(Assembler *as);
void close_phase(Assembler *as);
void open_virtual(Assembler *as);
void close_virtual(Assembler *as);
void open_bank(Assembler *as);

#endif
