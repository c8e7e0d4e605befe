#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "base/system.h"

static void *checked(void *memory) {
    if (!memory) {
        fputs("trias: error: out of memory\n", stderr);
        exit(1);
    }
    return memory;
}

// Page faults would take a fifth of a run, and one huge page saves 511 of them.
// NULL for a size that is too small to gain, or so large that realloc does better by not copying.
static void *allocate_huge_pages(size_t size) {
    bool gains = size >= HUGE_PAGE / 2 && size <= (size_t)16 * HUGE_PAGE;
    return gains ? system_allocate_huge_pages(size) : NULL;
}

void *allocate_untouched(size_t size) {
    return checked(malloc(size ? size : 1));
}

void *allocate_sparse(size_t count, size_t size) {
    return checked(calloc(count, size));
}

void *allocate(size_t count, size_t size) {
    if (count > SIZE_MAX / size)
        return checked(NULL);
    size *= count;
    void *memory = allocate_huge_pages(size);
    return memset(memory ? memory : allocate_untouched(size), 0, size);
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

static void merge_sort(char *items, size_t count, size_t size, Comparison *compare, char *spare) {
    if (count < 2)
        return;
    char *right = items + count / 2 * size, *end = items + count * size;
    merge_sort(items, count / 2, size, compare, spare);
    merge_sort(right, count - count / 2, size, compare, spare);
    if (compare(right, right - size) >= 0) // most lists are nearly in order
        return;
    for (char *left = memcpy(spare, items, count / 2 * size); items < right; items += size) {
        char **next = right < end && compare(right, left) < 0 ? &right : &left;
        memcpy(items, *next, size);
        *next += size;
    }
}

void sort(void *items, size_t count, size_t size, Comparison *compare) {
    char *spare = allocate_untouched((count / 2 + 1) * size);
    merge_sort(items, count, size, compare, spare);
    free(spare);
}
