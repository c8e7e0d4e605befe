#include "timing/timer.h"

#include "timing/summary.h"

enum {
    MOST_RESTARTS = 100,
    CUT_SIZE = 32,         // in blocks
    MOST_KEPT = 100000,    // blocks of graphs
    TOTAL_WORK = 12000000, // after which each further proof gets little
    LAST_WORK = 500,
};

void timer_start(Timer *timer, CodeMap *map, const Cpu *cpu_list, size_t cpu_count, Budget budget) {
    memset(timer, 0, offsetof(Timer, outcome));
    timer->lanes.count = cpu_count;
    memcpy(timer->lanes.cpus, cpu_list, cpu_count * sizeof *cpu_list);
    timer->budget = budget;
    timer->proof = (Proof){map, .symbols = FIRST_FREE_SYMBOL};
    bool has_upper_bytes = (map->program->cpus_used | BIT(cpu_list[0])) & EZ80_CPUS;
    timer->paths = (PathPool){.lanes = &timer->lanes,
                              .symbols = &timer->proof.symbols,
                              .first_cell = has_upper_bytes ? CELL_BCU : CELL_B};
    timer->builder = graph_builder_new(map);
}

Subroutine *subroutine_at(Timer *timer, Site *site) {
    if (!known_subroutine(timer, site)) {
        if (!timer->spare_subroutine)
            PUSH(timer->subroutines, NEW(&timer->arena, Subroutine));
        edit_junction(timer->proof.map, site)->subroutine =
            timer->spare_subroutine ? timer->spare_subroutine : (uint32_t)timer->subroutines.count;
        timer->spare_subroutine = 0;
        *known_subroutine(timer, site) = (Subroutine){.site = site};
    }
    return known_subroutine(timer, site);
}

void forget_if_private(Timer *timer, Site *site) {
    Subroutine *subroutine = known_subroutine(timer, site);
    CodeMap *map = timer->proof.map;
    if (!subroutine || subroutine->is_summed_up || map->has_other_calls)
        return;
    graph_free(&subroutine->graph);
    timer->spare_subroutine = junction_of(map, site)->subroutine;
    edit_junction(map, site)->subroutine = 0;
}

static void free_graphs(Timer *timer) {
    FOR_EACH (Subroutine *, subroutine, timer->subroutines)
        graph_free(&(*subroutine)->graph);
    timer->kept_blocks = 0;
}

// An instruction that the proof relied on and that one of its stores may have hit, or NULL.
// What a summary relied on is not known, so after one, any that a proof has used counts.
static const LineRecord *spoilt_record(const Timer *timer) {
    const Proof *proof = &timer->proof;
    FOR_EACH (const Range, range, proof->suspects) {
        uint32_t index = first_used(proof->map, *range, timer->attempt.spared ? 1 : proof->stamp);
        if (index < range->end)
            return record_holding(proof->map, index);
    }
    return NULL;
}

static Path *try_proof(Timer *timer, Site *site, Attempt attempt) {
    Proof *proof = &timer->proof;
    *proof = (Proof){proof->map, ++proof->map->stamp, proof->symbols,
                     .suspects = {proof->suspects.items, 0, proof->suspects.capacity},
                     .reads_tables = proof->reads_tables};
    timer->attempt = attempt;
    if (timer->total_work > TOTAL_WORK)
        timer->attempt.budget = (Budget){.limit = MIN(attempt.budget.limit, LAST_WORK)};
    size_t word_size = cpu_word_size(site->cpu);
    CallFrame frame = {entry_value(CELL_SP, word_size), caller_value(word_size), false};
    size_t surprises = proof->map->surprises;
    Path *exits =
        walk_routine(timer, site, path_start(&timer->paths, site), frame, attempt.is_fenced);
    timer->attempt.must_restart |= surprises != proof->map->surprises;
    timer->total_work += timer->attempt.work;
    return exits;
}

// One that is not a CPU's own.
static Fault fault_among(const Path *exits) {
    Figure figure = {0};
    for (; exits; exits = exits->next) {
        Fault fault = exits->cost.figures[0].fault;
        if (fault.kind < FAULT_FLOATING)
            figure_refuse(&figure, fault);
    }
    return figure.fault;
}

static Path *try_until_settled(Timer *timer, Site *site, Attempt attempt) {
    Path *exits = try_proof(timer, site, attempt);
    for (size_t tries = 0; timer->attempt.must_restart && tries < MOST_RESTARTS; tries++) {
        paths_release(&timer->paths, exits);
        exits = try_proof(timer, site, attempt);
    }
    return exits;
}

// What seems to leave a loop too early for its bound may come back by a computed jump.
static Path *try_with_scout(Timer *timer, Site *site, Attempt attempt) {
    Path *exits = try_until_settled(timer, site, attempt);
    if (!timer->attempt.needs_scout)
        return exits;
    Attempt scout = attempt;
    scout.is_scouting = true;
    paths_release(&timer->paths, exits);
    paths_release(&timer->paths, try_until_settled(timer, site, scout));
    return try_until_settled(timer, site, attempt);
}

// Keeps what the proofs of other routines may use.
static void keep_findings(Timer *timer, Site *site, const Path *exits) {
    Subroutine *subroutine = subroutine_at(timer, site);
    subroutine->fault = fault_among(exits);
    site->is_cut = !timer->goal && subroutine->graph.block_count >= CUT_SIZE &&
                   !subroutine->graph.blocks[0].loop_end;
    if (site->is_cut || timer->proof.map->marks[site->index] & MARK_CALLED || timer->depth)
        keep_summary(timer, site, exits);
}

Path *prove(Timer *timer, Site *site, Attempt attempt) {
    Proof outer = timer->proof;
    Attempt outer_attempt = timer->attempt;
    timer->proof = (Proof){outer.map, .symbols = timer->depth ? outer.symbols : FIRST_FREE_SYMBOL};
    Path *exits = try_with_scout(timer, site, attempt);
    Fault spoilt = timer->attempt.must_restart ? (Fault){site->record, FAULT_TOO_COMPLEX}
                                               : (Fault){spoilt_record(timer), FAULT_MODIFIED};
    if (spoilt.record) {
        paths_release(&timer->paths, exits);
        exits = path_start(&timer->paths, site);
        lose(timer, exits, spoilt.record, spoilt.kind);
        if (!timer->attempt.watch.round.is_impossible)
            timer->attempt.watch.round = exits->cost;
    }
    if (!attempt.is_fenced)
        keep_findings(timer, site, exits);
    free(timer->proof.suspects.items);
    outer.symbols = timer->proof.symbols;
    timer->proof = outer;
    if (timer->depth)
        timer->attempt = outer_attempt;
    else if (timer->kept_blocks > MOST_KEPT)
        free_graphs(timer);
    return exits;
}

Cost timer_measure(Timer *timer, Site *site, bool is_fenced) {
    Cost cost = {.is_impossible = true};
    Path *exits = prove(timer, site, (Attempt){timer->budget, .is_fenced = is_fenced});
    for (const Path *exit = exits; exit; exit = exit->next)
        if (exit->way == WAY_LOST || exit->way == (timer->goal ? WAY_ARRIVED : WAY_OUT))
            cost_join(&timer->lanes, &cost, &exit->cost);
    paths_release(&timer->paths, exits);
    cost_check_length(&timer->lanes, &cost, site->record);
    return cost;
}

void timer_free(Timer *timer) {
    free_graphs(timer);
    FOR_EACH (Subroutine *, subroutine, timer->subroutines) {
        edit_junction(timer->proof.map, (*subroutine)->site)->subroutine = 0;
        (*subroutine)->site->is_cut = false;
    }
    graph_builder_free(timer->builder);
    free(timer->subroutines.items);
    arena_free(&timer->paths.arena);
    arena_free(&timer->arena);
}
