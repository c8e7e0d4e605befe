// The CPU, clock and syntax in force, and the detection of the syntax.
//
// Until the syntax is named, each instruction narrows the set of syntaxes that the program can be
// in. The pass presumes one of them; if that drops out, it starts again with another.
#ifndef TRIAS_ASM_EMIT_TARGET_H
#define TRIAS_ASM_EMIT_TARGET_H

#include "asm/emit/match.h"

void target_start(Assembler *as);
// Ends detection, and asks for another pass if it presumed wrongly.
void finish_detection(Assembler *as);
// Like match_instruction, in whichever syntax is still possible.
bool match_and_detect(Assembler *as, Written written, Match *match);
// The syntaxes, apart from the current one, in which the instruction is right beyond doubt.
uint32_t other_matching_syntaxes(Assembler *as, Written written);
// The syntax that the current statement names, or SYNTAX_AUTO.
Syntax syntax_of_directive(const Statement *statement);

void set_syntax(Assembler *as);
void set_cpu(Assembler *as);
void set_clock(Assembler *as);

#endif
