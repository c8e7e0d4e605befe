// Other assemblers' words for sections.
#ifndef TRIAS_ASM_LAYOUT_SEGMENT_H
#define TRIAS_ASM_LAYOUT_SEGMENT_H

#include "asm/layout/layout.h"

// The section in which the dialect starts a module, if it has one.
void open_first_section(Layout *layout);
// MACRO-80's cseg and dseg
void open_segment(Layout *layout);
void open_common(Layout *layout);
// sdas's .area; .bndry; and .even and .odd
void open_area(Layout *layout);
void align_in_area(Layout *layout);
void align_to_parity(Layout *layout);

#endif
