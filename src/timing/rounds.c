#include "timing/rounds.h"

#include "timing/latch.h"

static const Budget scout_budget = {5000, 10000, false};

static bool is_nowhere(const void *context, const Site *site) {
    (void)context, (void)site;
    return false;
}

// `covered` has a flag for each byte of the image.
static bool is_covered(const void *covered, const Site *site) {
    return ((const bool *)covered)[site->index];
}

static bool block_has(const Block *block, const Site *site) {
    return site->index >= block->first->index && site->index <= block->last->index;
}

static Site *next_in_block(CodeMap *map, const Block *block, Site *site) {
    return site == block->last ? NULL : site_after(map, site);
}

// The new fence holds the loop and the block before it, which may be its header.
static void fence_loop(CodeMap *map, const Graph *graph, uint32_t header, uint32_t before) {
    clear_fence(map);
    for (uint32_t i = before; i < graph->blocks[header].loop_end; i = MAX(i + 1, header))
        for (Site *site = graph->blocks[i].first; site;
             site = next_in_block(map, &graph->blocks[i], site))
            fence_site(map, site);
}

// Loops nest as they do from where the code is entered: a place that nothing leads to but a call.
static Site *entry_before(CodeMap *map, Site *site) {
    for (Site *earlier; (earlier = site_before(map, site)); site = earlier)
        if (!(map->marks[site->index] & MARK_JUMPED_TO) && !may_go_on(site_instruction(earlier)))
            break;
    return site;
}

// The header of the innermost loop that the site lies in, or NO_BLOCK.
static uint32_t loop_around(const Graph *graph, const Site *site) {
    for (uint32_t i = 0; i < graph->block_count; i++) {
        uint32_t header = graph->blocks[i].loop_end ? i : graph->blocks[i].header;
        if (header != NO_BLOCK && block_has(&graph->blocks[i], site))
            return header;
    }
    return NO_BLOCK;
}

// A graph has a computed jump's edges only once a proof has taken them, so some are run first.
bool fence_loop_through(CodeMap *map, Site *site, Cpu cpu) {
    Site *const entries[] = {entry_before(map, site), site};
    size_t entry_count = entries[0] == site ? 1 : 2;
    Timer timer;
    timer_start(&timer, map, &cpu, 1, scout_budget);
    for (size_t i = 0; i < entry_count; i++)
        timer_measure(&timer, entries[i], false);
    uint32_t header = NO_BLOCK;
    Graph graph = {0};
    for (size_t i = 0; i < entry_count && header == NO_BLOCK; i++) {
        graph_build(&graph, timer.builder, entries[i], (Border){is_nowhere, NULL});
        header = loop_around(&graph, site);
    }
    if (header != NO_BLOCK)
        fence_loop(map, &graph, header, header);
    graph_free(&graph);
    timer_free(&timer);
    return header != NO_BLOCK;
}

// The edges that lead to a block.
typedef struct {
    uint32_t count, earliest; // the second is the block that it comes from
} Inflow;

// The search for a program's loops, with one timer.
typedef struct {
    Timer *timer;
    Routines *routines;
    const size_t *columns; // where the timer's figures go
    size_t column_count;
    size_t known; // how many loops earlier timers have found
    Graph graph;
    Inflow *inflows; // for each of its blocks
} Survey;

static Inflow *find_inflows(const Graph *graph) {
    Inflow *inflows = allocate(graph->block_count, sizeof *inflows);
    for (uint32_t i = graph->block_count; i--;)
        for (uint32_t edge = 0; edge < graph->blocks[i].edge_count; edge++) {
            Inflow *inflow = &inflows[graph->edges[graph->blocks[i].first_edge + edge]];
            *inflow = (Inflow){inflow->count + 1, i};
        }
    return inflows;
}

// Whether a single edge leads into the loop, and none from the loop to the block `before`. With the
// block that heads an outer loop, the fence might hold that one whole.
static bool is_in_line(const Survey *survey, uint32_t header, uint32_t before) {
    const Graph *graph = &survey->graph;
    uint32_t end = graph->blocks[header].loop_end, ways_in = 0;
    for (uint32_t i = header; i < end; i++) {
        ways_in += survey->inflows[i].count;
        for (uint32_t edge = 0; edge < graph->blocks[i].edge_count; edge++) {
            uint32_t to = graph->edges[graph->blocks[i].first_edge + edge];
            if (to == before)
                return false;
            ways_in -= to >= header && to < end;
        }
    }
    return ways_in == 1 && site_instruction(graph->blocks[before].last)->flow != FLOW_CALL &&
           !has_edge(graph, before, before);
}

// Whether code outside the fence calls into the loop, jumps into it or runs into it.
static bool has_other_way_in(CodeMap *map, const Graph *graph, uint32_t header, uint32_t before) {
    const Block *blocks = graph->blocks;
    uint32_t end = blocks[header].loop_end;
    int64_t others = 0;
    for (uint32_t i = before; i < end; i = MAX(i + 1, header)) {
        const Site *last = blocks[i].last, *target = junction_of(map, last)->target;
        bool is_jump = site_instruction(last)->flow == FLOW_JUMP && target;
        uint32_t to = is_jump ? graph_successor(graph, i, target) : NO_BLOCK;
        others -= to >= header && to < end;
        if (i == before)
            continue;
        const Site *earlier = site_before(map, blocks[i].first);
        others += junction_of(map, blocks[i].first)->arrivals;
        others += earlier && !earlier->is_fenced && may_go_on(site_instruction(earlier));
    }
    return others > 0;
}

// Fences in the loop, with the block that is its only way in and so most often sets its count.
// Returns where that code starts.
static Site *fence_with_way_in(const Survey *survey, uint32_t header) {
    CodeMap *map = survey->timer->proof.map;
    const Graph *graph = &survey->graph;
    uint32_t before = survey->inflows[header].earliest;
    if (before < header && is_in_line(survey, header, before)) {
        fence_loop(map, graph, header, before);
        if (!has_other_way_in(map, graph, header, before))
            return graph->blocks[before].first;
    }
    fence_loop(map, graph, header, header);
    return graph->blocks[header].first;
}

// Finds the loop's rounds, and returns the time of one.
static Cost time_loop(const Survey *survey, uint32_t header, TimedLoop *loop) {
    Timer *timer = survey->timer;
    LoopWatch watch = {survey->graph.blocks[header].first, {.is_impossible = true}};
    Path *exits = prove(timer, fence_with_way_in(survey, header),
                        (Attempt){timer->budget, .is_fenced = true, .watch = watch});
    Cost round = timer->attempt.watch.round;
    loop->rounds = (Span){never, 0};
    bool is_lost = false;
    for (const Path *exit = exits; exit; exit = exit->next) {
        const Figure *figure = &exit->cost.figures[0];
        if (exit->rounds.most)
            join_span(&loop->rounds, exit->rounds);
        loop->is_width_limited |= figure->width_limit == loop->last;
        is_lost |= exit->way == WAY_LOST;
    }
    loop->has_rounds = !is_lost && loop->rounds.most && loop->rounds.most != never;
    paths_release(&timer->paths, exits);
    return round;
}

static int compare_loops(const void *left, const void *right) {
    const TimedLoop *a = left, *b = right;
    return ORDER(a->first, b->first);
}

static void add_loop(const Survey *survey, uint32_t header) {
    const Lanes *lanes = &survey->timer->lanes;
    const Graph *graph = &survey->graph;
    Routines *routines = survey->routines;
    TimedLoop loop = {graph->blocks[header].first->record,
                      .last = find_latches(graph, header, false).all.site->record};
    if (!record_instruction(loop.first))
        return;
    Cost round = time_loop(survey, header, &loop);
    if (round.is_impossible)
        return;
    TimedLoop *known = survey->known ? bsearch(&loop, routines->loops.items, survey->known,
                                               sizeof loop, compare_loops)
                                     : NULL;
    if (!known) {
        loop.round = NEW_ARRAY(&routines->arena, ProvedTime, survey->column_count);
        for (size_t i = 0; i < survey->column_count; i++)
            loop.round[i] =
                (ProvedTime){.culprit = loop.last, .fault = FAULT_TOO_COMPLEX, .has_fault = true};
        PUSH(routines->loops, loop);
        known = &LAST(routines->loops);
    }
    known->has_rounds &= loop.has_rounds;
    known->is_width_limited |= loop.is_width_limited;
    join_span(&known->rounds, loop.rounds);
    for (size_t i = 0; i < lanes->count; i++)
        known->round[survey->columns[i]] = proved_time(&round.figures[i], lanes->cpus[i]);
}

// Each graph ends at the code that an earlier one has covered, so each loop is met once.
static void survey_from(Survey *survey, Site *entry, bool *covered) {
    Graph *graph = &survey->graph;
    graph_build(graph, survey->timer->builder, entry, (Border){is_covered, covered});
    survey->inflows = find_inflows(graph);
    for (uint32_t i = 0; i < graph->block_count; i++) {
        const Block *block = &graph->blocks[i];
        if (block->loop_end)
            add_loop(survey, i);
        for (Site *site = block->first; site;
             site = next_in_block(survey->timer->proof.map, block, site))
            covered[site->index] = true;
    }
    free(survey->inflows);
}

void time_loops(Timer *timer, Routines *routines, const size_t *columns, size_t column_count) {
    CodeMap *map = timer->proof.map;
    Survey survey = {timer, routines, columns, column_count, .known = routines->loops.count};
    bool *covered = allocate(map->program->image.bytes.length + 1, sizeof *covered);
    for (size_t position = 0; position < map->site_count; position++) {
        Site *entry = assembled_site(map, position);
        if (entry && !covered[entry->index])
            survey_from(&survey, entry, covered);
    }
    graph_free(&survey.graph);
    free(covered);
    SORT(routines->loops, compare_loops);
}
