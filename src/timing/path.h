// A set of paths that have come to the same place: what is known after them, and how long they
// take.
#ifndef TRIAS_TIMING_PATH_H
#define TRIAS_TIMING_PATH_H

#include "timing/code_map.h"
#include "timing/state.h"

typedef enum {
    WAY_ON,      // to `block`
    WAY_TAIL,    // to `site`, where another graph goes on
    WAY_OUT,     // of the routine, to `target`, by the instruction at `site`
    WAY_ARRIVED, // at the goal
    WAY_LOST,    // its cost says why, and how long it took until then
} Way;

typedef struct Path {
    struct Path *next;
    Way way;
    uint32_t block;
    uint32_t from;   // the block by which it left a loop or its round
    uint32_t choice; // the case of a jump table that it stands for, or 0
    Site *site;
    Value target;
    Span rounds; // that it has begun in the last loop
    Cost cost;
    State state;
} Path;

typedef struct {
    Arena arena;
    Path *spare;
    Path *fresh; // the pattern for path_start
    const Lanes *lanes;
    uint32_t *symbols;
    Cell first_cell; // of every state
} PathPool;

// At a site, with nothing known and no time taken.
Path *path_start(PathPool *pool, const Site *site);
Path *path_copy(PathPool *pool, const Path *path);
void path_release(PathPool *pool, Path *path);
void paths_release(PathPool *pool, Path *list);
// Removes the first of a list. NULL if it is empty.
Path *path_take(Path **list);
// Releases `path`, unless `*joined` is NULL and takes it.
void path_merge(PathPool *pool, Path **joined, Path *path);
// Joins it with one that goes the same way, or adds it. `is_exact` keeps a few apart that know
// different things.
void path_add(PathPool *pool, Path **list, Path *path, bool is_exact);

#endif
