// When a pass is over: where each section really belongs, and whether they all fit.
#ifndef TRIAS_ASM_LAYOUT_PLACEMENT_H
#define TRIAS_ASM_LAYOUT_PLACEMENT_H

#include "asm/layout/layout.h"

// Asks for another pass if a guess was wrong, and else reports what overflows or overlaps. The
// image must be finished.
void place_sections(Layout *layout);

#endif
