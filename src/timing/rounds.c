#include "timing/rounds.h"

#include "timing/arc.h"
#include "timing/latch.h"

static bool is_covered(const void *stamp, const Site *site) {
    return site->loop_stamp == *(const uint32_t *)stamp;
}

static bool block_has(const Block *block, const Site *site) {
    return site->index >= block->first->index && site->index <= block->last->index;
}

static void fence_blocks(const Graph *graph, uint32_t start, uint32_t end, uint32_t fence) {
    for (const Block *block = graph->blocks.items + start; block < graph->blocks.items + end;
         block++)
        for (Site *site = block->first; (site->fence_stamp = fence) && site != block->last;)
            site = site->next;
}

// Loops nest as they do from where the code is entered: a place that nothing leads to but a call.
static Site *entry_before(CodeMap *map, Site *site) {
    for (const LineRecord *record = site->record; record-- != map->program->records.items;) {
        if (!record->size)
            continue;
        Site *earlier = record->code.instruction ? site_of_record(map, record) : NULL;
        if (!earlier || !earlier->step.code.instruction || site_after(map, earlier) != site)
            break;
        if (!(map->marks[site->index] & MARK_JUMPED_TO) &&
            !may_go_on(earlier->step.code.instruction))
            break;
        site = earlier;
    }
    return site;
}

uint32_t fence_loop_through(CodeMap *map, Site *site) {
    Site *const entries[] = {entry_before(map, site), site};
    uint32_t fence = 0, nothing = ++map->stamp;
    Graph graph = {0};
    for (size_t i = 0; i < COUNT_OF(entries) && !fence; i++) {
        graph_build(&graph, map, entries[i], (Border){is_covered, &nothing});
        FOR_EACH (const Block, block, graph.blocks) {
            uint32_t header =
                block->loop_end ? (uint32_t)(block - graph.blocks.items) : block->header;
            if (fence || header == NO_BLOCK || !block_has(block, site))
                continue;
            fence = ++map->stamp;
            fence_blocks(&graph, header, graph.blocks.items[header].loop_end, fence);
        }
    }
    graph_free(&graph);
    return fence;
}

// Whether a call leads into the loop, or a jump from code that the graph does not hold.
static bool has_other_way_in(const Graph *graph, uint32_t header, uint32_t before) {
    const Block *blocks = graph->blocks.items;
    uint32_t end = blocks[header].loop_end;
    int64_t others = 0;
    for (uint32_t i = before; i < end; i = MAX(i + 1, header)) {
        const Site *last = blocks[i].last;
        bool is_jump = last->step.code.instruction->flow == FLOW_JUMP && last->target;
        uint32_t to = is_jump ? graph_successor(graph, i, last->target) : NO_BLOCK;
        others += i == before ? 0 : blocks[i].first->arrivals;
        others -= to >= header && to < end;
    }
    return others > 0;
}

// The block that all ways into the loop come from, which most often sets its count; or its header.
static uint32_t block_before(const Graph *graph, uint32_t header) {
    uint32_t found = header, end = graph->blocks.items[header].loop_end;
    for (uint32_t i = 0; i < header; i++) {
        const Block *block = &graph->blocks.items[i];
        for (uint32_t edge = block->first_edge; edge < block->first_edge + block->edge_count;
             edge++) {
            uint32_t to = graph->edges.items[edge];
            if (to >= header && to < end && (found != header || to != header))
                return header;
            found = to == header ? i : found;
        }
    }
    const Block *before = &graph->blocks.items[found];
    bool is_in_line =
        before->last->step.code.instruction->flow != FLOW_CALL && !has_edge(graph, found, found);
    // With the block that heads an outer loop, the fence might hold that one whole.
    for (uint32_t i = header; i < end; i++)
        is_in_line &= !has_edge(graph, i, found);
    return is_in_line && found != header && !has_other_way_in(graph, header, found) ? found
                                                                                    : header;
}

// Times the loop on its own, with the block before it.
static Cost time_loop(Timer *timer, const Graph *graph, uint32_t header, TimedLoop *loop) {
    const Block *blocks = graph->blocks.items;
    uint32_t fence = ++timer->proof.map->stamp, before = block_before(graph, header);
    fence_blocks(graph, header, blocks[header].loop_end, fence);
    fence_blocks(graph, before, before + 1, fence);
    Path *exits = prove(timer, blocks[before].first,
                        (Attempt){timer->budget, .fence = fence,
                                  .watch = {blocks[header].first, {.is_impossible = true}}});
    Cost round = timer->attempt.watch.round;
    loop->rounds = (Span){NEVER, 0};
    bool is_lost = false;
    for (const Path *exit = exits; exit; exit = exit->next) {
        const Figure *figure = &exit->cost.figures[0];
        if (exit->rounds.most)
            loop->rounds = (Span){MIN(loop->rounds.least, exit->rounds.least),
                                  MAX(loop->rounds.most, exit->rounds.most)};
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
    TimedLoop loop = {graph->blocks.items[header].first->record,
                      .last = find_latches(graph, header, false).all.site->record};
    if (!loop.first->code.instruction)
        return;
    Cost round = time_loop(timer, graph, header, &loop);
    if (round.is_impossible)
        return;
    TimedLoop *known = lineup.known ? bsearch(&loop, routines->loops.items, lineup.known,
                                              sizeof loop, compare_loops)
                                    : NULL;
    if (!known) {
        loop.round = NEW_ARRAY(&routines->arena, Figure, lineup.column_count);
        for (size_t i = 0; i < lineup.column_count; i++)
            loop.round[i].fault = (Fault){loop.last, FAULT_TOO_COMPLEX};
        PUSH(routines->loops, loop);
        known = &LAST(routines->loops);
    }
    known->has_rounds &= loop.has_rounds;
    known->rounds = (Span){MIN(known->rounds.least, loop.rounds.least),
                           MAX(known->rounds.most, loop.rounds.most)};
    for (size_t i = 0; i < timer->lanes.count; i++)
        known->round[lineup.columns[i]] = round.figures[i];
}

// Each graph ends at the code that an earlier one has covered, so each loop is met once.
void time_loops(Timer *timer, Routines *routines, const size_t *columns, size_t column_count) {
    CodeMap *map = timer->proof.map;
    Lineup lineup = {columns, column_count, routines->loops.count};
    uint32_t stamp = ++map->stamp;
    Graph graph = {0};
    FOR_EACH (const LineRecord *, record, map->records) {
        Site *entry = (*record)->code.instruction ? site_of_record(map, *record) : NULL;
        if (!entry || !entry->step.code.instruction || is_covered(&stamp, entry))
            continue;
        graph_build(&graph, map, entry, (Border){is_covered, &stamp});
        for (uint32_t i = 0; i < graph.blocks.count; i++) {
            const Block *block = &graph.blocks.items[i];
            for (Site *site = block->first; (site->loop_stamp = stamp) && site != block->last;)
                site = site->next;
            if (block->loop_end)
                add_loop(timer, routines, &graph, i, lineup);
        }
    }
    graph_free(&graph);
    SORT(routines->loops, compare_loops);
}
