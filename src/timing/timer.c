#include "timing/timer.h"

#include "timing/returns.h"
#include "timing/straight.h"

// How deep loops and calls may nest, and how many blocks one timer may walk.
enum { DEPTH_LIMIT = 300, WORK_LIMIT = 4000000 };

// The ways out of a whole loop, or of a routine if `loop` is NULL, given what is known on entry.
typedef struct {
    const Graph *graph;
    const Loop *loop;
    const Machine *known; // NULL for nothing
    Lap lap;
} Summary;

// One walk through a loop's body or a routine.
typedef struct {
    Timer *timer;
    Graph *graph;
    Loop *loop;
    Path round;
    bool has_round;
    VECTOR(Exit) exits;
} Walk;

static const Lap *summary_of(Timer *timer, Graph *graph, Loop *loop, const Machine *machine);

static Graph *graph_at(Timer *timer, const Site *entry) {
    Graph *graph = graph_of(&timer->settings, entry);
    if (graph)
        return graph;
    graph = NEW(&timer->arena, Graph);
    hash_insert(&timer->settings.graphs, graph, hash_mix(0, (uintptr_t)entry));
    graph->entry = entry;
    if (timer->work > WORK_LIMIT)
        graph->doom = (Fault){entry->record, FAULT_TOO_COMPLEX};
    else
        graph_build(graph, &timer->settings);
    timer->work += graph->block_count;
    if (!graph->doom.record)
        find_loops(graph, &timer->arena);
    return graph;
}

static void path_join(const Lanes *lanes, Path *path, const Path *other) {
    machine_join(&path->machine, &other->machine);
    cost_join(lanes, &path->cost, &other->cost);
}

static void lose(Walk *walk, const Block *block, const Path *path, Fault fault) {
    Timer *timer = walk->timer;
    // With no goal to miss, one such path is enough to refuse the routine.
    if (!timer->settings.goal && fault.kind <= FAULT_UNBOUNDED && !walk->graph->doom.record)
        walk->graph->doom = fault;
    if (walk->graph->doom.record)
        return;
    PUSH(walk->exits, (Exit){{path->machine, {0}}, block, {.way = WAY_LOST}});
    cost_refuse(&timer->lanes, &LAST(walk->exits).path.cost, fault);
    LAST(walk->exits).path.cost.is_impossible = path->cost.is_impossible;
}

static void send(Walk *walk, const Block *from, Edge edge, const Path *path) {
    const Loop *loop = walk->loop;
    Block *target = edge.way == WAY_ON ? edge.block : NULL;
    if (loop && target == loop->header && from == loop->latch) {
        if (walk->has_round)
            path_join(&walk->timer->lanes, &walk->round, path);
        else
            walk->round = *path;
        walk->has_round = true;
    } else if (!target || !loop_contains(loop, target) || (loop && target == loop->header)) {
        PUSH(walk->exits, (Exit){*path, from, edge});
    } else if (target->pending) {
        path_join(&walk->timer->lanes, target->pending, path);
    } else {
        target->pending = memcpy(allocate(1, sizeof *path), path, sizeof *path);
    }
}

// The part was timed on the understanding that only a pointer made in its own routine could reach
// the stack. `is_foreign` says that the path may bring another.
static Path path_through(const Walk *walk, const Path *before, const Exit *part, bool is_foreign) {
    const Lanes *lanes = &walk->timer->lanes;
    Path path = *before;
    machine_apply(&path.machine, &part->path.machine);
    cost_add(lanes, &path.cost, &part->path.cost);
    if (is_foreign && part->path.machine.has_stored)
        cost_refuse(lanes, &path.cost, (Fault){part->block->last->record, FAULT_STACK_POINTER});
    return path;
}

static bool may_point_at_stack(const Walk *walk, const Path *path) {
    return walk->graph->reads_sp || path->machine.has_read_sp;
}

// The ways out of the routine at `entry`. NULL, with the path lost, if it cannot be timed.
static const Lap *enter_routine(Walk *walk, const Block *block, const Site *entry,
                                const Path *path) {
    Graph *graph = graph_at(walk->timer, entry);
    const Lap *lap =
        graph->is_being_timed ? NULL : summary_of(walk->timer, graph, NULL, &path->machine);
    if (!lap)
        lose(walk, block, path,
             graph->doom.record
                 ? graph->doom
                 : (Fault){block->last->record,
                           graph->is_being_timed ? FAULT_RECURSION : FAULT_TOO_COMPLEX});
    return lap;
}

static void run_tail(Walk *walk, const Block *block, Edge edge, const Path *path) {
    const Lap *lap = enter_routine(walk, block, edge.site, path);
    for (size_t i = 0; lap && i < lap->exit_count; i++) {
        Path after = path_through(walk, path, &lap->exits[i], may_point_at_stack(walk, path));
        send(walk, lap->exits[i].block, (Edge){.way = lap->exits[i].edge.way, .is_taken = true},
             &after);
    }
}

static void follow(Walk *walk, const Block *block, Edge edge, const Path *path) {
    if (edge.way == WAY_LOST)
        lose(walk, block, path, (Fault){block->last->record, edge.fault});
    else if (edge.way == WAY_TAIL && !walk->loop)
        run_tail(walk, block, edge, path);
    else
        send(walk, block, edge, path);
}

static void run_callee(Walk *walk, const Block *block, Edge onward, const Site *entry,
                       const Path *path) {
    size_t address_size = block->last->record->code.instruction->notes & NOTE_FAR ? 3 : 2;
    Path inside = *path;
    for (size_t i = 0; i < address_size; i++)
        machine_push(&inside.machine, (Byte){0});
    const Lap *lap = enter_routine(walk, block, entry, &inside);
    for (size_t i = 0; lap && i < lap->exit_count; i++) {
        const Exit *exit = &lap->exits[i];
        Path after = path_through(walk, &inside, exit, may_point_at_stack(walk, path));
        if (exit->edge.way == WAY_ODD_RETURN) {
            lose(walk, block, &after, (Fault){exit->block->last->record, FAULT_STACK});
        } else if (exit->edge.way == WAY_RETURN) {
            return_from_call(&path->machine, &exit->path.machine, address_size, &after.machine);
            follow(walk, block, onward, &after);
        } else {
            send(walk, block, exit->edge, &after);
        }
    }
}

static void run_call(Walk *walk, const Block *block, Edge onward, const Path *path) {
    Edge entry = callee_of(&walk->timer->settings, block->last);
    if (entry.way == WAY_ON)
        run_callee(walk, block, onward, entry.site, path);
    else
        follow(walk, block, entry, path);
}

static void take_branch(Walk *walk, const Block *block, Edge edge, Path *path) {
    const LineRecord *record = block->last->record;
    const Lanes *lanes = &walk->timer->lanes;
    cost_add_instruction(lanes, &path->cost, record, edge.is_taken);
    if (edge.is_taken && cost_claim(record)) {
        cost_add_cycles(lanes, &path->cost, record->claims->cost);
        machine_forget_registers(&path->machine);
        if (may_point_at_stack(walk, path))
            machine_forget_stack(&path->machine);
    }
    if (edge.is_taken && !cost_claim(record) && record->code.instruction->action == ACTION_CALL)
        run_call(walk, block, edge, path);
    else
        follow(walk, block, edge, path);
}

static void run_block(Walk *walk, const Block *block, Path *path) {
    Timer *timer = walk->timer;
    Code last = block->last->record->code;
    timer->work += 1 + (size_t)(block->last - block->first) / 8;
    for (const Site *site = block->first; site < block->last + !is_branch(last.instruction); site++)
        run_instruction(timer->settings.map, &timer->lanes, site, walk->graph->reads_sp, path);
    if (!is_branch(last.instruction)) {
        follow(walk, block, block->edges[0], path);
        return;
    }
    machine_step(&path->machine, last, (Word){{0}, {0}});
    if (block->edge_count == 2) {
        Path copy = *path;
        take_branch(walk, block, block->edges[1], &copy);
    }
    take_branch(walk, block, block->edges[0], path);
}

static void run_loop(Walk *walk, Loop *loop, const Path *path) {
    const Lap *whole = summary_of(walk->timer, walk->graph, loop, &path->machine);
    if (!whole || (!whole->exit_count && !walk->timer->settings.goal))
        lose(walk, loop->latch, path,
             (Fault){loop->latch->last->record, whole ? FAULT_ENDLESS : FAULT_TOO_COMPLEX});
    for (size_t i = 0; whole && i < whole->exit_count; i++) {
        const Exit *exit = &whole->exits[i];
        bool has_pointer = path->machine.has_read_sp || exit->path.machine.has_read_sp;
        Path after = path_through(walk, path, exit, has_pointer && !walk->graph->reads_sp);
        if (exit->edge.way == WAY_TAIL)
            follow(walk, exit->block, exit->edge, &after);
        else
            send(walk, exit->block, exit->edge, &after);
    }
}

static void run_walk(Walk *walk, const Machine *known) {
    const Loop *loop = walk->loop;
    size_t start = loop ? loop->header->order : 0,
           end = loop ? loop->last_order + 1 : walk->graph->block_count;
    walk->graph->blocks[start]->pending = allocate(1, sizeof(Path));
    walk->graph->blocks[start]->pending->machine = *known;
    for (size_t i = start; i < end; i++) {
        Block *block = walk->graph->blocks[i];
        Path *path = block->pending;
        if (!path || !loop_contains(loop, block))
            continue;
        block->pending = NULL;
        if (!walk->graph->doom.record && block->loop == loop)
            run_block(walk, block, path);
        else if (!walk->graph->doom.record)
            run_loop(walk, loop_within(loop, block), path);
        free(path);
    }
    walk->round.cost.is_impossible |= !walk->has_round;
}

static Lap lap_of(Timer *timer, Exit *exits, size_t count, const Path *round) {
    Lap lap = {arena_copy(&timer->arena, exits, count * sizeof *exits), count, NULL,
               round && round->cost.wants_constants};
    lap.round = round ? arena_copy(&timer->arena, round, sizeof *round) : NULL;
    for (size_t i = 0; i < count; i++)
        lap.wants_constants |= exits[i].path.cost.wants_constants;
    return lap;
}

static Lap walk_once(Timer *timer, Graph *graph, Loop *loop, const Machine *known) {
    Walk walk = {.timer = timer, .graph = graph, .loop = loop};
    run_walk(&walk, known);
    Lap lap = graph->doom.record ? (Lap){0}
                                 : lap_of(timer, walk.exits.items, walk.exits.count, &walk.round);
    free(walk.exits.items);
    return lap;
}

// A lap in which the loops within know the constants in `machine`, if they have a use for them.
static Lap lap_knowing(Timer *timer, Graph *graph, Loop *loop, const Machine *machine) {
    Machine known;
    if (!loop->lap->wants_constants || !machine_constants(machine, &known))
        return *loop->lap;
    Lap lap = walk_once(timer, graph, loop, &known);
    return lap.exit_count == loop->lap->exit_count && timer->work <= WORK_LIMIT ? lap : *loop->lap;
}

static Lap sum_up_loop(Timer *timer, Graph *graph, Loop *loop, const Machine *known) {
    if (!loop->lap) {
        Machine inputs = machine_of_inputs();
        Lap lap = walk_once(timer, graph, loop, &inputs);
        if (graph->doom.record)
            return lap;
        loop->lap = arena_copy(&timer->arena, &lap, sizeof lap);
    }
    if (!timer->settings.goal && !graph->doom.record && is_beyond_counting(loop))
        graph->doom = (Fault){loop->latch->last->record, FAULT_UNBOUNDED};
    if (graph->doom.record)
        return (Lap){0};
    Machine again = after_a_round(loop, known);
    Lap first = lap_knowing(timer, graph, loop, known),
        later = lap_knowing(timer, graph, loop, &again);
    Exit *exits = allocate(first.exit_count, sizeof *exits);
    close_loop(&timer->lanes, loop, known, &first, &later, exits);
    Lap whole = lap_of(timer, exits, first.exit_count, NULL);
    free(exits);
    return whole;
}

// One callee that cannot be timed dooms the routine, so it pays to know before any loop is timed.
static void try_callees(Walk *walk) {
    static const Path nothing_known = {0};
    for (size_t i = 0; i < walk->graph->block_count && !walk->graph->doom.record; i++) {
        const Block *block = walk->graph->blocks[i];
        const Site *entry = callee_of(&walk->timer->settings, block->last).site;
        if (entry)
            enter_routine(walk, block, entry, &nothing_known);
    }
}

// A routine has one exit at most for each Way.
static Lap sum_up_routine(Timer *timer, Graph *graph, const Machine *known) {
    Walk walk = {.timer = timer, .graph = graph};
    graph->is_being_timed = true;
    if (!timer->settings.goal)
        try_callees(&walk);
    if (!graph->doom.record)
        run_walk(&walk, known);
    graph->is_being_timed = false;
    size_t count = 0;
    FOR_EACH (Exit, exit, walk.exits) {
        if (exit->edge.way == WAY_RETURN || exit->edge.way == WAY_ODD_RETURN)
            judge_return(&timer->lanes, exit);
        Exit *same = walk.exits.items;
        while (same < walk.exits.items + count && same->edge.way != exit->edge.way)
            same++;
        if (same < walk.exits.items + count)
            path_join(&timer->lanes, &same->path, &exit->path);
        else if (exit != walk.exits.items + count++)
            *same = *exit;
    }
    Lap lap = lap_of(timer, walk.exits.items, graph->doom.record ? 0 : count, NULL);
    free(walk.exits.items);
    return lap;
}

static bool is_same_knowledge(const Machine *a, const Machine *b) {
    return a && b ? memcmp(a->cells, b->cells, sizeof a->cells) == 0 : a == b;
}

static const Lap *summary_knowing(Timer *timer, Graph *graph, Loop *loop, const Machine *known) {
    uint32_t hash = hash_mix(hash_mix(0, (uintptr_t)graph), (uintptr_t)loop);
    for (size_t cell = 0; known && cell < CELL_COUNT; cell++)
        if (known->cells[cell].kind == BYTE_CONSTANT)
            hash = hash_mix(hash, cell << 8 | known->cells[cell].offset);
    HashSearch search = hash_search(&timer->summaries, hash);
    for (const Summary *summary; (summary = hash_next(&search));)
        if (summary->graph == graph && summary->loop == loop &&
            is_same_knowledge(known, summary->known))
            return &summary->lap;
    if (timer->depth == DEPTH_LIMIT || timer->work > WORK_LIMIT)
        return NULL;
    Summary *summary = NEW(&timer->arena, Summary);
    *summary = (Summary){.graph = graph,
                         .loop = loop,
                         .known = known ? arena_copy(&timer->arena, known, sizeof *known) : NULL};
    Machine start = known ? *known : machine_of_inputs();
    timer->depth++;
    timer->work += 16;
    summary->lap =
        loop ? sum_up_loop(timer, graph, loop, &start) : sum_up_routine(timer, graph, &start);
    timer->depth--;
    hash_insert(&timer->summaries, summary, hash);
    return &summary->lap;
}

// NULL if the graph is doomed or a limit is reached.
static const Lap *summary_of(Timer *timer, Graph *graph, Loop *loop, const Machine *machine) {
    const Lap *lap = graph->doom.record ? NULL : summary_knowing(timer, graph, loop, NULL);
    Machine known;
    if (lap && lap->wants_constants && !graph->doom.record && machine_constants(machine, &known))
        lap = summary_knowing(timer, graph, loop, &known);
    graph->is_finished |= !loop && (lap || graph->doom.record);
    return graph->doom.record ? NULL : lap;
}

void timer_start(Timer *timer, CodeMap *map, const Cpu *cpu_list, size_t cpu_count,
                 const CodePoint *goal, bool keeps_trails) {
    *timer = (Timer){.settings = {.map = map, .arena = &timer->arena, .goal = goal}};
    memcpy(timer->lanes.cpus, cpu_list, cpu_count * sizeof *cpu_list);
    timer->lanes.count = cpu_count;
    timer->lanes.trails = keeps_trails ? &timer->arena : NULL;
}

Cost timer_measure(Timer *timer, const Site *entry) {
    Graph *graph = graph_at(timer, entry);
    Machine nothing_known = {0};
    const Lap *lap = summary_of(timer, graph, NULL, &nothing_known);
    Cost cost = {.is_impossible = lap != NULL};
    if (!lap)
        cost_refuse(&timer->lanes, &cost,
                    graph->doom.record ? graph->doom : (Fault){entry->record, FAULT_TOO_COMPLEX});
    for (size_t i = 0; lap && i < lap->exit_count; i++)
        if (!timer->settings.goal || lap->exits[i].edge.way >= WAY_ARRIVED)
            cost_join(&timer->lanes, &cost, &lap->exits[i].path.cost);
    cost_check_length(&timer->lanes, &cost, entry->record);
    return cost;
}

void timer_free(Timer *timer) {
    hash_free(&timer->settings.graphs);
    hash_free(&timer->summaries);
    arena_free(&timer->arena);
}
