#include "timing/routine.h"

#include "timing/modified.h"
#include "timing/timer.h"

static bool has_global_label(const LineRecord *record) {
    const Symbol *label = record->label;
    return label && label->kind == SYMBOL_LABEL && !label->is_local && !label->is_hidden;
}

// Labels that stand one after another are routines with the same code. `*open` is the first of
// them.
static void take_record(Routines *routines, const LineRecord *record, size_t *open) {
    Routine *last = routines->list.count > *open ? &LAST(routines->list) : NULL;
    if (has_global_label(record)) {
        if (last && last->first)
            *open = routines->list.count;
        PUSH(routines->list, (Routine){.name = record->label});
    }
    for (size_t i = *open; record->size && i < routines->list.count; i++) {
        Routine *routine = &routines->list.items[i];
        if (!routine->first) {
            routine->first = record;
            if (!record->code.instruction || routine->name->value != record->location.address)
                routine->name = NULL; // it labels data
        }
        if (record->code.instruction &&
            record->location.address - routine->first->location.address ==
                record->index - routine->first->index)
            routine->size =
                record->location.address + record->size - routine->first->location.address;
    }
}

static void find_routines(Routines *routines, const Program *program) {
    size_t open = 0, count = 0;
    FOR_EACH (const LineRecord, record, program->records)
        take_record(routines, record, &open);
    FOR_EACH (const Routine, routine, routines->list)
        if (routine->name && routine->first)
            routines->list.items[count++] = *routine;
    routines->list.count = count;
}

// Later routines go first, so that one which runs into the next finds it done.
static void time_lanes(Routines *routines, CodeMap *map, const Cpu *cpu_list, size_t first,
                       size_t count) {
    Timer timer;
    timer_start(&timer, map, cpu_list + first, count, NULL, false);
    for (size_t i = routines->list.count; i--;) {
        Routine *routine = &routines->list.items[i];
        Cost cost = timer_measure(&timer, routine->entry);
        if (cost.is_impossible)
            cost_refuse(&timer.lanes, &cost, (Fault){routine->first, FAULT_ENDLESS});
        memcpy(routine->figures + first, cost.figures, count * sizeof(Figure));
    }
    timer_free(&timer);
}

Routines time_routines(const Program *program, const Cpu *cpu_list, size_t cpu_count) {
    Routines routines = {0};
    find_routines(&routines, program);
    CodeMap map;
    code_map_build(&map, program);
    mark_modified_code(&map);
    Site *site = map.sites.items;
    FOR_EACH (Routine, routine, routines.list) {
        while (site->record != routine->first)
            site++;
        site->marks |= MARK_ROUTINE;
        routine->entry = site;
        routine->figures = NEW_ARRAY(&routines.arena, Figure, cpu_count);
    }
    for (size_t first = 0; first < cpu_count; first += LANE_LIMIT)
        time_lanes(&routines, &map, cpu_list, first, MIN(cpu_count - first, LANE_LIMIT));
    code_map_free(&map);
    return routines;
}

void routines_free(Routines *routines) {
    free(routines->list.items);
    arena_free(&routines->arena);
}
