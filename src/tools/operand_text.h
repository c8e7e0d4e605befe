// The values of an instruction as its author wrote them, ready to be spelt in another syntax.
#ifndef TRIAS_TOOLS_OPERAND_TEXT_H
#define TRIAS_TOOLS_OPERAND_TEXT_H

#include "asm/emit/match.h"

// One text for each slot: without the brackets that mean memory, and without an index register.
void written_values(const Assembler *as, Written written, const Match *match,
                    Text values[MAX_VALUES]);

#endif
