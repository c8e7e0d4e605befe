// Heap allocation that never returns NULL, and the growable array built on it.
#ifndef TRIAS_BASE_MEMORY_H
#define TRIAS_BASE_MEMORY_H

#include <stddef.h>
#include <stdlib.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#ifdef __GNUC__
#define PREFETCH(address) __builtin_prefetch(address)
#define ALWAYS_INLINE inline __attribute__((always_inline))
#else
#define PREFETCH(address) ((void)(address))
#define ALWAYS_INLINE inline
#endif

enum { HUGE_PAGE = 2 << 20 };

// Zeroed memory. Running out ends the program with status 1.
void *allocate(size_t count, size_t size);
// The same for a large array of which little is used, and the rest costs nothing.
void *allocate_sparse(size_t count, size_t size);
// Not zeroed, so the part that is never used costs nothing.
void *allocate_untouched(size_t size);

// Returns `items` with room for `wanted` elements, and updates `capacity`.
void *grow(void *items, size_t *capacity, size_t wanted, size_t size);

// A growable array; all zeros is an empty one. Release it with free(vector.items).
#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

#define RESERVE(vector, wanted)                                                                    \
    ((wanted) > (vector).capacity                                                                  \
         ? (void)((vector).items =                                                                 \
                      grow((vector).items, &(vector).capacity, wanted, sizeof *(vector).items))    \
         : (void)0)

#define PUSH(vector, ...)                                                                          \
    (RESERVE(vector, (vector).count + 1), (vector).items[(vector).count++] = (__VA_ARGS__))

#define LAST(vector) ((vector).items[(vector).count - 1])

// The body must not grow the vector.
#define FOR_EACH(Type, item, vector)                                                               \
    for (Type *item = (vector).items; item && item < (vector).items + (vector).count; item++)

typedef int Comparison(const void *, const void *);
// Like qsort, but equal items keep their order, so that every system gives the same output.
void sort(void *items, size_t count, size_t size, Comparison *compare);

#define SORT(vector, compare)                                                                      \
    ((vector).count > 1 ? sort((vector).items, (vector).count, sizeof *(vector).items, compare)    \
                        : (void)0)

// The result of a Comparison of two numbers.
#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

#endif
