// The `end` directive.
#ifndef TRIAS_ASM_EXPAND_END_H
#define TRIAS_ASM_EXPAND_END_H

#include "asm/expand/include.h"

void end_source(Includes *includes);

#endif
