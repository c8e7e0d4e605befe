// What sizeof gives for a label: the bytes up to the next label that is not local to it, or to the
// end of its file or macro, or to where the address or the module changes. The statements are
// watched from outside, and only in a program that asks.
#ifndef TRIAS_ASM_VALUE_EXTENT_H
#define TRIAS_ASM_VALUE_EXTENT_H

#include "asm/value/define.h"

typedef struct {
    const Name *label;
    int64_t start;
    size_t level;
} Extent;

typedef struct {
    Definitions *definitions;

    VECTOR(Extent) open;
    int64_t reach; // the bytes that all statements have taken
    // Before the statement in hand:
    int64_t address;
    size_t level, emitted, label_count;
    bool is_skipped;
} Extents;

void extents_before_statement(Extents *extents, uint32_t column);
void extents_after_statement(Extents *extents);
void extents_finish(Extents *extents);
// Gives sizeof(name), unless it has a value already or nothing asks.
void define_size(Definitions *definitions, const Name *name, int64_t size);

#endif
