// The errors for statements that are no instruction of the target. Each says what would be right.
#ifndef TRIAS_ASM_EMIT_MISMATCH_H
#define TRIAS_ASM_EMIT_MISMATCH_H

#include "asm/emit/match.h"
#include "asm/emit/target.h"

void report_unknown_operation(Pass *pass);
// The mnemonic exists, but not with these operands in this syntax.
void report_mismatch(Target *target, Written written);
void report_wrong_cpu(Target *target, Written written, Code code);

#endif
