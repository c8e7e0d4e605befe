// Layout in an object. A section without an address floats: it is an area for the linker to place,
// and counts its addresses from 0 in a space of its own.
#ifndef TRIAS_ASM_LAYOUT_AREA_H
#define TRIAS_ASM_LAYOUT_AREA_H

#include "asm/layout/section.h"

// Where a module's code goes until it says otherwise.
void enter_default_area(Layout *layout);
// For the section that has just been added.
void float_section(Layout *layout, Section *section, SectionUse *use);
// Before `org` moves $. False, with an error, if it cannot.
bool prepare_origin(Layout *layout);
// False, with an error, if an object has no way to do what the directive asks.
bool suits_object(Layout *layout, Directive directive);

static inline bool is_in_area(const Layout *layout) {
    return is_floating(current_section(layout)->start.space);
}

#endif
