#include "timing/rounds.h"

#include "timing/arc.h"
#include "timing/latch.h"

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

bool fence_loop_through(Timer *timer, Site *site) {
    Site *const entries[] = {entry_before(timer->proof.map, site), site};
    uint32_t header = NO_BLOCK;
    Graph graph = {0};
    for (size_t i = 0; i < COUNT_OF(entries) && header == NO_BLOCK; i++) {
        graph_build(&graph, timer->builder, entries[i], (Border){is_nowhere, NULL});
        header = loop_around(&graph, site);
    }
    if (header != NO_BLOCK)
        fence_loop(timer->proof.map, &graph, header, header);
    graph_free(&graph);
    return header != NO_BLOCK;
}

// Whether a call leads into the loop, or a jump from code that the graph does not hold.
static bool has_other_way_in(const CodeMap *map, const Graph *graph, uint32_t header,
                             uint32_t before) {
    const Block *blocks = graph->blocks;
    uint32_t end = blocks[header].loop_end;
    int64_t others = 0;
    for (uint32_t i = before; i < end; i = MAX(i + 1, header)) {
        const Site *last = blocks[i].last;
        const Site *target = junction_of(map, last)->target;
        bool is_jump = site_instruction(last)->flow == FLOW_JUMP && target;
        uint32_t to = is_jump ? graph_successor(graph, i, target) : NO_BLOCK;
        others += i == before ? 0 : junction_of(map, blocks[i].first)->arrivals;
        others -= to >= header && to < end;
    }
    return others > 0;
}

// The block that all ways into the loop come from, which most often sets its count; or its header.
static uint32_t block_before(const CodeMap *map, const Graph *graph, uint32_t header) {
    uint32_t found = header, end = graph->blocks[header].loop_end;
    for (uint32_t i = 0; i < header; i++) {
        const Block *block = &graph->blocks[i];
        for (uint32_t edge = block->first_edge; edge < block->first_edge + block->edge_count;
             edge++) {
            uint32_t to = graph->edges[edge];
            if (to >= header && to < end && (found != header || to != header))
                return header;
            found = to == header ? i : found;
        }
    }
    const Block *before = &graph->blocks[found];
    bool is_in_line =
        site_instruction(before->last)->flow != FLOW_CALL && !has_edge(graph, found, found);
    // With the block that heads an outer loop, the fence might hold that one whole.
    for (uint32_t i = header; i < end; i++)
        is_in_line &= !has_edge(graph, i, found);
    return is_in_line && found != header && !has_other_way_in(map, graph, header, found) ? found
                                                                                         : header;
}

// Times the loop on its own, with the block before it.
static Cost time_loop(Timer *timer, const Graph *graph, uint32_t header, TimedLoop *loop) {
    const Block *blocks = graph->blocks;
    uint32_t before = block_before(timer->proof.map, graph, header);
    fence_loop(timer->proof.map, graph, header, before);
    Path *exits = prove(timer, blocks[before].first,
                        (Attempt){timer->budget, .is_fenced = true,
                                  .watch = {blocks[header].first, {.is_impossible = true}}});
    Cost round = timer->attempt.watch.round;
    loop->rounds = (Span){NEVER, 0};
    bool is_lost = false;
    for (const Path *exit = exits; exit; exit = exit->next) {
        const Figure *figure = &exit->cost.figures[0];
        if (exit->rounds.most)
            join_span(&loop->rounds, exit->rounds);
        loop->is_width_limited |= figure->width_limit == loop->last;
        is_lost |= exit->way == WAY_LOST;
    }
    loop->has_rounds = !is_lost && loop->rounds.most && loop->rounds.most != NEVER;
    paths_release(&timer->paths, exits);
    return round;
}

// Where the timer's figures go, and how many loops an earlier timer has found.
typedef struct {
    const size_t *columns;
    size_t column_count, known;
} Lineup;

static int compare_loops(const void *left, const void *right) {
    const TimedLoop *a = left, *b = right;
    return ORDER(a->first, b->first);
}

static void add_loop(Timer *timer, Routines *routines, const Graph *graph, uint32_t header,
                     Lineup lineup) {
    TimedLoop loop = {graph->blocks[header].first->record,
                      .last = find_latches(graph, header, false).all.site->record};
    if (!record_instruction(loop.first))
        return;
    Cost round = time_loop(timer, graph, header, &loop);
    if (round.is_impossible)
        return;
    TimedLoop *known = lineup.known ? bsearch(&loop, routines->loops.items, lineup.known,
                                              sizeof loop, compare_loops)
                                    : NULL;
    if (!known) {
        loop.round = NEW_ARRAY(&routines->arena, ProvedTime, lineup.column_count);
        for (size_t i = 0; i < lineup.column_count; i++)
            loop.round[i] =
                (ProvedTime){.culprit = loop.last, .fault = FAULT_TOO_COMPLEX, .has_fault = true};
        PUSH(routines->loops, loop);
        known = &LAST(routines->loops);
    }
    known->has_rounds &= loop.has_rounds;
    join_span(&known->rounds, loop.rounds);
    for (size_t i = 0; i < timer->lanes.count; i++)
        known->round[lineup.columns[i]] = proved_time(&round.figures[i], timer->lanes.cpus[i]);
}

// Each graph ends at the code that an earlier one has covered, so each loop is met once.
void time_loops(Timer *timer, Routines *routines, const size_t *columns, size_t column_count) {
    CodeMap *map = timer->proof.map;
    Lineup lineup = {columns, column_count, routines->loops.count};
    bool *covered = allocate(map->program->image.bytes.length + 1, sizeof *covered);
    Graph graph = {0};
    for (size_t position = 0; position < map->site_count; position++) {
        Site *entry = assembled_site(map, position);
        if (!entry || covered[entry->index])
            continue;
        graph_build(&graph, timer->builder, entry, (Border){is_covered, covered});
        for (uint32_t i = 0; i < graph.block_count; i++) {
            const Block *block = &graph.blocks[i];
            for (Site *site = block->first; site; site = next_in_block(map, block, site))
                covered[site->index] = true;
            if (block->loop_end)
                add_loop(timer, routines, &graph, i, lineup);
        }
    }
    graph_free(&graph);
    free(covered);
    SORT(routines->loops, compare_loops);
}
