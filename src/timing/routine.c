#include "timing/routine.h"

#include "timing/entries.h"
#include "timing/modified.h"
#include "timing/timer.h"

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
    Entries entries = find_entries(program);
    FOR_EACH (const Entry, entry, entries)
        PUSH(routines.list, (Routine){entry->name, entry->first, .size = entry->size});
    free(entries.items);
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
