// Values in an object that the linker has to fill in.
#ifndef TRIAS_ASM_EMIT_RELOCATION_H
#define TRIAS_ASM_EMIT_RELOCATION_H

#include "asm/emit/patch.h"

// Leaves the hole to the linker, or reports why it cannot. False if its bytes are known already.
bool relocate(Patches *patches, const Hole *hole, Place place, Result result);

// Whether the distance from code in this space to the target is the same wherever they are put.
static inline bool moves_along(Space space, Result target) {
    return target.relation.base == space_base(space) && !target.relation.part;
}

#endif
