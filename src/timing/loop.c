// Takes paths round a loop. The first round is run as it is. The rest are counted by induction, or
// unrolled where that gives more: while the exit is decided, or while it is cheap and the rounds
// differ.
#include "timing/induction.h"
#include "timing/latch.h"
#include "timing/walk.h"

enum {
    BLOCKS_TO_A_STEP = 8, // looking through so many is as much work as following an instruction
    SHARED_ROUNDS = 64,   // after which several latches are more likely loops within one another
};

// A loop by one of its latches, around those before it; or by all of them.
typedef struct {
    Walk *walk;
    uint32_t header;
    const Latches *latches;
    const Latch *latch;
    Span allowed; // how often it may go round
    int64_t done; // how often it has
    Path *exits;
    bool is_unbounded;
} Loop;

// What came of one round, which began with no time taken.
typedef struct {
    Path *again, *exits;
    size_t work;
    bool has_store, has_loss;
} Lap;

static Path *run_by_latch(Loop *loop, Path *before);

static Lap run_lap(const Loop *loop, const Path *start) {
    Timer *timer = loop->walk->timer;
    size_t work = timer->attempt.work, stores = timer->proof.stores;
    Path *path = path_copy(&timer->paths, start), *list;
    path->cost = (Cost){0};
    if (loop->latch != &loop->latches->all && loop->latch != loop->latches->each) {
        Loop inner = {loop->walk, loop->header, loop->latches, loop->latch - 1,
                      .allowed = loop->latch[-1].rounds};
        list = run_by_latch(&inner, path);
    } else {
        loop->walk->waiting[loop->header] = path;
        list = walk_round(loop->walk, loop->header);
    }
    Lap lap = {.work = timer->attempt.work - work, .has_store = timer->proof.stores != stores};
    while ((path = path_take(&list))) {
        lap.has_loss |= path->way == WAY_LOST;
        if (path->way == WAY_ON && path->block == loop->header &&
            (loop->latch->block == NO_BLOCK || path->from == loop->latch->block)) {
            path_merge(&timer->paths, &lap.again, path);
        } else {
            path->next = lap.exits;
            lap.exits = path;
        }
    }
    return lap;
}

static void drop_lap(const Loop *loop, Lap lap) {
    paths_release(&loop->walk->timer->paths, lap.again);
    paths_release(&loop->walk->timer->paths, lap.exits);
}

static bool is_watched(const Walk *walk, uint32_t header) {
    return walk->is_fenced &&
           walk->graph->blocks[header].first == walk->timer->attempt.watch.header;
}

// A path that is lost on the way might have gone round.
static void watch_round(const Loop *loop, const Path *again, const Path *exits) {
    Timer *timer = loop->walk->timer;
    LoopWatch *watch = &timer->attempt.watch;
    if (!is_watched(loop->walk, loop->header))
        return;
    if (again)
        cost_join(&timer->lanes, &watch->round, &again->cost);
    for (; exits; exits = exits->next) {
        Fault fault = exits->cost.figures[0].fault;
        Cost unknown = {0};
        cost_refuse(&timer->lanes, &unknown, fault);
        // A callee that jumps back into the loop seems to recurse, but only in the next round.
        if (exits->way == WAY_LOST)
            cost_join(&timer->lanes, &watch->round,
                      fault.kind == FAULT_RECURSION ? &unknown : &exits->cost);
    }
}

// `before` is the time up to the round in which it leaves.
static void add_exit(Loop *loop, Path *exit, Cost before, Span rounds) {
    Timer *timer = loop->walk->timer;
    cost_add(&timer->lanes, &before, &exit->cost);
    exit->cost = before;
    exit->rounds = (Span){loop->done + rounds.least + 1,
                          rounds.most == never ? never : loop->done + rounds.most + 1};
    path_add(&timer->paths, &loop->exits, exit, can_be_exact(timer));
}

// Runs one round for good. Returns the path that goes round again, or NULL, and keeps `path`.
static Path *unroll(Loop *loop, const Path *path, bool *is_decided) {
    Timer *timer = loop->walk->timer;
    Lap lap = run_lap(loop, path);
    *is_decided = !lap.exits;
    watch_round(loop, lap.again, lap.exits);
    for (Path *exit; (exit = path_take(&lap.exits));)
        if (loop->done >= loop->allowed.least || exit->way == WAY_LOST)
            add_exit(loop, exit, path->cost, (Span){0, 0});
        else
            path_release(&timer->paths, exit);
    if (loop->done++ >= loop->allowed.most)
        paths_release(&timer->paths, path_take(&lap.again));
    if (lap.again) {
        Cost cost = path->cost;
        cost_add(&timer->lanes, &cost, &lap.again->cost);
        lap.again->cost = cost;
    }
    return lap.again;
}

// The rounds from `first` on, as one.
typedef struct {
    Induction induction;
    Path *general;
    Lap lap;
    int64_t count; // of those that may go round again, by the counters
    bool is_width_limited;
} Rest;

static void guess_rest(const Loop *loop, Path *before, const Path *first, Rest *rest) {
    Timer *timer = loop->walk->timer;
    bool was_guessing = timer->proof.is_guessing;
    timer->proof.is_guessing = true;
    *rest = (Rest){.induction = start_induction(&before->state, &first->state)};
    do {
        drop_lap(loop, rest->lap);
        paths_release(&timer->paths, rest->general);
        rest->general = path_copy(&timer->paths, first);
        generalize(&rest->induction, &rest->general->state, &timer->proof.symbols);
        rest->lap = run_lap(loop, rest->general);
    } while (rest->lap.again &&
             widen(&rest->induction, &rest->general->state, &rest->lap.again->state));
    timer->proof.is_guessing = was_guessing;
    if (!rest->lap.again)
        return;
    find_counters(&rest->induction, &first->state, &rest->general->state, &rest->lap.again->state);
    rest->count = most_rounds(&rest->induction, &rest->lap.again->state, &rest->is_width_limited);
}

static void drop_rest(const Loop *loop, Rest *rest) {
    drop_lap(loop, rest->lap);
    path_release(&loop->walk->timer->paths, rest->general);
}

// Runs the round again with its variables in their true ranges, to see where its stores go. A path
// that was lost may then go round too. It stays lost unless the count and the ranges hold for it.
static void run_narrowed(const Loop *loop, const Path *first, Rest *rest, int64_t most) {
    PathPool *pool = &loop->walk->timer->paths;
    const Induction *induction = &rest->induction;
    State *general = &rest->general->state;
    Lap wide = rest->lap;
    bool is_swept = wide.exits && !wide.exits->next &&
                    rounds_before(induction, &wide.exits->state, (Span){0, most}).least == most;
    if (wide.again)
        narrow_variables(induction, &first->state, general, &wide.again->state);
    else
        *general = first->state;
    Path *start = path_copy(pool, rest->general);
    if (most != never)
        assume_rounds(induction, &start->state, (Span){0, most}, is_swept);
    Lap narrow = run_lap(loop, start);
    path_release(pool, start);
    bool holds = !wide.has_loss || !narrow.again ||
                 (wide.again && is_borne_out(induction, &first->state, general,
                                             &narrow.again->state, rest->count));
    rest->lap = holds ? narrow : wide;
    drop_lap(loop, holds ? wide : narrow);
}

static void leave_after(Loop *loop, const Path *first, const Rest *rest, Path *exit, Span rounds) {
    const Lanes *lanes = &loop->walk->timer->lanes;
    const LineRecord *record = loop->latch->site->record;
    Cost before = first->cost, round = rest->lap.again ? rest->lap.again->cost : (Cost){0};
    cost_repeat(lanes, &round,
                (Span){rounds.least, rounds.most == never ? MAX(rounds.least, 1) : rounds.most},
                record);
    if (rounds.most == never)
        cost_refuse(lanes, &before, (Fault){record, FAULT_UNBOUNDED});
    else if (rest->is_width_limited && rest->count < loop->allowed.most - loop->done)
        cost_mark_width_limit(lanes, &before, record);
    cost_add(lanes, &before, &round);
    add_exit(loop, exit, before, rounds);
}

// With a goal, a path that never ends does not count. But a way out that is never taken may be
// waiting for an interrupt.
static void never_leave(Loop *loop, const Path *first) {
    Timer *timer = loop->walk->timer;
    if (timer->goal && !loop->latches->has_way_out)
        return;
    Path *lost = path_copy(&timer->paths, first);
    lose(timer, lost, loop->latch->site->record,
         loop->latches->has_way_out ? FAULT_UNBOUNDED : FAULT_ENDLESS);
    path_add(&timer->paths, &loop->exits, lost, false);
}

// Whether the ranges of the variables may tell more of a round.
static bool needs_narrowing(const Lanes *lanes, const Lap *lap, bool has_count) {
    if (lap->has_store || lap->has_loss)
        return true;
    return lap->again ? cost_has_open_waits(lanes, &lap->again->cost) ||
                            (has_count && !cost_is_exact(lanes, &lap->again->cost))
                      : has_count;
}

static void sum_up(Loop *loop, const Path *first, Rest *rest) {
    Timer *timer = loop->walk->timer;
    int64_t most = loop->allowed.most == never ? rest->count
                                               : MIN(rest->count, loop->allowed.most - loop->done);
    if (needs_narrowing(&timer->lanes, &rest->lap, most != never))
        run_narrowed(loop, first, rest, most);
    most = rest->lap.again ? most : 0;
    watch_round(loop, most ? rest->lap.again : NULL, rest->lap.exits);
    loop->is_unbounded = most == never || (rest->is_width_limited && loop->latches->has_bound);
    bool has_exit = false;
    for (Path *exit; (exit = path_take(&rest->lap.exits));) {
        int64_t least = exit->way == WAY_LOST ? 0 : MAX(loop->allowed.least - loop->done, 0);
        Span rounds = rounds_before(&rest->induction, &exit->state, (Span){least, most});
        if (rounds.least > rounds.most ||
            (most != never && !assume_rounds(&rest->induction, &exit->state, rounds, false))) {
            path_release(&timer->paths, exit);
            continue;
        }
        has_exit = true;
        leave_after(loop, first, rest, exit, rounds);
    }
    // Taken by one latch at a time, it may yet have a count. With a goal, it may lead elsewhere.
    if (most == never && !timer->goal && !timer->attempt.is_fenced &&
        loop->latch->block != NO_BLOCK)
        settle_for_best_case(timer);
    if (!has_exit && most == never)
        never_leave(loop, first);
}

// How many rounds to run one by one before trying again.
static int64_t rounds_to_unroll(const Loop *loop, const Path *first, const Rest *rest) {
    const Timer *timer = loop->walk->timer;
    const Lap *lap = &rest->lap;
    if (!can_be_exact(timer))
        return 0;
    size_t affordable = (timer->attempt.budget.share - timer->attempt.work) / (lap->work + 1);
    if (!lap->again)
        return lap->has_loss ? (int64_t)affordable / 2 : 0;
    if (rest->count == never && loop->latch->block == NO_BLOCK)
        affordable = MIN(affordable, (size_t)SHARED_ROUNDS * 2);
    if (rest->count == never)
        return rest->induction.loses_constant || !loop->latch->has_bound ? (int64_t)affordable / 2
                                                                         : 0;
    bool gives_more =
        lap->has_loss || rest->induction.loses_constant ||
        !is_same_value(&first->state.cells[CELL_SP], &lap->again->state.cells[CELL_SP]) ||
        !cost_is_exact(&timer->lanes, &lap->again->cost);
    return gives_more && !rest->is_width_limited && (size_t)rest->count < affordable / 2
               ? rest->count + 1
               : 0;
}

static bool knows_the_same_of(const Value *a, const Value *b) {
    return is_same_extent(a, b) && (!is_stack_symbol(a->symbol) || is_same_tie(a, b));
}

static bool knows_the_same(const State *a, const State *b) {
    bool is_same = a->stored_count == b->stored_count;
    for (size_t cell = a->first_cell; is_same && cell < FOLLOWED_CELLS; cell++)
        is_same = knows_the_same_of(&a->cells[cell], &b->cells[cell]);
    for (const Stored *stored = a->stored; is_same && stored < a->stored + a->stored_count;
         stored++) {
        const Value *other = find_stored(b, stored->key);
        is_same = other && knows_the_same_of(&stored->value, other);
    }
    return is_same;
}

// `*before` and `*path` move on together. Without a count, it stops once nothing more is learnt, or
// once the exit is open and a bit that is shifted through a word would be gone.
static void unroll_further(Loop *loop, Path **before, Path **path, int64_t rounds, bool has_count) {
    Timer *timer = loop->walk->timer;
    for (bool is_decided = true; *path && rounds-- && can_be_exact(timer);) {
        path_release(&timer->paths, *before);
        *before = *path;
        *path = unroll(loop, *before, &is_decided);
        if (*path && !has_count &&
            (!loop->latches->has_way_out || knows_the_same(&(*before)->state, &(*path)->state) ||
             (!is_decided && loop->done > 8 * (*path)->state.word_size + 1)))
            return;
    }
}

static Path *run_by_latch(Loop *loop, Path *before) {
    Timer *timer = loop->walk->timer;
    bool is_decided;
    Path *path = unroll(loop, before, &is_decided);
    for (bool may_unroll = true; path; may_unroll = false) {
        Rest rest;
        guess_rest(loop, before, path, &rest);
        int64_t rounds = may_unroll ? rounds_to_unroll(loop, path, &rest) : 0;
        if (rounds) {
            unroll_further(loop, &before, &path, rounds, rest.lap.again && rest.count != never);
        } else {
            sum_up(loop, path, &rest);
            path_release(&timer->paths, path_take(&path));
        }
        drop_rest(loop, &rest);
    }
    path_release(&timer->paths, before);
    return loop->exits;
}

// A bound that the code contradicts is not believed.
static Path *run_within_bound(Loop *loop, const Path *path, bool is_midway) {
    PathPool *pool = &loop->walk->timer->paths;
    Loop unbound = *loop;
    Attempt *attempt = &loop->walk->timer->attempt;
    loop->allowed = loop->latch->rounds;
    if (is_midway || attempt->is_scouting)
        loop->allowed.least = 0;
    attempt->needs_scout |= loop->allowed.least > 0;
    Path *exits = run_by_latch(loop, path_copy(pool, path));
    if (exits || !loop->latch->has_bound)
        return exits;
    *loop = unbound;
    loop->allowed = (Span){0, never};
    return run_by_latch(loop, path_copy(pool, path));
}

// Several branches back to one place may share a counter, or each close a loop of its own.
static Path *run_from(Walk *walk, uint32_t header, const Latches *latches, Path *path,
                      bool is_midway) {
    Timer *timer = walk->timer;
    // It may wait for what an interrupt or a device puts in memory.
    if (latches->has_bound)
        forget_variables(&path->state);
    Loop loop = {walk, header, latches, .latch = &latches->all};
    Path *exits = run_within_bound(&loop, path, is_midway);
    if (loop.is_unbounded && latches->count > 1 && latches->count <= MOST_LATCHES &&
        !latches->all.has_bound && !is_watched(walk, header) &&
        timer->attempt.work < timer->attempt.budget.limit) {
        paths_release(&timer->paths, exits);
        loop = (Loop){walk, header, latches, .latch = &latches->each[latches->count - 1]};
        exits = run_within_bound(&loop, path, is_midway);
    }
    path_release(&timer->paths, path);
    return exits;
}

static void run_entering(Walk *walk, uint32_t header, const Latches *latches, Path *list,
                         bool is_midway) {
    for (Path *path; (path = path_take(&list));) {
        Path *exits = path;
        if (path->way == WAY_ON && path->block == header)
            exits = run_from(walk, header, latches, path, is_midway);
        while (exits)
            hand_on(walk, path_take(&exits));
    }
}

static void lose_waiting(Walk *walk, uint32_t start, uint32_t end) {
    const LineRecord *record = walk->graph->blocks[start].first->record;
    for (uint32_t i = start; i < end; i++)
        for (Path *path; (path = path_take(&walk->waiting[i])); hand_on(walk, path))
            lose(walk->timer, path, record, FAULT_TOO_COMPLEX);
}

void run_loop(Walk *walk, uint32_t header) {
    Timer *timer = walk->timer;
    uint32_t end = walk->graph->blocks[header].loop_end, waiting = header + 1;
    walk->region.position = end - 1;
    while (waiting < end && !walk->waiting[waiting])
        waiting++;
    if (!walk->waiting[header] && waiting == end)
        return;
    timer->attempt.work += (end - header) / BLOCKS_TO_A_STEP;
    if (timer->attempt.work > timer->attempt.budget.limit || timer->depth >= DEPTH_LIMIT) {
        lose_waiting(walk, header, end);
        return;
    }
    Path *entering = walk->waiting[header];
    walk->waiting[header] = NULL;
    Latches latches = find_latches(walk->graph, header, timer->proof.map->has_bounds);
    // A bound is about the loop, and need not suit each way of getting there.
    while (latches.has_bound && entering && entering->next)
        path_merge(&timer->paths, &entering, path_take(&entering->next));
    timer->depth++;
    if (waiting < end)
        run_entering(walk, header, &latches, walk_round(walk, header), true);
    run_entering(walk, header, &latches, entering, false);
    timer->depth--;
}
