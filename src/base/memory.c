#include "base/memory.h"

#include <stdint.h>
#include <stdio.h>

static void *checked(void *memory) {
    if (!memory) {
        fputs("trias: error: out of memory\n", stderr);
        exit(1);
    }
    return memory;
}

void *allocate(size_t count, size_t size) {
    return checked(calloc(count ? count : 1, size));
}

void *grow(void *items, size_t *capacity, size_t wanted, size_t size) {
    *capacity = MAX(wanted, MAX(*capacity * 2, 16));
    return checked(*capacity > SIZE_MAX / size ? NULL : realloc(items, *capacity * size));
}
