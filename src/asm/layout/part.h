// z88dk's layout. Sections lie in the order in which they are first named. One that has an `org`
// begins a part, and each part is a file of its own, so parts may share addresses. In the one
// image, such a part lies behind the others, and is an overlay.
#ifndef TRIAS_ASM_LAYOUT_PART_H
#define TRIAS_ASM_LAYOUT_PART_H

#include "asm/layout/layout.h"

typedef struct {
    size_t first, end; // sections
    Range addresses, positions;
    bool is_stored;
} FilePart;

typedef VECTOR(FilePart) Parts;

// `org`, which places the whole section wherever it stands. With -1 the part follows the last.
void begin_part(Layout *layout);
// `align`, which places the section if the module has put nothing in it yet.
void align_in_part(Layout *layout);
// `phase` and `dephase`, which need not pair.
void change_phase(Layout *layout);
// Takes the place of place_sections. The list lasts as long as the pass.
Parts place_parts(Layout *layout);
// Adds them to the program's files, once their bytes are final.
void add_part_files(Layout *layout, Parts parts, uint8_t fill);

#endif
