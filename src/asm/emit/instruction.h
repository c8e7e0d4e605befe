// Assembling an instruction.
#ifndef TRIAS_ASM_EMIT_INSTRUCTION_H
#define TRIAS_ASM_EMIT_INSTRUCTION_H

#include "asm/emit/match.h"

// The current statement, whose operation is a mnemonic.
void assemble_instruction(Assembler *as);
// Emits `code` with a value for each of its slots.
void emit_code(Assembler *as, Code code, const Expr values[MAX_VALUES], bool is_chosen_length);

#endif
