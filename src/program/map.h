// The memory map: where each part of a program runs, where it lies in the raw binary, and how full
// it is. It needs no line records. Writers show any area in the same way, so a new kind of area is
// a row of `area_kinds`, and a function in map.c that adds them.
#ifndef TRIAS_PROGRAM_MAP_H
#define TRIAS_PROGRAM_MAP_H

#include "program/program.h"

typedef enum {
    AREA_BANK,
    AREA_RANGE,
    AREA_OVERLAY,
    AREA_PADDING,
    AREA_RESERVED,
    AREA_VIRTUAL
} AreaKind;

typedef struct {
    const char *name;
    bool has_address; // it runs somewhere
    bool is_stored;   // it has a place in the binary
    bool is_holder;   // its size is a limit, and other areas fill it
} AreaKindInfo;

extern const AreaKindInfo area_kinds[];

typedef struct {
    AreaKind kind;
    Location start; // where it runs, if it has an address
    uint32_t size;
    uint32_t offset;  // in the raw binary, if it is stored
    uint32_t used;    // less than `size` only in a holder
    uint32_t padding; // how much of `used` only makes room, as `ds` with no value does
    uint8_t depth;    // how many holders it lies in
} Area;

typedef struct {
    VECTOR(Area) areas; // each holder is followed by what it holds
    VECTOR(Range)
    windows; // by bank: the addresses at which it runs, from the lowest to the highest
} Map;

Map map_program(const Program *program);
// The bank that holds a location, or NO_BANK. The address just after its last byte counts as its
// own.
uint16_t holding_bank(const Map *map, Location location);
void map_free(Map *map);

#endif
