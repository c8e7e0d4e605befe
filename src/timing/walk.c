#include "timing/walk.h"

#include "timing/summary.h"

// What a proof may still spend on the best case once it has no worst.
enum { WORK_WHEN_LOST = 30 };

bool is_goal(const Timer *timer, const Site *site) {
    if (!timer->goal || timer->goal->location.address != site->location.address ||
        space_base(timer->goal->location.space) != space_base(site->location.space))
        return false;
    if (!has_code(site) || is_same_space(timer->goal->location.space, site->location.space))
        return true;
    const Site *goal = site_of_point(timer->proof.map, *timer->goal);
    return !has_code(goal) || goal == site;
}

void lose(Timer *timer, Path *path, const LineRecord *record, FaultKind kind) {
    bool is_foreseen = kind == FAULT_TOO_COMPLEX && timer->attempt.foreseen.record &&
                       !path->cost.figures[0].fault.record;
    path->way = WAY_LOST;
    cost_refuse(&timer->lanes, &path->cost,
                is_foreseen ? timer->attempt.foreseen : (Fault){record, kind});
    settle_for_best_case(timer);
}

void settle_for_best_case(Timer *timer) {
    Attempt *attempt = &timer->attempt;
    if (!timer->proof.is_guessing || !can_be_exact(timer))
        attempt->budget.limit =
            MIN(attempt->budget.limit, attempt->work + WORK_WHEN_LOST + attempt->budget.share / 8);
}

void hand_on(Walk *walk, Path *path) {
    Region *region = &walk->region;
    bool waits = path->way == WAY_ON && path->block > region->position && path->block < region->end;
    // The ways out of a loop stay apart, since each may be open in other rounds.
    if (waits || !region->is_round || path->way == WAY_LOST)
        path->from = 0;
    path_add(&walk->timer->paths, waits ? &walk->waiting[path->block] : &region->exits, path,
             can_be_exact(walk->timer));
}

static bool stops_at(const void *context, const Site *site) {
    const Walk *walk = context;
    return (walk->is_fenced ? !site->is_fenced : site->is_cut) || is_goal(walk->timer, site);
}

// The graph is built again with the edge, and the proof starts over.
static void add_sighting(Walk *walk, Site *site) {
    Site *branch = walk->graph->blocks[walk->region.position].last;
    CodeMap *map = walk->timer->proof.map;
    Junction *junction = edit_junction(map, branch);
    const Sighting *known = junction->sightings;
    while (known && known->site != site)
        known = known->next;
    if (!known)
        junction->sightings =
            arena_copy(&map->arena, &(Sighting){site, junction->sightings}, sizeof(Sighting));
    map->marks[site->index] |= MARK_TARGET | MARK_JUMPED_TO;
    walk->graph->is_stale = walk->timer->attempt.must_restart = true;
}

void go_to(Walk *walk, Path *path, Site *site, const Site *from) {
    Timer *timer = walk->timer;
    path->way = WAY_ON;
    path->from = walk->region.position;
    path->block = graph_successor(walk->graph, path->from, site);
    path->site = site;
    if (path->block != NO_BLOCK) {
        hand_on(walk, path);
        return;
    }
    if (is_goal(timer, site)) {
        path->way = WAY_ARRIVED;
    } else if (stops_at(walk, site)) {
        path->way = WAY_TAIL;
    } else if (!has_code(site)) {
        lose(timer, path, from->record, site->fault);
    } else {
        add_sighting(walk, site);
        lose(timer, path, from->record, FAULT_TOO_COMPLEX);
    }
    hand_on(walk, path);
}

static Path *walk_blocks(Walk *walk, uint32_t start, uint32_t end, bool is_round) {
    Region outer = walk->region;
    walk->region = (Region){start, end, is_round, NULL};
    for (uint32_t i = start; i < end; i = ++walk->region.position) {
        const Block *block = &walk->graph->blocks[i];
        if (block->loop_end && (i != start || !is_round))
            run_loop(walk, i);
        while (walk->waiting[i])
            run_block(walk, path_take(&walk->waiting[i]), block->first);
    }
    Path *exits = walk->region.exits;
    walk->region = outer;
    return exits;
}

Path *walk_round(Walk *walk, uint32_t header) {
    return walk_blocks(walk, header, walk->graph->blocks[header].loop_end, true);
}

static Path *follow_tails(Timer *timer, Path *list, CallFrame frame) {
    Path *exits = NULL;
    for (Path *path; (path = path_take(&list));) {
        Path *more = path->way == WAY_TAIL ? follow_routine(timer, path->site, path, frame) : path;
        while (more)
            path_add(&timer->paths, &exits, path_take(&more), can_be_exact(timer));
    }
    return exits;
}

static Fault fault_of_callee(const Timer *timer, Site *branch) {
    const Site *callee = site_named(timer->proof.map, branch);
    Span cycles;
    if (!callee || site_has_cost(branch) ||
        address_cost(timer->proof.map->program, callee->location, timer->lanes.cpus[0], &cycles))
        return (Fault){0};
    if (!has_code(callee))
        return (Fault){branch->record, callee->fault};
    bool is_call = site_instruction(branch)->flow == FLOW_CALL;
    const Subroutine *known = is_call ? known_subroutine(timer, callee) : NULL;
    return known ? known->fault : (Fault){0};
}

// Code that calls what has no figure of its own seldom has one, so it gets no more than its share.
static void foresee_fault(Timer *timer, const Graph *graph) {
    Attempt *attempt = &timer->attempt;
    for (size_t i = 0; i < graph->block_count && !attempt->foreseen.record; i++)
        attempt->foreseen = fault_of_callee(timer, graph->blocks[i].last);
    if (attempt->foreseen.record)
        attempt->budget.limit = MIN(attempt->budget.limit, attempt->budget.share * 3 / 2);
}

Path *walk_routine(Timer *timer, Site *site, Path *path, CallFrame frame, bool is_fenced) {
    Graph fenced = {0};
    Walk walk = {timer, is_fenced ? &fenced : &subroutine_at(timer, site)->graph, frame,
                 .is_fenced = is_fenced};
    Graph *graph = walk.graph;
    if (graph->is_being_walked || timer->depth >= DEPTH_LIMIT) {
        lose(timer, path, path->site ? path->site->record : site->record,
             graph->is_being_walked ? FAULT_RECURSION : FAULT_TOO_COMPLEX);
        return path;
    }
    if (graph->is_stale || !graph->block_count) {
        graph_build(graph, timer->builder, site, (Border){stops_at, &walk});
        timer->kept_blocks += is_fenced ? 0 : graph->block_count;
    }
    if (!timer->goal && timer->attempt.budget.is_shared)
        foresee_fault(timer, graph);
    walk.waiting = allocate(graph->block_count, sizeof(Path *));
    walk.waiting[0] = path;
    path->way = WAY_ON;
    path->block = path->from = 0;
    graph->is_being_walked = true;
    timer->depth++;
    Path *exits = walk_blocks(&walk, 0, graph->block_count, false);
    exits = is_fenced ? exits : follow_tails(timer, exits, frame);
    timer->depth--;
    graph->is_being_walked = false;
    free(walk.waiting);
    graph_free(&fenced);
    return exits;
}
