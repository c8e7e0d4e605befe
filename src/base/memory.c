#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for madvise, where there is one
#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>

static void *checked(void *memory) {
    if (!memory) {
        fputs("trias: error: out of memory\n", stderr);
        exit(1);
    }
    return memory;
}

// A large run spends a fifth of its time on page faults, and one huge page saves 511 of them.
// NULL for a size that is too small to gain, or so large that realloc does better by not copying.
static void *allocate_huge_pages(size_t size) {
#ifdef MADV_HUGEPAGE
    if (size >= HUGE_PAGE / 2 && size <= (size_t)16 * HUGE_PAGE) {
        size = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
        void *memory = checked(aligned_alloc(HUGE_PAGE, size));
        madvise(memory, size, MADV_HUGEPAGE);
        return memory;
    }
#endif
    (void)size;
    return NULL;
}

void *allocate(size_t count, size_t size) {
    void *memory = count <= SIZE_MAX / size ? allocate_huge_pages(count * size) : NULL;
    return memory ? memset(memory, 0, count * size) : checked(calloc(count ? count : 1, size));
}

void *grow(void *items, size_t *capacity, size_t wanted, size_t size) {
    size_t old_size = *capacity * size;
    *capacity = MAX(wanted, MAX(*capacity * 2, 16));
    if (*capacity > SIZE_MAX / size)
        return checked(NULL);
    void *moved = allocate_huge_pages(*capacity * size);
    if (!moved)
        return checked(realloc(items, *capacity * size));
    if (items)
        memcpy(moved, items, old_size);
    free(items);
    return moved;
}
