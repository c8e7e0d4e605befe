#include "timing/latch.h"

enum { MOST_BOUNDS = 32 };

// The bounds of one loop, and for each of its blocks the set of those that every way there passes.
typedef struct {
    const Graph *graph;
    uint32_t header, blocks[MOST_BOUNDS];
    size_t count;
    uint32_t *passed;
} Bounds;

static const Claims *bound_of(const Block *block) {
    const Claims *claims = site_claims(block->last);
    return claims && claims->has_bound ? claims : NULL;
}

// Whether a block lies in the loop, and in no inner one.
static bool is_own(const Block *blocks, uint32_t header, uint32_t block) {
    return block == header || (blocks[block].header == header && !blocks[block].loop_end);
}

static void find_bounds(Bounds *bounds) {
    const Block *blocks = bounds->graph->blocks;
    uint32_t header = bounds->header, size = blocks[header].loop_end - header;
    bounds->passed = memset(allocate(size, sizeof(uint32_t)), UINT8_MAX, size * sizeof(uint32_t));
    bounds->passed[0] = 0;
    for (uint32_t i = header; i < header + size; i++) {
        if (is_own(blocks, header, i) && bound_of(&blocks[i]) && bounds->count < MOST_BOUNDS &&
            !has_edge(bounds->graph, i, header)) {
            bounds->passed[i - header] |= BIT(bounds->count);
            bounds->blocks[bounds->count++] = i;
        }
        // A way into the middle of an inner loop leads to its header too.
        for (uint32_t edge = 0; edge < blocks[i].edge_count; edge++)
            for (uint32_t to = bounds->graph->edges[blocks[i].first_edge + edge];
                 to > i && to < header + size; to = blocks[to].header)
                bounds->passed[to - header] &= bounds->passed[i - header];
    }
}

// Where the test is not at the bottom, the loop may go round once more to find that its body is
// not to run again.
static void take_bound(Latch *latch, const Block *block, bool tests_last) {
    Span bound = bound_of(block)->bound;
    latch->rounds = (Span){bound.least - 1, bound.most - tests_last};
    latch->has_bound = true;
}

static void take_passed_bound(Latch *latch, const Bounds *bounds, uint32_t passed) {
    for (size_t i = 0; i < bounds->count; i++)
        if (passed & BIT(i))
            take_bound(latch, &bounds->graph->blocks[bounds->blocks[i]], false);
}

static bool has_way_out(const Graph *graph, uint32_t header, const Block *block) {
    const Instruction *instruction = site_instruction(block->last);
    uint32_t within = 0;
    for (uint32_t i = block->first_edge; i < block->first_edge + block->edge_count; i++)
        within += graph->edges[i] - header < graph->blocks[header].loop_end - header;
    return within < 1U + (instruction->has_condition && instruction->flow != FLOW_CALL);
}

Latches find_latches(const Graph *graph, uint32_t header, bool has_bounds) {
    Latches latches = {.all = {NO_BLOCK, .rounds = {0, never}}};
    Bounds bounds = {graph, .header = header};
    if (has_bounds)
        find_bounds(&bounds);
    uint32_t passed_by_all = UINT32_MAX;
    for (uint32_t i = header; i < graph->blocks[header].loop_end; i++) {
        const Block *block = &graph->blocks[i];
        latches.has_way_out |= has_way_out(graph, header, block);
        if (!has_edge(graph, i, header))
            continue;
        Latch latch = {i, block->last, {0, never}, false};
        uint32_t passed = has_bounds ? bounds.passed[i - header] : 0;
        passed_by_all &= passed;
        take_passed_bound(&latch, &bounds, passed);
        if (bound_of(block) && is_own(graph->blocks, header, i))
            take_bound(&latch, block, site_instruction(block->last)->has_condition);
        latches.has_bound |= latch.has_bound;
        if (!latches.count || block->last->index > latches.all.site->index)
            latches.all.site = block->last;
        if (latches.count++ < MOST_LATCHES)
            latches.each[latches.count - 1] = latch;
    }
    if (latches.count == 1)
        latches.all = latches.each[0];
    else
        take_passed_bound(&latches.all, &bounds, passed_by_all);
    // Nothing says whether such a bound counts the rounds by its own branch, or all.
    for (size_t i = 0; latches.count > 1 && i < MIN(latches.count, MOST_LATCHES); i++)
        latches.each[i].rounds.least = 0;
    free(bounds.passed);
    return latches;
}
