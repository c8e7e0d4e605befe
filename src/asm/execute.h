// Carries out one statement.
#ifndef TRIAS_ASM_EXECUTE_H
#define TRIAS_ASM_EXECUTE_H

#include "asm/stages.h"

// Parses and executes the statement at `column` of the current line.
void execute_statement(Assembler *as, uint32_t column);

#endif
