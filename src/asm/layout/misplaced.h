// Watches for bytes that do not go where the source seems to want them: past the end of a bank,
// after a gap that a stream closes up, or into a virtual block.
#ifndef TRIAS_ASM_LAYOUT_MISPLACED_H
#define TRIAS_ASM_LAYOUT_MISPLACED_H

#include "asm/layout/layout.h"

// `size` bytes at offset `start` of the current bank do not fit. False if they are not even a
// continuation of what is in it.
bool note_overflow(Layout *layout, int64_t start, int64_t size);
// After `org` has moved the counter.
void note_origin(Layout *layout);
// Before a value is emitted after a gap or in a virtual block.
void note_value(Layout *layout);
// Before `org` or `endvirtual` ends a piece of a virtual block.
void note_virtual_piece(Layout *layout);
// Reports what is known only at the end of the pass.
void report_misplaced(Layout *layout);
// Before `size` bytes go into a section that has a limit.
void note_section_overflow(Layout *layout, int64_t size);
void report_overwrite(Layout *layout, Place place, uint32_t address);

#endif
