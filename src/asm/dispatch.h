// Hands each directive to the stage that carries it out.
#ifndef TRIAS_ASM_DISPATCH_H
#define TRIAS_ASM_DISPATCH_H

#include "asm/stages.h"

void dispatch_directive(Assembler *as, Directive directive);

#endif
