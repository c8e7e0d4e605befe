// Where code lives: the address at which it runs, and which of the things that may be at that
// address it belongs to. Symbols, records, branches and the image all say it in this way.
#ifndef TRIAS_PROGRAM_LOCATION_H
#define TRIAS_PROGRAM_LOCATION_H

#include <stdbool.h>
#include <stdint.h>

enum {
    NO_BANK = UINT16_MAX,
    NO_OVERLAY = 0,
    LAST_OVERLAY = INT16_MAX, // shared by all that follow, which can then not be told apart
    // In an object, the overlays from here on are floating spaces: bases that the linker places.
    FIRST_FLOATING,
    NO_BASE = 0,
};

// A bank is any memory that the machine switches in, be it a cartridge's bank or a page of RAM. An
// overlay is code that the program itself puts at its addresses: a `phase` block, or what follows
// an `org` in a stream. Sections and modules only decide where code goes, and need no part here.
typedef struct {
    uint16_t bank, overlay;
} Space;

typedef struct {
    uint32_t address;
    Space space;
} Location;

static const Space main_space = {NO_BANK, NO_OVERLAY};

static inline bool is_same_space(Space a, Space b) {
    return a.bank == b.bank && a.overlay == b.overlay;
}

static inline bool is_floating(Space space) {
    return space.overlay >= FIRST_FLOATING;
}

static inline uint16_t space_base(Space space) {
    return is_floating(space) ? space.overlay : NO_BASE;
}

static inline Space base_space(uint16_t base) {
    return (Space){NO_BANK, base};
}

// Where a plain number points, for code in this space.
static inline Space fixed_space(Space space) {
    return is_floating(space) ? main_space : space;
}

static inline bool is_same_location(Location a, Location b) {
    return a.address == b.address && is_same_space(a.space, b.space);
}

static inline Location location_after(Location location, uint32_t size) {
    return (Location){location.address + size, location.space};
}

// For bytes that run where they are stored, in a program without banks.
static inline Location plain_location(uint32_t address) {
    return (Location){address, main_space};
}

#endif
