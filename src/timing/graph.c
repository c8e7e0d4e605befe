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

struct GraphBuilder {
    CodeMap *map;
    Border border;
    VECTOR(Node) nodes;
    VECTOR(Site *) successors;
    VECTOR(uint32_t) path, finished;
};

static bool goes_to(const GraphBuilder *builder, const Site *site) {
    return site && has_code(site) && !builder->border.stops_at(builder->border.context, site);
}

static void add_successor(GraphBuilder *builder, Site *site) {
    if (goes_to(builder, site))
        PUSH(builder->successors, site);
}

static Site *end_of_block(const GraphBuilder *builder, Site *site) {
    while (site_instruction(site)->flow == FLOW_ON) {
        Site *next = site_after(builder->map, site);
        if (!goes_to(builder, next) || builder->map->marks[next->index] & MARK_TARGET ||
            site_instruction(next)->flow == FLOW_REPEAT || next->index <= site->index)
            break;
        site = next;
    }
    return site;
}

static void enter(GraphBuilder *builder, Site *first) {
    Site *last = end_of_block(builder, first);
    const Instruction *instruction = site_instruction(last);
    uint32_t first_edge = (uint32_t)builder->successors.count;
    if (instruction->flow == FLOW_JUMP || instruction->flow == FLOW_REPEAT)
        add_successor(builder,
                      instruction->flow == FLOW_JUMP ? site_named(builder->map, last) : last);
    if (may_go_on(instruction))
        add_successor(builder, site_after(builder->map, last));
    for (const Sighting *sighting = junction_of(builder->map, last)->sightings; sighting;
         sighting = sighting->next)
        add_successor(builder, sighting->site);
    first->node = (uint32_t)builder->nodes.count;
    PUSH(builder->path, first->node);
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

static void leave(GraphBuilder *builder) {
    Node *nodes = builder->nodes.items;
    uint32_t node = builder->path.items[--builder->path.count];
    nodes[node].depth = 0;
    PUSH(builder->finished, node);
    if (builder->path.count)
        add_header(nodes, LAST(builder->path), nodes[node].header);
}

static void search(GraphBuilder *builder, Site *entry) {
    for (enter(builder, entry); builder->path.count;) {
        Node *node = &builder->nodes.items[LAST(builder->path)];
        Site *site = node->edges_followed < node->edge_count
                         ? builder->successors.items[node->first_edge + node->edges_followed++]
                         : NULL;
        if (!site)
            leave(builder);
        else if (site->node < builder->nodes.count &&
                 builder->nodes.items[site->node].first == site)
            meet_again(builder->nodes.items, LAST(builder->path), site->node);
        else
            enter(builder, site);
    }
}

// Each node takes the next free places in its loop, with room for the loop that it heads.
static void place_nodes(GraphBuilder *builder) {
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

GraphBuilder *graph_builder_new(CodeMap *map) {
    GraphBuilder *builder = allocate(1, sizeof *builder);
    builder->map = map;
    return builder;
}

void graph_builder_free(GraphBuilder *builder) {
    free(builder->nodes.items);
    free(builder->successors.items);
    free(builder->path.items);
    free(builder->finished.items);
    free(builder);
}

void graph_build(Graph *graph, GraphBuilder *builder, Site *entry, Border border) {
    builder->border = border;
    builder->nodes.count = builder->successors.count = builder->finished.count = 0;
    search(builder, entry);
    place_nodes(builder);
    const Node *nodes = builder->nodes.items;
    size_t count = builder->nodes.count;
    graph_free(graph);
    graph->blocks =
        allocate_untouched(count * sizeof(Block) + builder->successors.count * sizeof(uint32_t));
    graph->edges = (uint32_t *)(graph->blocks + count);
    graph->block_count = (uint32_t)count;
    for (const Node *node = nodes; node < nodes + count; node++)
        graph->blocks[node->position] =
            (Block){node->first,
                    node->last,
                    node->first_edge,
                    node->edge_count,
                    node->is_header ? node->position + node->size : 0,
                    node->header == NO_BLOCK ? NO_BLOCK : nodes[node->header].position};
    for (size_t i = 0; i < builder->successors.count; i++)
        graph->edges[i] = nodes[builder->successors.items[i]->node].position;
}

uint32_t graph_successor(const Graph *graph, uint32_t from, const Site *site) {
    const Block *block = &graph->blocks[from];
    for (uint32_t i = block->first_edge; i < block->first_edge + block->edge_count; i++)
        if (graph->blocks[graph->edges[i]].first == site)
            return graph->edges[i];
    return NO_BLOCK;
}

bool has_edge(const Graph *graph, uint32_t from, uint32_t to) {
    return graph_successor(graph, from, graph->blocks[to].first) == to;
}

void graph_free(Graph *graph) {
    free(graph->blocks);
    *graph = (Graph){0};
}
