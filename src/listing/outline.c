#include "listing/outline.h"

static void list_routines(Outline *outline, const Routines *timed) {
    TimedRows *rows = &outline->routines;
    for (size_t i = 0; i < timed->list.count; i++) {
        const Routine *entry = &timed->list.items[i];
        if (outline->kinds[i] != ENTRY_INNER || !rows->count)
            PUSH(*rows, (TimedRow){entry->name, entry->first, entry->figures, NULL, entry->size});
        else
            LAST(*rows).size =
                entry->first->location.address + entry->size - LAST(*rows).first->location.address;
    }
    // Labels that stand one after another have the same code.
    for (size_t i = rows->count; i-- > 1;)
        if (rows->items[i - 1].first == rows->items[i].first)
            rows->items[i - 1].size = rows->items[i].size;
}

static bool is_place_name(const Symbol *label) {
    return label && label->kind == SYMBOL_LABEL && !label->is_hidden && !label->is_virtual;
}

// A label names what follows it for as long as the bytes are consecutive.
static void list_loops(Outline *outline, const Program *program, const Routines *timed) {
    const LineRecord *record = program->records.items;
    const Symbol *label = NULL;
    Location next = {0};
    FOR_EACH (const TimedLoop, loop, timed->loops) {
        for (; record <= loop->first; record++) {
            if (is_place_name(record->head->label)) {
                label = record->head->label;
                next = symbol_location(label);
            }
            if (record->size && !is_same_location(record->location, next))
                label = NULL;
            next = location_after(next, record->size);
        }
        PUSH(outline->loops, (TimedRow){label, loop->first, loop->round, loop, 0});
    }
}

Outline outline_program(const Program *program, const Routines *timed, const Profile *profile) {
    Outline outline = {.branches = find_branches(program)};
    outline.kinds = classify_entries(program, timed, &outline.branches, profile);
    list_routines(&outline, timed);
    list_loops(&outline, program, timed);
    return outline;
}

void outline_free(Outline *outline) {
    free(outline->branches.items);
    free(outline->kinds);
    free(outline->routines.items);
    free(outline->loops.items);
}

void write_row_name(Buffer *out, const TimedRow *row) {
    if (!row->label) {
        buffer_printf(out, "line %u", record_line(row->first).number);
        return;
    }
    buffer_string(out, row->label->text);
    if (row->label->value != row->first->location.address) {
        buffer_char(out, '+');
        buffer_decimal(out, row->first->location.address - row->label->value);
    }
}
