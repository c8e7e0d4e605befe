// The flow graph of all the code that a routine can reach without calling, and the loops in it.
#ifndef TRIAS_TIMING_GRAPH_H
#define TRIAS_TIMING_GRAPH_H

#include "timing/code_map.h"
#include "timing/query.h"

typedef enum {
    WAY_ON,   // to another block
    WAY_TAIL, // into a routine that has been analysed already
    WAY_RETURN,
    WAY_ODD_RETURN, // with the stack not as it was on entry
    WAY_ARRIVED,    // at the goal
    WAY_LOST,
} Way;

typedef struct {
    Way way;
    bool is_taken;
    Site *site; // for WAY_ON and WAY_TAIL
    struct Block *block;
    FaultKind fault; // for WAY_LOST
} Edge;

// Instructions that run one after another. Only the last can be a branch or a call.
typedef struct Block {
    const Site *first, *last;
    Edge edges[2];
    size_t edge_count;
    size_t order; // a block comes after all that lead to it, but for the edges that close loops
    struct Block *dominator; // the nearest block that every path to this one passes
    struct Block **sources;
    size_t source_count;
    struct Loop *loop;    // the innermost
    struct Path *pending; // while it is being timed: all the ways found to reach it
} Block;

// Each edge back to a header makes a loop of its own, so that "l: djnz l / dec c / jr nz,l" is two.
typedef struct Loop {
    Block *header, *latch;
    size_t last_order;
    struct Loop *parent;
    bool has_sibling;      // another loop shares its header, but neither lies within the other
    const struct Lap *lap; // one round, in terms of its inputs
} Loop;

typedef struct Graph {
    const Site *entry;
    Block **blocks; // in their order
    size_t block_count;
    Fault doom; // if set, the routine has no figure, and the graph is not complete
    bool reads_sp;
    bool only_goes_forward; // reaches nothing that was emitted before its entry
    bool is_finished, is_being_timed;
} Graph;

typedef struct {
    CodeMap *map;
    Arena *arena;
    const CodePoint *goal; // NULL when timing up to a return
    HashTable graphs;      // those made so far, by their entry
} GraphSettings;

// NULL if none has been made for this entry.
Graph *graph_of(const GraphSettings *settings, const Site *entry);
void graph_build(Graph *graph, const GraphSettings *settings);
// The edge into the routine that the site calls. It has no site if this is no call to follow.
Edge callee_of(const GraphSettings *settings, const Site *site);

#endif
