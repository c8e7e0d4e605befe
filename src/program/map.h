// The memory map: where each part of a program runs, where it lies in the raw binary, and how full
// it is. It needs no line records. Writers show any area in the same way, so a new kind of area is
// a row of `area_kinds`, and a function in map.c that adds them.
#ifndef TRIAS_PROGRAM_MAP_H
#define TRIAS_PROGRAM_MAP_H

#include "program/program.h"

typedef enum {
    AREA_BANK,
    AREA_PAGE, // of a device, which has no place of its own in the stream
    AREA_RANGE,
    AREA_OVERLAY,
    AREA_PADDING,
    AREA_RESERVED,
    AREA_VIRTUAL,
    AREA_SECTION,
    AREA_RESERVING_SECTION,
    AREA_SHARE, // what a module adds to a section
    AREA_RESERVING_SHARE,
    AREA_LOOSE_SHARE, // what it emits outside the sections
} AreaKind;

typedef struct {
    const char *name;
    bool has_address;  // it runs somewhere
    bool is_stored;    // it has a place in the binary
    bool has_padding;  // it is known how much of it only makes room
    bool is_holder;    // it lies around other areas, whatever they leave free
    bool is_scattered; // only the first of its addresses is known
} AreaKindInfo;

extern const AreaKindInfo area_kinds[];

typedef struct {
    AreaKind kind;
    Location start; // where it runs, if it has an address
    uint32_t size;
    uint32_t offset;  // in the raw binary, if it is stored
    uint32_t used;    // less than `size` only in a holder
    uint32_t padding; // how much of `used` only makes room, as `ds` with no value does
    uint32_t room;    // how much it may use; 0 if there is no limit
    uint32_t cut;     // how much of it lies beyond the ends of the binary, being only reserved
    const char *name; // of a section, or of a module's file
    uint16_t section;
    uint8_t depth; // how many areas it is listed under
} Area;

typedef VECTOR(Area) Areas;

typedef struct {
    Areas areas;    // a bank is followed by what it holds, a section by its shares
    Ranges windows; // by bank: the addresses at which it runs, from the lowest to the highest
} Map;

// How many addresses it is known to take, from its start.
static inline uint32_t area_span(const Area *area) {
    return area_kinds[area->kind].is_scattered ? 0 : area->size;
}

Map map_program(const Program *program);
// The bank that holds a location, or NO_BANK. The address just after its last byte counts as its
// own.
uint16_t holding_bank(const Map *map, Location location);
void map_free(Map *map);

#endif
