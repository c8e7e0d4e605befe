#include "timing/graph.h"

typedef struct {
    Graph *graph;
    const GraphSettings *settings;
    VECTOR(Block *) found, path, finished;
} Builder;

Graph *graph_of(const GraphSettings *settings, const Site *entry) {
    HashSearch search = hash_search(&settings->graphs, hash_mix(0, (uintptr_t)entry));
    Graph *graph = hash_next(&search);
    while (graph && graph->entry != entry)
        graph = hash_next(&search);
    return graph;
}

static bool is_goal(const GraphSettings *settings, uint32_t address, const Site *site) {
    const CodePoint *goal = settings->goal;
    return goal && goal->location.address == address &&
           (!site || goal->location.space.bank == NO_BANK ||
            site->record->location.space.bank == NO_BANK ||
            site->record->location.space.bank == goal->location.space.bank);
}

static Edge edge_to(const GraphSettings *settings, const Site *from, uint32_t address,
                    bool is_taken) {
    bool is_next = from->is_followed && from[1].record->location.address == address;
    Destination destination =
        is_next ? (Destination){(Site *)from + 1, 0}
                : code_map_find(settings->map, address, from->record->location.space.bank, from);
    Way way = is_goal(settings, address, destination.site) ? WAY_ARRIVED
              : destination.site                           ? WAY_ON
                                                           : WAY_LOST;
    return (Edge){way, is_taken, destination.site, NULL, destination.fault};
}

static bool is_unpredictable(const Site *site) {
    const Instruction *instruction = site->record->code.instruction;
    if (site->marks & MARK_OPCODE_MODIFIED)
        return !cost_claim(site->record) || !is_branch(instruction);
    return instruction->action == ACTION_HALT && !cost_claim(site->record);
}

static Edge edge_to_operand(const GraphSettings *settings, const Site *site) {
    uint32_t target;
    if (site->marks & MARK_OPERAND_MODIFIED)
        return (Edge){.way = WAY_LOST, .is_taken = true, .fault = FAULT_MODIFIED};
    if (!branch_target(settings->map, site->record, &target))
        return (Edge){.way = WAY_LOST, .is_taken = true, .fault = FAULT_COMPUTED};
    return edge_to(settings, site, target, true);
}

static bool is_followed_call(const Site *site) {
    return site->record->code.instruction->action == ACTION_CALL && !cost_claim(site->record);
}

Edge callee_of(const GraphSettings *settings, const Site *site) {
    return is_followed_call(site) ? edge_to_operand(settings, site) : (Edge){.way = WAY_LOST};
}

static Edge taken_edge(const GraphSettings *settings, const Site *site) {
    if (site->record->code.instruction->action == ACTION_RETURN || cost_claim(site->record))
        return (Edge){.way = WAY_RETURN, .is_taken = true};
    return edge_to_operand(settings, site);
}

// A call's taken edge goes on to the next instruction; the routine that it calls is a graph apart.
static void add_edges(const GraphSettings *settings, Block *block) {
    const Site *site = block->last;
    const Instruction *instruction = site->record->code.instruction;
    uint32_t next = site->record->location.address + site->record->size;
    if (is_unpredictable(site)) {
        block->edges[block->edge_count++] =
            (Edge){.way = WAY_LOST,
                   .fault = site->marks & MARK_OPCODE_MODIFIED ? FAULT_MODIFIED : FAULT_HALT};
        return;
    }
    if (is_branch(instruction))
        block->edges[block->edge_count++] = instruction->action == ACTION_CALL
                                                ? edge_to(settings, site, next, true)
                                                : taken_edge(settings, site);
    if (!is_branch(instruction) || is_conditional(instruction))
        block->edges[block->edge_count++] = edge_to(settings, site, next, false);
}

static bool ends_block(const GraphSettings *settings, const Site *site) {
    return is_branch(site->record->code.instruction) || is_unpredictable(site) ||
           !site->is_followed || site[1].marks & (MARK_TARGET | MARK_ROUTINE) ||
           is_goal(settings, site[1].record->location.address, site + 1);
}

static Block *add_block(Builder *builder, Site *first) {
    Graph *graph = builder->graph;
    Block *block = NEW(builder->settings->arena, Block);
    for (block->first = block->last = first;; block->last++) {
        graph->reads_sp |= reads_sp(block->last->record->code.instruction);
        if (ends_block(builder->settings, block->last))
            break;
    }
    add_edges(builder->settings, block);
    graph->only_goes_forward &= first >= graph->entry;
    first->stamp = builder->settings->map->stamp;
    first->block = (uint32_t)builder->found.count;
    PUSH(builder->found, block);
    PUSH(builder->path, block);
    return block;
}

// Without this, a program whose routines run into one another would take quadratic time. A routine
// that may loop back into this one is left to be walked again, so that the loop is seen whole.
static bool reuse_routine(Builder *builder, Edge *edge) {
    const Graph *known =
        edge->site->marks & MARK_ROUTINE ? graph_of(builder->settings, edge->site) : NULL;
    if (!known || !known->is_finished)
        return false;
    bool is_apart = known->only_goes_forward && known->entry > builder->graph->entry;
    if (known->doom.record && (is_apart || known->doom.kind <= FAULT_TOO_COMPLEX))
        builder->graph->doom = known->doom;
    else if (is_apart)
        edge->way = WAY_TAIL;
    return builder->graph->doom.record || edge->way == WAY_TAIL;
}

// A call that cannot be timed dooms its caller, and the rest of the graph would be wasted work.
static void check_callee(Builder *builder, const Site *site) {
    if (builder->settings->goal || !is_followed_call(site))
        return;
    Edge entry = callee_of(builder->settings, site);
    const Graph *callee = entry.site ? graph_of(builder->settings, entry.site) : NULL;
    if (callee || !entry.site)
        builder->graph->doom = callee ? callee->doom : (Fault){site->record, entry.fault};
}

static void follow(Builder *builder, const Block *block, Edge *edge) {
    if (edge->is_taken)
        check_callee(builder, block->last);
    if (builder->graph->doom.record)
        return;
    if (edge->way == WAY_LOST && !builder->settings->goal)
        builder->graph->doom = (Fault){block->last->record, edge->fault};
    else if (edge->way == WAY_ON && edge->site->stamp == builder->settings->map->stamp)
        edge->block = builder->found.items[edge->site->block];
    else if (edge->way == WAY_ON && !reuse_routine(builder, edge))
        edge->block = add_block(builder, edge->site);
}

// A depth-first search. While it runs, a block's `order` counts the edges that it has followed.
void graph_build(Graph *graph, const GraphSettings *settings) {
    Builder builder = {.graph = graph, .settings = settings};
    Arena before = *settings->arena;
    settings->map->stamp++;
    graph->only_goes_forward = true;
    add_block(&builder, (Site *)graph->entry);
    while (builder.path.count && !graph->doom.record) {
        Block *block = LAST(builder.path);
        if (block->order < block->edge_count) {
            follow(&builder, block, &block->edges[block->order++]);
        } else {
            PUSH(builder.finished, block);
            builder.path.count--;
        }
    }
    if (graph->doom.record)
        arena_rewind(settings->arena, before);
    graph->block_count = graph->doom.record ? 0 : builder.finished.count;
    graph->blocks = NEW_ARRAY(settings->arena, Block *, graph->block_count);
    for (size_t i = 0; i < graph->block_count; i++) {
        graph->blocks[i] = builder.finished.items[graph->block_count - 1 - i];
        graph->blocks[i]->order = i;
    }
    free(builder.found.items);
    free(builder.path.items);
    free(builder.finished.items);
}
