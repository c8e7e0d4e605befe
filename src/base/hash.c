#include "base/hash.h"

// Growing by four saves time while a table is small, and by two saves memory once it is not.
enum { FIRST_SIZE = 128, LARGE_SIZE = 1 << 17 };

static void place(HashTable *table, void *entry, uint32_t hash) {
    size_t slot = hash & (table->slot_count - 1);
    while (table->hashes[slot])
        slot = (slot + 1) & (table->slot_count - 1);
    table->hashes[slot] = hash;
    table->entries[slot] = entry;
}

static void enlarge(HashTable *table) {
    HashTable old = *table;
    table->slot_count =
        !old.slot_count ? FIRST_SIZE : old.slot_count * (old.slot_count < LARGE_SIZE ? 4 : 2);
    table->entries = allocate(table->slot_count, sizeof *table->entries + sizeof *table->hashes);
    table->hashes = (uint32_t *)(table->entries + table->slot_count);
    for (size_t slot = 0; slot < old.slot_count; slot++)
        if (old.hashes[slot])
            place(table, old.entries[slot], old.hashes[slot]);
    hash_free(&old);
}

void hash_insert(HashTable *table, void *entry, uint32_t hash) {
    if (3 * table->count++ >= 2 * table->slot_count)
        enlarge(table);
    place(table, entry, hash);
}

void *hash_visit(const HashTable *table, size_t *slot) {
    while (*slot < table->slot_count)
        if (table->hashes[(*slot)++])
            return table->entries[*slot - 1];
    return NULL;
}

void hash_free(HashTable *table) {
    free(table->entries);
    *table = (HashTable){0};
}
