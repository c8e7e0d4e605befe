#include "timing/summary.h"

// A routine that takes less work than this is always followed.
enum { CHEAP_WORK = 60 };
// So is one that takes less than this, if only the width of a counter limits its time.
enum { WIDTH_WORK = 1000 };

typedef struct Summary {
    Cost returned, arrived, lost;
    Value cells[STATE_CELLS]; // on return
    Site *last;
    size_t work;
    Range *suspects;
    size_t suspect_count;
    bool has_store, has_blind_store, has_leaked;
} Summary;

static bool has_popped_return(const State *state) {
    uint32_t key;
    return key_of(&state->cells[CELL_SP], &key) && key == ON_STACK + (uint32_t)state->word_size;
}

static void take_exit(Timer *timer, Summary *summary, const Path *exit) {
    Cost *cost = exit->way == WAY_OUT       ? &summary->returned
                 : exit->way == WAY_ARRIVED ? &summary->arrived
                                            : &summary->lost;
    for (size_t cell = exit->state.first_cell; exit->way == WAY_OUT && cell < STATE_CELLS; cell++)
        summary->cells[cell] = cost->is_impossible
                                   ? exit->state.cells[cell]
                                   : either_value(&summary->cells[cell], &exit->state.cells[cell]);
    cost_join(&timer->lanes, cost, &exit->cost);
    summary->last = exit->way == WAY_OUT ? exit->site : summary->last;
    summary->has_leaked |= exit->way == WAY_OUT && has_stack_pointer(&exit->state, 0);
}

void keep_summary(Timer *timer, Site *site, const Path *exits) {
    const Proof *proof = &timer->proof;
    size_t work = timer->attempt.work + timer->attempt.spared;
    Subroutine *subroutine = subroutine_at(timer, site);
    subroutine->is_summed_up = true;
    subroutine->summary = NULL;
    if ((work < CHEAP_WORK && !site->is_cut) || proof->has_caller_store)
        return;
    const Cost none = {.is_impossible = true};
    Summary summary = {none,
                       none,
                       none,
                       .work = work,
                       .suspect_count = proof->suspects.count,
                       .has_store = proof->stores || proof->has_blind_store,
                       .has_blind_store = proof->has_blind_store};
    for (const Path *exit = exits; exit; exit = exit->next) {
        if (exit->way == WAY_OUT && !has_popped_return(&exit->state))
            return;
        take_exit(timer, &summary, exit);
    }
    if (proof->suspects.count)
        summary.suspects =
            arena_copy(&timer->arena, proof->suspects.items, proof->suspects.count * sizeof(Range));
    subroutine->summary = arena_copy(&timer->arena, &summary, sizeof summary);
}

static uint32_t if_in_code(const CodeMap *map, uint32_t anchor) {
    return anchor && anchor != stack_anchor && map->marks[anchor - 1] & MARK_CODE ? anchor : 0;
}

// The pointer that may do most harm, among those that a routine could be handed.
static uint32_t widest_anchor(const CodeMap *map, const State *state) {
    uint32_t anchor = has_stack_pointer(state, CELL_SP) ? stack_anchor : 0;
    for (size_t cell = state->first_cell; cell < CELL_SP; cell++)
        anchor = MAX(anchor, if_in_code(map, pointer_anchor(&state->cells[cell])));
    for (size_t i = 0; i < state->stored_count; i++)
        anchor = MAX(anchor, if_in_code(map, pointer_anchor(&state->stored[i].value)));
    return anchor;
}

// Whether a pair holds an address in the code, whatever it was made from.
static bool has_code_address(const CodeMap *map, const State *state, const Site *site) {
    bool has_one = false;
    for (size_t upper = 0; upper < CELL_B; upper++) {
        const Value *high = &state->cells[cell_below(upper)];
        Value bytes[] = {high[1], high[0], state->cells[upper]},
              word = joined_bytes(bytes, state->word_size);
        has_one |= is_constant(&word) && word.least > UINT8_MAX &&
                   if_in_code(map, anchor_at(map, data_page(site) + (uint32_t)word.least,
                                             fixed_space(site->location.space)));
    }
    return has_one;
}

// A register that it kept or moved has the caller's value. Of the others, the range stays.
static Value returned_value(const State *caller, Value value, uint32_t anchor, uint32_t *symbols) {
    for (size_t cell = caller->first_cell;
         value.symbol && value.symbol < FIRST_FREE_SYMBOL && cell < STATE_CELLS; cell++) {
        Value entered = entry_value(cell, caller->word_size);
        if (cell != CELL_SP && is_same_value(&value, &entered))
            return caller->cells[cell];
    }
    Value plain = {value.least, value.most, value.zeros, value.ones,
                   .anchor = MAX(pointer_anchor(&value), is_constant(&value) ? 0 : anchor)};
    return named_value(plain, symbols);
}

static void take_return(Timer *timer, const Summary *summary, Path *path) {
    Proof *proof = &timer->proof;
    State *state = &path->state;
    uint32_t anchor = widest_anchor(proof->map, state);
    Value cells[STATE_CELLS];
    for (size_t cell = state->first_cell; cell < STATE_CELLS; cell++)
        cells[cell] = cell == CELL_SP
                          ? state->cells[cell]
                          : returned_value(state, summary->cells[cell], cell < CELL_SP ? anchor : 0,
                                           &proof->symbols);
    memcpy(state->cells + state->first_cell, cells + state->first_cell,
           (STATE_CELLS - (size_t)state->first_cell) * sizeof *cells);
    if (summary->has_store)
        forget_keys(state, 0, ON_STACK - 1);
    state->has_leaked |= summary->has_leaked || (summary->has_store && anchor == stack_anchor);
    path->target = pop_word(proof, state, summary->last);
    path->site = summary->last;
}

static Path *apply_summary(Timer *timer, const Summary *summary, Path *path) {
    Proof *proof = &timer->proof;
    timer->attempt.spared = MIN(timer->attempt.spared + summary->work, SIZE_MAX / 4);
    proof->stores += summary->has_store;
    proof->has_blind_store |= summary->has_blind_store;
    for (size_t i = 0; i < summary->suspect_count && !proof->is_guessing; i++)
        add_suspect(proof, summary->suspects[i]);
    const Cost *const costs[] = {&summary->lost, &summary->arrived, &summary->returned};
    const Way ways[] = {WAY_LOST, WAY_ARRIVED, WAY_OUT};
    Path *exits = NULL;
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        if (costs[i]->is_impossible)
            continue;
        Path *exit = path_copy(&timer->paths, path);
        exit->way = ways[i];
        cost_add(&timer->lanes, &exit->cost, costs[i]);
        if (exit->way == WAY_OUT)
            take_return(timer, summary, exit);
        if (exit->way == WAY_LOST)
            lose(timer, exit, NULL, FAULT_TOO_COMPLEX);
        if (exit->way == WAY_OUT && !timer->goal && !timer->attempt.is_fenced &&
            costs[i]->figures[0].fault.kind == FAULT_UNBOUNDED)
            settle_for_best_case(timer);
        exit->next = exits;
        exits = exit;
    }
    path_release(&timer->paths, path);
    return exits;
}

static bool is_exact(const Timer *timer, const Summary *summary) {
    return summary->lost.is_impossible && summary->arrived.is_impossible &&
           cost_is_exact(&timer->lanes, &summary->returned);
}

// Its caller may know the count that only a width limits.
static bool is_worth_following(const Summary *summary) {
    return summary->returned.figures[0].width_limit && summary->lost.is_impossible &&
           summary->work < WIDTH_WORK;
}

// The summary was found with pointers that were trusted to miss the stack and the code.
static bool suits_caller(const Timer *timer, const Site *site, const State *state) {
    const CodeMap *map = timer->proof.map;
    const Summary *summary = known_subroutine(timer, site)->summary;
    uint32_t key, anchor = summary->has_store ? widest_anchor(map, state) : 0;
    // After any store, it would not be known where in memory a pointer to the code lies.
    if (!stack_key_of(&state->cells[CELL_SP], &key) || if_in_code(map, anchor))
        return false;
    return !summary->has_blind_store || !(anchor || has_code_address(map, state, site));
}

Path *follow_routine(Timer *timer, Site *site, Path *path, CallFrame frame) {
    Subroutine *subroutine = subroutine_at(timer, site);
    bool is_hurried = !can_be_exact(timer) || timer->depth > DEPTH_LIMIT / 3 ||
                      path->state.stored_count > MOST_STORED * 3 / 4;
    if (is_hurried && !subroutine->is_summed_up && !subroutine->graph.is_being_walked &&
        !timer->attempt.is_fenced && timer->depth < DEPTH_LIMIT)
        paths_release(&timer->paths, prove(timer, site,
                                           (Attempt){.budget = {timer->budget.share / 64,
                                                                timer->budget.limit, false}}));
    const Summary *summary = subroutine->summary;
    // A tail must find the stack as a call would leave it.
    if (summary && is_same_value(&path->state.cells[CELL_SP], &frame.stack) &&
        ((is_hurried && !is_worth_following(summary)) ||
         (is_exact(timer, summary) && summary->work > timer->budget.share / 8)) &&
        suits_caller(timer, site, &path->state) &&
        has_return_address(&path->state, &frame.return_to))
        return apply_summary(timer, summary, path);
    return walk_routine(timer, site, path, frame, false);
}
