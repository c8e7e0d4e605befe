#include "timing/path.h"

// How many paths are kept apart at one place: for what they know, and at all.
enum { MOST_APART = 4, MOST_CASES = 256 };

static Path *path_new(PathPool *pool) {
    return pool->spare ? path_take(&pool->spare) : NEW(&pool->arena, Path);
}

Path *path_start(PathPool *pool, const Site *site) {
    size_t word_size = cpu_word_size(site->cpu);
    if (!pool->fresh)
        pool->fresh = NEW(&pool->arena, Path);
    if (pool->fresh->state.word_size != word_size)
        state_enter(&pool->fresh->state, pool->first_cell, word_size);
    return path_copy(pool, pool->fresh);
}

Path *path_copy(PathPool *pool, const Path *path) {
    Path *copy = memcpy(path_new(pool), path, offsetof(Path, state) + state_size(&path->state));
    copy->next = NULL;
    return copy;
}

void path_release(PathPool *pool, Path *path) {
    path->next = pool->spare;
    pool->spare = path;
}

void paths_release(PathPool *pool, Path *list) {
    while (list)
        path_release(pool, path_take(&list));
}

Path *path_take(Path **list) {
    Path *path = *list;
    if (path) {
        *list = path->next;
        path->next = NULL;
    }
    return path;
}

void path_merge(PathPool *pool, Path **joined, Path *path) {
    Path *known = *joined;
    if (!known) {
        *joined = path;
        return;
    }
    state_join(&known->state, &path->state, pool->symbols);
    cost_join(pool->lanes, &known->cost, &path->cost);
    known->target = either_value(&known->target, &path->target);
    known->choice = known->choice == path->choice ? path->choice : 0;
    join_span(&known->rounds, path->rounds);
    path_release(pool, path);
}

static bool is_same_way(const Path *a, const Path *b) {
    return a->way == b->way && a->from == b->from && (a->way != WAY_ON || a->block == b->block) &&
           (a->way != WAY_TAIL || a->site == b->site);
}

// Whether joining them would lose where they go.
static bool must_stay_apart(const Path *a, const Path *b) {
    const Value *stack = &a->state.cells[CELL_SP], *other = &b->state.cells[CELL_SP];
    return a->choice != b->choice ||
           (a->way == WAY_OUT && !is_same_value(&a->target, &b->target)) ||
           (is_stack_symbol(stack->symbol) && other->symbol == stack->symbol &&
            !is_same_value(stack, other));
}

static bool are_other_numbers(const Value *a, const Value *b) {
    return is_constant(a) && is_constant(b) && a->least != b->least;
}

static bool know_otherwise(const State *a, const State *b) {
    for (size_t cell = a->first_cell; cell < FOLLOWED_CELLS; cell++)
        if (are_other_numbers(&a->cells[cell], &b->cells[cell]))
            return true;
    for (const Stored *stored = a->stored; stored < a->stored + a->stored_count; stored++) {
        const Value *other = is_constant(&stored->value) ? find_stored(b, stored->key) : NULL;
        if (other && are_other_numbers(&stored->value, other))
            return true;
    }
    return false;
}

void path_add(PathPool *pool, Path **list, Path *path, bool is_exact) {
    size_t cases = 0, alike = 0;
    bool has_ended = path->way == WAY_ARRIVED || path->way == WAY_LOST;
    for (; *list; list = &(*list)->next)
        if (is_same_way(*list, path) &&
            (has_ended || ++cases == MOST_CASES ||
             (!must_stay_apart(*list, path) && (!is_exact || ++alike == MOST_APART ||
                                                !know_otherwise(&(*list)->state, &path->state)))))
            break;
    path_merge(pool, list, path);
}
