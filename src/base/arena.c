#include "base/arena.h"

#include <stdint.h>
#include <string.h>

#include "base/memory.h"

// Blocks grow slowly, since every page of one is paid for; a large arena goes on in huge pages.
enum { ALIGNMENT = 8, FIRST_BLOCK = 4096, LARGE_ARENA = 1 << 20 };

struct ArenaBlock {
    ArenaBlock *previous;
    size_t total; // the size of this block and those before
    int64_t data[];
};

static void add_block(Arena *arena, size_t needed) {
    size_t total = arena->blocks ? arena->blocks->total : 0;
    size_t size = total < LARGE_ARENA ? MAX(FIRST_BLOCK, total / 32 * ALIGNMENT)
                                      : HUGE_PAGE - sizeof(ArenaBlock);
    size = MAX(size, needed);
    ArenaBlock *block = allocate(1, sizeof *block + size);
    block->previous = arena->blocks;
    block->total = total + size;
    *arena = (Arena){block, (char *)block->data, size};
}

void arena_expect(Arena *arena, size_t size) {
    if (size >= LARGE_ARENA)
        add_block(arena, HUGE_PAGE - sizeof(ArenaBlock));
}

void *arena_allocate(Arena *arena, size_t size) {
    size = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (size >= arena->room)
        add_block(arena, size);
    void *memory = arena->next;
    arena->next += size;
    arena->room -= size;
    return memory;
}

void *arena_copy(Arena *arena, const void *data, size_t size) {
    void *copy = arena_allocate(arena, size);
    return size ? memcpy(copy, data, size) : copy;
}

Text arena_text(Arena *arena, Text text) {
    char *copy = arena_allocate(arena, text.length + 1);
    if (text.length)
        memcpy(copy, text.start, text.length);
    return (Text){copy, text.length};
}

Text arena_line(Arena *arena, Text text) {
    Text copy = arena_text(arena, text);
    *(char *)text_end(copy) = '\n';
    return copy;
}

void arena_free(Arena *arena) {
    while (arena->blocks) {
        ArenaBlock *block = arena->blocks;
        arena->blocks = block->previous;
        free(block);
    }
    *arena = (Arena){0};
}
