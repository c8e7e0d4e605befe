#include "base/hash.h"

#include "base/memory.h"

uint32_t hash_mix(uint32_t hash, uint64_t value) {
    uint64_t product = (value ^ (value >> 29) ^ hash) * 0x9E3779B97F4A7C15U;
    return (uint32_t)(product >> 32);
}

uint32_t hash_text(Text text) {
    const uint64_t case_bits = 0x2020202020202020U;
    uint32_t hash = 0;
    uint64_t chunk = 0;
    for (; text.length > sizeof chunk; text = text_from(text, sizeof chunk)) {
        memcpy(&chunk, text.start, sizeof chunk);
        hash = hash_mix(hash, chunk | case_bits);
    }
    chunk = 0;
    for (size_t i = 0; i < text.length; i++)
        chunk = chunk << 8 | (uint8_t)text.start[i];
    return hash_mix(hash, chunk | case_bits);
}

static void link_node(HashTable *table, HashNode *node) {
    HashNode **bucket = &table->buckets[node->hash & (table->bucket_count - 1)];
    node->next = *bucket;
    *bucket = node;
}

static void enlarge(HashTable *table) {
    HashTable old = *table;
    table->bucket_count = old.bucket_count ? old.bucket_count * 4 : 256;
    table->buckets = allocate(table->bucket_count, sizeof(HashNode *));
    for (size_t i = 0; i < old.bucket_count; i++)
        for (HashNode *node = old.buckets[i], *next; node; node = next) {
            next = node->next;
            link_node(table, node);
        }
    free(old.buckets);
}

void hash_insert(HashTable *table, HashNode *node, uint32_t hash) {
    if (table->count++ >= table->bucket_count)
        enlarge(table);
    node->hash = hash;
    link_node(table, node);
}

void hash_free(HashTable *table) {
    free(table->buckets);
    *table = (HashTable){0};
}
