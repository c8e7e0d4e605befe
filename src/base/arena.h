// Memory that is handed out in order and released all at once.
#ifndef TRIAS_BASE_ARENA_H
#define TRIAS_BASE_ARENA_H

#include <stddef.h>

#include "base/text.h"

typedef struct ArenaBlock ArenaBlock;

// All zeros is an empty arena.
typedef struct {
    ArenaBlock *blocks;
    char *next;
    size_t room;
} Arena;

// Says that about `size` bytes will be asked for, so that a large arena is spared its small blocks.
void arena_expect(Arena *arena, size_t size);
// Zeroed memory, aligned for pointers and 64-bit numbers.
void *arena_allocate(Arena *arena, size_t size);
void *arena_copy(Arena *arena, const void *data, size_t size);
// The copy is followed by a NUL.
Text arena_text(Arena *arena, Text text);
// The copy is followed by an LF, so that it can be scanned like a line.
Text arena_line(Arena *arena, Text text);
// Leaves the arena empty and ready for use.
void arena_free(Arena *arena);

#define NEW(arena, Type) ((Type *)arena_allocate(arena, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count) ((Type *)arena_allocate(arena, sizeof(Type) * (count)))

#endif
