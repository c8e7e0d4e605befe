// Where the next byte goes. The layout moves it, and the other stages only read it.
#ifndef TRIAS_ASM_PASS_POSITION_H
#define TRIAS_ASM_PASS_POSITION_H

#include "program/location.h"

typedef struct {
    int64_t address; // $
    Space space;
    uint16_t section;
    // Changes wherever a byte more before would not move all that follows by one.
    uint32_t stretch : 31;
    bool is_virtual : 1;
} Position;

static inline Location location_of(const Position *position) {
    return (Location){(uint32_t)position->address, position->space};
}

// What $ is counted from.
static inline uint16_t position_base(const Position *position) {
    return position->is_virtual ? NO_BASE : space_base(position->space);
}

#endif
