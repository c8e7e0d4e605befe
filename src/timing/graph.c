// One depth-first search finds the blocks and the loops, by the method of Wei, Mao, Zou and Chen
// (2007), which also takes loops with several ways in.
#include "timing/graph.h"

// A block while it is still numbered in the order it was found.
typedef struct {
    Site *first, *last;
    uint32_t first_edge, edge_count, edges_followed;
    uint32_t depth; // on the search's path, from 1; 0 once it has been left
    uint32_t header, size, position, next_free;
    bool is_header;
} Node;

typedef struct {
    CodeMap *map;
    Border border;
    uint32_t stamp;
    VECTOR(Node) nodes;
    VECTOR(Site *) successors;
    VECTOR(uint32_t) path, finished;
} Builder;

static bool goes_to(const Builder *builder, const Site *site) {
    return site && site->step.code.instruction &&
           !builder->border.stops_at(builder->border.context, site);
}

static void add_successor(Builder *builder, Site *site) {
    if (goes_to(builder, site))
        PUSH(builder->successors, site);
}

static Site *end_of_block(const Builder *builder, Site *site) {
    while (site->step.code.instruction->flow == FLOW_ON) {
        Site *next = site_after(builder->map, site);
        if (!goes_to(builder, next) || builder->map->marks[next->index] & MARK_TARGET ||
            next->step.code.instruction->flow == FLOW_REPEAT || next->index <= site->index)
            break;
        site = next;
    }
    return site;
}

static void enter(Builder *builder, Site *first) {
    Site *last = end_of_block(builder, first);
    const Instruction *instruction = last->step.code.instruction;
    uint32_t first_edge = (uint32_t)builder->successors.count;
    if (instruction->flow == FLOW_JUMP || instruction->flow == FLOW_REPEAT)
        add_successor(builder,
                      instruction->flow == FLOW_JUMP ? site_named(builder->map, last) : last);
    if (may_go_on(instruction))
        add_successor(builder, site_after(builder->map, last));
    for (const Sighting *sighting = last->sightings; sighting; sighting = sighting->next)
        add_successor(builder, sighting->site);
    first->graph_stamp = builder->stamp;
    first->block = (uint32_t)builder->nodes.count;
    PUSH(builder->path, first->block);
    PUSH(builder->nodes,
         (Node){first, last, first_edge, (uint32_t)builder->successors.count - first_edge,
                .depth = (uint32_t)builder->path.count, .header = NO_BLOCK, .size = 1});
}

// Weaves the header into the node's chain of headers, which runs from the innermost outwards.
static void add_header(Node *nodes, uint32_t node, uint32_t header) {
    while (header != NO_BLOCK && node != header && nodes[node].header != header) {
        uint32_t known = nodes[node].header;
        if (known == NO_BLOCK || nodes[known].depth < nodes[header].depth) {
            nodes[node].header = header;
            node = header;
            header = known;
        } else {
            node = known;
        }
    }
}

static void meet_again(Node *nodes, uint32_t from, uint32_t to) {
    nodes[to].is_header |= nodes[to].depth > 0;
    while (to != NO_BLOCK && !nodes[to].depth)
        to = nodes[to].header;
    add_header(nodes, from, to);
}

static void leave(Builder *builder) {
    Node *nodes = builder->nodes.items;
    uint32_t node = builder->path.items[--builder->path.count];
    nodes[node].depth = 0;
    PUSH(builder->finished, node);
    if (builder->path.count)
        add_header(nodes, LAST(builder->path), nodes[node].header);
}

static void search(Builder *builder, Site *entry) {
    for (enter(builder, entry); builder->path.count;) {
        Node *node = &builder->nodes.items[LAST(builder->path)];
        Site *site = node->edges_followed < node->edge_count
                         ? builder->successors.items[node->first_edge + node->edges_followed++]
                         : NULL;
        if (!site)
            leave(builder);
        else if (site->graph_stamp == builder->stamp)
            meet_again(builder->nodes.items, LAST(builder->path), site->block);
        else
            enter(builder, site);
    }
}

// Each node takes the next free places in its loop, with room for the loop that it heads.
static void place_nodes(Builder *builder) {
    Node *nodes = builder->nodes.items;
    FOR_EACH (const uint32_t, node, builder->finished)
        if (nodes[*node].header != NO_BLOCK)
            nodes[nodes[*node].header].size += nodes[*node].size;
    uint32_t outermost = 0;
    for (size_t i = builder->finished.count; i--;) {
        Node *node = &nodes[builder->finished.items[i]];
        uint32_t *next_free =
            node->header == NO_BLOCK ? &outermost : &nodes[node->header].next_free;
        node->position = *next_free;
        node->next_free = node->position + 1;
        *next_free += node->size;
    }
}

void graph_build(Graph *graph, CodeMap *map, Site *entry, Border border) {
    Builder builder = {map, border, .stamp = ++map->stamp};
    search(&builder, entry);
    place_nodes(&builder);
    const Node *nodes = builder.nodes.items;
    graph->is_stale = false;
    graph->edges.count = 0;
    RESERVE(graph->blocks, builder.nodes.count);
    graph->blocks.count = builder.nodes.count;
    FOR_EACH (const Node, node, builder.nodes)
        graph->blocks.items[node->position] =
            (Block){node->first,
                    node->last,
                    node->first_edge,
                    node->edge_count,
                    node->is_header ? node->position + node->size : 0,
                    node->header == NO_BLOCK ? NO_BLOCK : nodes[node->header].position};
    FOR_EACH (Site *, site, builder.successors)
        PUSH(graph->edges, nodes[(*site)->block].position);
    free(builder.nodes.items);
    free(builder.successors.items);
    free(builder.path.items);
    free(builder.finished.items);
}

uint32_t graph_successor(const Graph *graph, uint32_t from, const Site *site) {
    const Block *block = &graph->blocks.items[from];
    for (uint32_t i = block->first_edge; i < block->first_edge + block->edge_count; i++)
        if (graph->blocks.items[graph->edges.items[i]].first == site)
            return graph->edges.items[i];
    return NO_BLOCK;
}

bool has_edge(const Graph *graph, uint32_t from, uint32_t to) {
    return graph_successor(graph, from, graph->blocks.items[to].first) == to;
}

void graph_free(Graph *graph) {
    free(graph->blocks.items);
    free(graph->edges.items);
    *graph = (Graph){0};
}
