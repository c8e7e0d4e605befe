#include "timing/loops.h"

// Counts each block's sources, and lists them once there is room.
static void visit_edges(const Graph *graph) {
    for (size_t i = 0; i < graph->block_count; i++)
        for (size_t e = 0; e < graph->blocks[i]->edge_count; e++) {
            Block *target = graph->blocks[i]->edges[e].block;
            if (target && target->sources)
                target->sources[target->source_count] = graph->blocks[i];
            if (target)
                target->source_count++;
        }
}

static void list_sources(const Graph *graph, Arena *arena) {
    visit_edges(graph);
    for (size_t i = 0; i < graph->block_count; i++) {
        graph->blocks[i]->sources = NEW_ARRAY(arena, Block *, graph->blocks[i]->source_count);
        graph->blocks[i]->source_count = 0;
    }
    visit_edges(graph);
}

static Block *common_dominator(Block *a, Block *b) {
    while (a != b)
        if (a->order > b->order)
            a = a->dominator;
        else
            b = b->dominator;
    return a;
}

// The iterative method of Cooper, Harvey and Kennedy.
static void find_dominators(const Graph *graph) {
    graph->blocks[0]->dominator = graph->blocks[0];
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (size_t i = 1; i < graph->block_count; i++) {
            Block *block = graph->blocks[i], *dominator = NULL;
            for (size_t s = block->source_count; s--;)
                if (block->sources[s]->dominator)
                    dominator = dominator ? common_dominator(dominator, block->sources[s])
                                          : block->sources[s];
            has_changed |= dominator != block->dominator;
            block->dominator = dominator;
        }
    }
}

bool dominates(const Block *dominator, const Block *block) {
    while (block->order > dominator->order)
        block = block->dominator;
    return block == dominator;
}

Loop *loop_within(const Loop *outer, const Block *block) {
    Loop *loop = block->loop;
    while (loop && loop->parent != outer)
        loop = loop->parent;
    return loop;
}

bool loop_contains(const Loop *loop, const Block *block) {
    return !loop || block->loop == loop || loop_within(loop, block);
}

// Walks back from the latch to the header. Inner loops have been found, and are stepped over whole.
static void claim_body(Loop *loop) {
    VECTOR(Block *) waiting = {0};
    PUSH(waiting, loop->latch);
    while (waiting.count) {
        Block *block = waiting.items[--waiting.count];
        Loop *inner = loop_within(NULL, block);
        if (inner == loop)
            continue;
        loop->last_order = MAX(loop->last_order, inner ? inner->last_order : block->order);
        if (inner) {
            inner->parent = loop;
            block = inner->header;
        } else {
            block->loop = loop;
        }
        for (size_t i = 0; block != loop->header && i < block->source_count; i++)
            if (block->sources[i]->order < block->order)
                PUSH(waiting, block->sources[i]);
    }
    free(waiting.items);
}

static void cut_edges(Block *from, const Block *to) {
    for (Edge *edge = from->edges; edge < from->edges + from->edge_count; edge++)
        if (edge->block == to)
            *edge = (Edge){.way = WAY_LOST, .is_taken = edge->is_taken, .fault = FAULT_TANGLED};
}

static void add_loops_at(Block *header, Arena *arena) {
    Loop *previous = NULL;
    for (size_t i = 0; i < header->source_count; i++) {
        Block *latch = header->sources[i];
        if (latch->order < header->order || (previous && previous->latch == latch))
            continue;
        if (!dominates(header, latch)) {
            cut_edges(latch, header);
            continue;
        }
        Loop *loop = arena_copy(arena, &(Loop){.header = header, .latch = latch}, sizeof *loop);
        if (previous && !dominates(previous->latch, latch))
            previous->has_sibling = loop->has_sibling = true;
        claim_body(loop);
        previous = loop;
    }
}

void find_loops(Graph *graph, Arena *arena) {
    list_sources(graph, arena);
    find_dominators(graph);
    for (size_t i = graph->block_count; i--;)
        add_loops_at(graph->blocks[i], arena);
}
