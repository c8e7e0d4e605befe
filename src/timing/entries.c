#include "timing/entries.h"

static bool has_global_label(const LineRecord *record) {
    const Symbol *label = record->label;
    return label && label->kind == SYMBOL_LABEL && !label->is_local && !label->is_hidden;
}

// `*open` is the first of the labels that stand one after another.
static void take_record(Entries *entries, const LineRecord *record, size_t *open) {
    Entry *last = entries->count > *open ? &LAST(*entries) : NULL;
    if (has_global_label(record)) {
        if (last && last->first)
            *open = entries->count;
        PUSH(*entries, (Entry){.name = record->label});
    }
    for (size_t i = *open; record->size && i < entries->count; i++) {
        Entry *entry = &entries->items[i];
        if (!entry->first) {
            entry->first = record;
            if (!record->code.instruction || entry->name->value != record->location.address)
                entry->name = NULL; // it labels data
        }
        if (record->code.instruction && record->location.address - entry->first->location.address ==
                                            record->index - entry->first->index)
            entry->size = record->location.address + record->size - entry->first->location.address;
    }
}

Entries find_entries(const Program *program) {
    Entries entries = {0};
    size_t open = 0, count = 0;
    FOR_EACH (const LineRecord, record, program->records)
        take_record(&entries, record, &open);
    FOR_EACH (const Entry, entry, entries)
        if (entry->name && entry->first)
            entries.items[count++] = *entry;
    entries.count = count;
    return entries;
}
