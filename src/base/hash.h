// A hash table that finds entries by hash alone; the caller compares the keys of those it is given.
// The hashes lie in an array of their own, so a search touches no entry but the likely one.
#ifndef TRIAS_BASE_HASH_H
#define TRIAS_BASE_HASH_H

#include "base/memory.h"
#include "base/text.h"

// All zeros is an empty table.
typedef struct {
    uint32_t *hashes; // 0 marks a free slot; they follow the entries in one block
    void **entries;
    size_t slot_count, count;
} HashTable;

typedef struct {
    const HashTable *table;
    uint32_t hash;
    size_t slot;
} HashSearch;

// Never 0.
static inline uint32_t hash_mix(uint32_t hash, uint64_t value) {
    return (uint32_t)((value ^ (value >> 29) ^ hash) * 0x9E3779B97F4A7C15U >> 32) | 0x80000000U;
}

// The same for texts that differ only in letter case.
static inline uint32_t hash_text(Text text) {
    const uint64_t case_bits = 0x2020202020202020U;
    uint32_t hash = (uint32_t)text.length;
    for (; text.length > sizeof(uint64_t); text = text_from(text, sizeof(uint64_t))) {
        uint64_t chunk;
        memcpy(&chunk, text.start, sizeof chunk);
        hash = hash_mix(hash, chunk | case_bits);
    }
    return hash_mix(hash, text_pack(text) | case_bits);
}

// `hash` must come from one of the functions above.
static inline HashSearch hash_search(const HashTable *table, uint32_t hash) {
    return (HashSearch){table, hash, hash};
}

// Starts to fetch what a search for the hash will read.
static inline void hash_expect(const HashTable *table, uint32_t hash) {
    PREFETCH(&table->hashes[hash & (table->slot_count - 1)]);
    PREFETCH(&table->entries[hash & (table->slot_count - 1)]);
}

// The next entry with the hash, or NULL.
static inline void *hash_next(HashSearch *search) {
    const HashTable *table = search->table;
    while (table->count) {
        size_t slot = search->slot++ & (table->slot_count - 1);
        PREFETCH(&table->entries[slot]);
        if (table->hashes[slot] == search->hash)
            return table->entries[slot];
        if (!table->hashes[slot])
            break;
    }
    return NULL;
}

void hash_insert(HashTable *table, void *entry, uint32_t hash);
// Visits every entry, starting with `*slot` at 0. NULL after the last.
void *hash_visit(const HashTable *table, size_t *slot);
// Releases the table, but not its entries.
void hash_free(HashTable *table);

#endif
