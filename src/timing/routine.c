#include "timing/routine.h"

#include "timing/entries.h"
#include "timing/modified.h"
#include "timing/rounds.h"

// The routines of a program share the work of being exact.
enum { SHARED_WORK = 400000, LEAST_SHARE = 200, MOST_SHARE = 200000, ROUTINE_LIMIT = 1000000 };

// Later routines go first, so that one which runs into the next finds it done.
static void time_lanes(Routines *routines, Timer *timer, const size_t *columns) {
    for (size_t i = routines->list.count; i--;) {
        Routine *routine = &routines->list.items[i];
        Site *site = site_of_record(timer->proof.map, routine->first);
        Cost cost = has_code(site) ? timer_measure(timer, site, false) : (Cost){0};
        if (cost.is_impossible || !has_code(site))
            cost_refuse(
                &timer->lanes, &cost,
                (Fault){routine->first, cost.is_impossible ? FAULT_ENDLESS : FAULT_MODIFIED});
        for (size_t lane = 0; lane < timer->lanes.count; lane++)
            routine->figures[columns[lane]] =
                proved_time(&cost.figures[lane], timer->lanes.cpus[lane]);
        if (!i || routine[-1].first != routine->first)
            forget_if_private(timer, site);
    }
}

// CPUs of one chip take the same paths, and are timed together.
static void time_columns(Routines *routines, CodeMap *map, const Cpu *cpu_list, size_t cpu_count) {
    size_t share = MIN(MAX(SHARED_WORK / (routines->list.count + 1), LEAST_SHARE), MOST_SHARE),
           lane_limit = map->program->has_cpu_costs ? 1 : LANE_LIMIT;
    routines->loops.count = 0;
    for (uint32_t untimed = BIT(cpu_count) - 1; untimed;) {
        Cpu lanes[LANE_LIMIT] = {0};
        size_t columns[LANE_LIMIT] = {0}, count = 0;
        for (size_t i = 0; i < cpu_count && count < lane_limit; i++)
            if (untimed & BIT(i) && (!count || cpus[cpu_list[i]].chip == cpus[lanes[0]].chip)) {
                untimed &= ~BIT(i);
                columns[count] = i;
                lanes[count++] = cpu_list[i];
            }
        Timer timer;
        timer_start(&timer, map, lanes, count, (Budget){share, ROUTINE_LIMIT, true});
        time_lanes(routines, &timer, columns);
        time_loops(&timer, routines, columns, cpu_count);
        timer_free(&timer);
    }
}

Routines time_routines(const Program *program, const Cpu *cpu_list, size_t cpu_count) {
    Routines routines = {0};
    Entries entries = find_entries(program);
    RESERVE(routines.list, entries.count);
    routines.times = allocate_sparse(entries.count * cpu_count + 1, sizeof *routines.times);
    FOR_EACH (const Entry, entry, entries)
        PUSH(routines.list,
             (Routine){entry->name, entry->first, entry->size,
                       routines.times + (size_t)(entry - entries.items) * cpu_count});
    free(entries.items);
    CodeMap map;
    code_map_build(&map, program);
    mark_modified_code(&map);
    FOR_EACH (const Routine, routine, routines.list)
        map.marks[routine->first->index] |= MARK_TARGET;
    // A later proof may find a store into code that an earlier one relied on.
    for (size_t known = SIZE_MAX; known != map.surprises;) {
        known = map.surprises;
        time_columns(&routines, &map, cpu_list, cpu_count);
    }
    code_map_free(&map);
    return routines;
}

void routines_free(Routines *routines) {
    free(routines->list.items);
    free(routines->loops.items);
    free(routines->times);
    arena_free(&routines->arena);
}
