// A hash table that finds entries by hash alone. An entry begins with a HashNode; the caller
// walks the nodes that share a hash and compares the keys itself.
#ifndef TRIAS_BASE_HASH_H
#define TRIAS_BASE_HASH_H

#include "base/text.h"

typedef struct HashNode {
    struct HashNode *next;
    uint32_t hash;
} HashNode;

// All zeros is an empty table.
typedef struct {
    HashNode **buckets;
    size_t bucket_count, count;
} HashTable;

// The same for texts that differ only in letter case.
uint32_t hash_text(Text text);
uint32_t hash_mix(uint32_t hash, uint64_t value);

// The first node with this hash after `after`, or from the start if `after` is NULL.
static inline HashNode *hash_find(const HashTable *table, uint32_t hash, const HashNode *after) {
    if (!table->count)
        return NULL;
    HashNode *node = after ? after->next : table->buckets[hash & (table->bucket_count - 1)];
    while (node && node->hash != hash)
        node = node->next;
    return node;
}

void hash_insert(HashTable *table, HashNode *node, uint32_t hash);
// Releases the table, but not its entries.
void hash_free(HashTable *table);

#endif
