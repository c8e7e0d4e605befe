// The `bank` directive.
#ifndef TRIAS_ASM_LAYOUT_BANK_H
#define TRIAS_ASM_LAYOUT_BANK_H

#include "asm/layout/layout.h"

void open_bank(Layout *layout);

#endif
