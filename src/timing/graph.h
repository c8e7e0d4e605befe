// The flow of control from one entry, with calls left out. It only says in which order to go
// through the code: a block comes after all that lead to it, and a loop's blocks lie together.
#ifndef TRIAS_TIMING_GRAPH_H
#define TRIAS_TIMING_GRAPH_H

#include "timing/code_map.h"

enum { NO_BLOCK = UINT32_MAX >> 1 };

// Instructions that run one after another.
typedef struct {
    Site *first, *last;
    uint32_t first_edge, edge_count;
    uint32_t loop_end; // one past the last block of the loop that it heads, or 0
    uint32_t header;   // of the innermost loop around it, not counting its own
} Block;

typedef struct {
    Block *blocks;
    uint32_t *edges;
    uint32_t block_count;
    bool is_stale; // a jump went where it has no edge
    bool is_being_walked;
} Graph;

// Says where a graph ends, besides where there is no code.
typedef struct {
    bool (*stops_at)(const void *context, const Site *site);
    const void *context;
} Border;

// It keeps its memory from one graph to the next.
typedef struct GraphBuilder GraphBuilder;

GraphBuilder *graph_builder_new(CodeMap *map);
void graph_builder_free(GraphBuilder *builder);
// Replaces what the graph held.
void graph_build(Graph *graph, GraphBuilder *builder, Site *entry, Border border);
// The block that an edge from `from` leads to and that starts at the site, or NO_BLOCK.
uint32_t graph_successor(const Graph *graph, uint32_t from, const Site *site);
bool has_edge(const Graph *graph, uint32_t from, uint32_t to);
void graph_free(Graph *graph);

#endif
