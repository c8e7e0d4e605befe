// One module, for a linker to place. A value may then be counted from a base that only the linker
// knows: the start of an area, or an extern. Each base is a floating space (location.h), whose
// addresses count from 0. That of an area is FIRST_FLOATING plus the index of its section.
#ifndef TRIAS_PROGRAM_OBJECT_H
#define TRIAS_PROGRAM_OBJECT_H

#include "base/memory.h"
#include "program/symbol.h"

enum {
    AREA_LIMIT = 256,
    FIRST_EXTERN = FIRST_FLOATING + AREA_LIMIT,
    EXTERN_LIMIT = UINT16_MAX + 1 - FIRST_EXTERN,
    // In the image the areas lie beyond every address, one after another.
    FIRST_AREA_POSITION = 1 << 24,
    AREA_SIZE_LIMIT = 1 << 16,
};

typedef enum {
    FIELD_WORD,
    FIELD_LOW,
    FIELD_HIGH,
    FIELD_BYTE,     // the whole value, which the linker checks
    FIELD_DISTANCE, // of a relative jump
} FieldKind;

// Bytes that the linker fills in, with a base plus `offset`.
typedef struct {
    uint32_t index; // into the image's bytes
    int32_t offset;
    uint16_t base; // NO_BASE only for the distance to a fixed address
    uint8_t kind;
} Relocation;

typedef struct {
    VECTOR(const char *) externs; // by base, from FIRST_EXTERN
    VECTOR(const Symbol *) publics;
    VECTOR(Relocation) relocations; // by index, once they are sorted
} Object;

static inline uint32_t area_position(uint16_t base) {
    return FIRST_AREA_POSITION + (uint32_t)(base - FIRST_FLOATING) * AREA_SIZE_LIMIT;
}

// The area that a position of the image lies in, or NO_BASE.
static inline uint16_t base_at_position(uint32_t position) {
    return position < FIRST_AREA_POSITION
               ? NO_BASE
               : (uint16_t)(FIRST_FLOATING + (position - FIRST_AREA_POSITION) / AREA_SIZE_LIMIT);
}

static inline uint32_t relocation_size(const Relocation *relocation) {
    return relocation->kind == FIELD_WORD ? 2 : 1;
}

void sort_relocations(Object *object);
// The one that starts at this byte of the image, or NULL.
const Relocation *relocation_at(const Object *object, uint32_t index);
void object_free(Object *object);

#endif
