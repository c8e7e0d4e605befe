#include "timing/entries.h"

// The latest labels of a section that stand one after another, and the bytes that follow them.
typedef struct {
    Entries labels;
    uint32_t byte_count;
} OpenEntries;

static bool has_global_label(const LineRecord *record) {
    const Symbol *label = record->head->label;
    return label && label->kind == SYMBOL_LABEL && !label->is_local && !label->is_hidden;
}

static void close_entries(OpenEntries *open, Entries *entries) {
    FOR_EACH (const Entry, entry, open->labels)
        if (entry->name && entry->first)
            PUSH(*entries, *entry);
    open->labels.count = 0;
    open->byte_count = 0;
}

static void take_bytes(OpenEntries *open, const LineRecord *record) {
    FOR_EACH (Entry, entry, open->labels) {
        if (!entry->first) {
            entry->first = record;
            if (!record_instruction(record) || entry->name->value != record->location.address)
                entry->name = NULL; // it labels data
        }
        if (record_instruction(record) &&
            record->location.address - entry->first->location.address == open->byte_count)
            entry->size = open->byte_count + record->size;
    }
    open->byte_count += record->size;
}

static void take_record(OpenEntries *open, const LineRecord *record, Entries *entries) {
    if (has_global_label(record)) {
        if (open->byte_count)
            close_entries(open, entries);
        PUSH(open->labels, (Entry){.name = record->head->label, .labelled = record});
    }
    if (record->size)
        take_bytes(open, record);
}

static int compare_records(const void *left, const void *right) {
    const Entry *a = left, *b = right;
    return a->first != b->first ? ORDER(a->first, b->first) : ORDER(a->labelled, b->labelled);
}

Entries find_entries(const Program *program) {
    Entries entries = {0};
    VECTOR(OpenEntries) by_section = {0};
    FOR_EACH (const LineRecord, record, program->records) {
        while (by_section.count <= record->section)
            PUSH(by_section, (OpenEntries){0});
        take_record(&by_section.items[record->section], record, &entries);
    }
    FOR_EACH (OpenEntries, open, by_section) {
        close_entries(open, &entries);
        free(open->labels.items);
    }
    free(by_section.items);
    SORT(entries, compare_records);
    return entries;
}
