// Takes a path through the instructions of a block, and on to wherever the last of them goes.
#include "timing/charge.h"
#include "timing/floating.h"
#include "timing/summary.h"
#include "timing/walk.h"

static void give_up(Walk *walk, Path *path, const Site *site, FaultKind kind) {
    lose(walk->timer, path, site->record, kind);
    hand_on(walk, path);
}

// How far SP lies above where it was on entry. False if that is not known.
static bool height_in_frame(const Walk *walk, const State *state, int32_t *height) {
    uint32_t now = 0, then = 0;
    bool is_known = key_of(&state->cells[CELL_SP], &now) && key_of(&walk->frame.stack, &then) &&
                    now / ON_STACK == then / ON_STACK;
    *height = (int16_t)(now - then);
    return is_known;
}

// Where the return address has been taken from the stack, it is for the caller to say where that
// leads. Code that is timed from its middle returns to what was pushed before, if that is intact.
static bool leaves_frame(const Walk *walk, const State *state, const Site *site) {
    int32_t height;
    if (!height_in_frame(walk, state, &height) || height <= 0)
        return false;
    return walk->frame.is_called ||
           (site_instruction(site)->flow == FLOW_RETURN && height > state->word_size &&
            height % state->word_size == 0 && !walk->timer->proof.has_caller_store);
}

// Tries again with the image's tables read, and then with the index taken case by case.
static void ask_for_more(Timer *timer, const Value *target) {
    uint8_t *marks = target->choice ? &timer->proof.map->marks[target->choice - 1] : NULL;
    if (!target->choice && !pointer_anchor(target) && !(target->is_copy && target->anchor))
        return;
    timer->attempt.must_restart |= !timer->proof.reads_tables || (marks && !(*marks & MARK_SPLIT));
    timer->proof.reads_tables = true;
    if (marks)
        *marks |= MARK_SPLIT;
}

// Follows a return or a computed jump, by the instruction at `site`.
static void depart(Walk *walk, Path *path, Site *site, Value target) {
    Timer *timer = walk->timer;
    const Instruction *instruction = site_instruction(site);
    Location linked;
    if (is_same_value(&target, &walk->frame.return_to) || leaves_frame(walk, &path->state, site)) {
        path->way = WAY_OUT;
        path->from = walk->region.position;
        path->site = site;
        path->target = target;
        hand_on(walk, path);
    } else if (floating_location(&target, &linked)) {
        go_to(walk, path, site_linked(timer->proof.map, site, linked), site);
    } else if ((is_constant(&target) || target.tie == TIE_TABLE) &&
               !(instruction->notes & NOTE_FAR) && !site->code.prefix) {
        uint32_t address = is_constant(&target) ? (uint32_t)target.least : target.offset;
        path->choice = 0;
        go_to(walk, path, site_computed(timer->proof.map, site, address), site);
    } else {
        ask_for_more(timer, &target);
        give_up(walk, path, site,
                instruction->flow == FLOW_RETURN ? FAULT_STACK
                : instruction->slots[0].kind     ? FAULT_MODIFIED
                                                 : FAULT_COMPUTED);
    }
}

// Data after a call is more likely its arguments than code.
static void go_on_after_claim(Walk *walk, Path *path, Site *call) {
    Site *next = site_after(walk->timer->proof.map, call);
    if (next->record && !record_instruction(next->record) && !is_goal(walk->timer, next))
        give_up(walk, path, call, FAULT_DATA);
    else
        go_to(walk, path, next, call);
}

// The time of the code that a branch goes to, if the source says it. Either all lanes have one or
// none.
static bool add_claimed_time(Timer *timer, Path *path, const Site *site, const Site *callee) {
    for (size_t i = 0; i < timer->lanes.count; i++) {
        Cpu cpu = timer->lanes.cpus[i];
        Span cycles;
        if (!claimed_cost(site_claims(site), cpu, &cycles) &&
            !(callee && address_cost(timer->proof.map->program, callee->location, cpu, &cycles)))
            return false;
        figure_add_claim(&path->cost.figures[i], cycles);
    }
    return true;
}

// Code with a claimed cost may change any register, and returns. `stack` is SP before the branch.
// A return with a cost is a jump to such code if it takes an address that the routine pushed, and
// is otherwise believed to go to the caller.
static void pass_claimed_code(Walk *walk, Path *path, Site *site, Value stack) {
    Proof *proof = &walk->timer->proof;
    Flow flow = site_instruction(site)->flow;
    int32_t height;
    bool is_believed =
        flow == FLOW_RETURN && (!height_in_frame(walk, &path->state, &height) || height > 0);
    forget_all_but_stack(&path->state, &proof->symbols);
    proof->has_blind_store = true;
    if (flow == FLOW_CALL) {
        path->state.cells[CELL_SP] = stack;
        go_on_after_claim(walk, path, site);
        return;
    }
    if (is_believed)
        path->state.cells[CELL_SP] = walk->frame.stack;
    Value target = pop_word(proof, &path->state, site);
    depart(walk, path, site, is_believed ? walk->frame.return_to : target);
}

static void call(Walk *walk, Path *path, Site *site, Site *callee) {
    Timer *timer = walk->timer;
    Site *next = site_after(timer->proof.map, site);
    Location back = {next->location.address % cpu_reach(site->cpu), site->location.space};
    CallFrame frame = {path->state.cells[CELL_SP], address_value(back), true};
    path->site = site;
    for (Path *exits = follow_routine(timer, callee, path, frame); (path = path_take(&exits));) {
        path->from = walk->region.position;
        if (path->way != WAY_OUT)
            hand_on(walk, path);
        else if (is_same_value(&path->target, &frame.return_to))
            go_to(walk, path, next, site);
        else
            depart(walk, path, path->site, path->target);
    }
}

// NULL if it is not known where the branch goes.
static Site *destination(CodeMap *map, Site *site, const Value *target) {
    const Instruction *instruction = site_instruction(site);
    if (instruction->flow == FLOW_REPEAT)
        return site;
    if (!is_constant(target) || instruction->flow == FLOW_RETURN)
        return NULL;
    if (instruction->slots[0].kind && target->least == site->operand)
        return site_named(map, site);
    return site->code.prefix ? NULL : site_computed(map, site, (uint32_t)target->least);
}

static void branch(Walk *walk, Path *path, Site *site, Value target, Value stack) {
    Timer *timer = walk->timer;
    const Instruction *instruction = site_instruction(site);
    Site *to = destination(timer->proof.map, site, &target);
    bool is_call = instruction->flow == FLOW_CALL;
    bool is_arriving = to && is_goal(timer, to) && !site_has_cost(site);
    if (instruction->flow != FLOW_REPEAT && !is_arriving && add_claimed_time(timer, path, site, to))
        pass_claimed_code(walk, path, site, stack);
    else if (code_suffix(site_code(site)) && is_branch(instruction) && !is_arriving)
        give_up(walk, path, site, FAULT_MODE);
    else if (to &&
             (is_call ? !has_code(to) || is_arriving : instruction->slots[0].kind || to == site))
        go_to(walk, path, to, site);
    else if (!is_call)
        depart(walk, path, site, target);
    else if (to)
        call(walk, path, site, to);
    else
        give_up(walk, path, site, FAULT_MODIFIED);
}

// Goes on after an instruction. `target` is NULL unless it branched.
static void go_on(Walk *walk, Path *path, Site *site, const Value *target, Value stack) {
    Site *next = target ? NULL : site_after(walk->timer->proof.map, site);
    if (target)
        branch(walk, path, site, *target, stack);
    else if (site == walk->graph->blocks[walk->region.position].last)
        go_to(walk, path, next, site);
    else
        run_block(walk, path, next);
}

// The register that the instruction left few cases for, if a jump has asked for those. Else NULL.
static const Value *cell_to_split(const CodeMap *map, const Path *path, const Site *site) {
    if (!(map->marks[site->index] & MARK_SPLIT) || path->choice)
        return NULL;
    const Value *cells = path->state.cells;
    for (const Value *cell = cells + path->state.first_cell; cell < cells + CELL_SP; cell++)
        if (cell->choice == site->index + 1 && has_few_cases(cell))
            return cell;
    return NULL;
}

// Goes on with a path for each of those cases.
static void go_on_by_cases(Walk *walk, Path *path, Site *site, const Value *target, Value stack) {
    Timer *timer = walk->timer;
    const Value *cell = cell_to_split(timer->proof.map, path, site);
    if (!cell) {
        go_on(walk, path, site, target, stack);
        return;
    }
    for (int32_t number = cell->least; number <= cell->most; number++) {
        Value wanted = constant_value(number), test = operate(STEP_EQUAL, cell, &wanted);
        Path *one = path_copy(&timer->paths, path);
        one->choice = (uint32_t)number + 1;
        if (assume(&one->state, &test, true, 0))
            go_on(walk, one, site, target, stack);
        else
            path_release(&timer->paths, one);
    }
    path_release(&timer->paths, path);
}

// Both ways are carried out before either goes on, since going on uses the timer's outcome again.
static void finish(Walk *walk, Path *path, Site *site, Value stack) {
    Timer *timer = walk->timer;
    Outcome *outcome = &timer->outcome;
    Path *passing = NULL;
    if (outcome->condition) {
        passing = path_copy(&timer->paths, path);
        if (assume_condition(&passing->state, outcome, false))
            charge(timer, passing, site, false);
        else
            paths_release(&timer->paths, path_take(&passing));
        if (assume_condition(&path->state, outcome, true))
            execute_rest(&timer->proof, &path->state, outcome);
        else
            paths_release(&timer->paths, path_take(&path));
    }
    if (path) {
        charge(timer, path, site, outcome->target != NULL);
        Value target = outcome->target ? near_target(outcome) : stack;
        go_on_by_cases(walk, path, site, outcome->target ? &target : NULL, stack);
    }
    if (passing)
        go_on_by_cases(walk, passing, site, NULL, stack);
}

// Notes that the proof relies on its bytes. A changed branch may have a cost that covers it.
static bool is_as_assembled(Proof *proof, const Site *site) {
    const uint8_t *marks = proof->map->marks + site->index;
    uint32_t changed = 0;
    for (uint32_t i = 0; i < site->size; i++) {
        note_use(proof->map, site->index + i, proof->stamp);
        changed |= marks[i] & (MARK_WRITTEN | MARK_LINKED) ? BIT(i) : 0;
    }
    bool is_intact = !changed || !(changed & step_opcodes(site_step(site)));
    return is_intact || (is_branch(site_instruction(site)) && site_has_cost(site));
}

void run_block(Walk *walk, Path *path, Site *site) {
    Timer *timer = walk->timer;
    const Site *last = walk->graph->blocks[walk->region.position].last;
    for (;; site = site_after(timer->proof.map, site)) {
        bool is_tired = ++timer->attempt.work > timer->attempt.budget.limit;
        if (is_tired || !is_as_assembled(&timer->proof, site)) {
            give_up(walk, path, site, is_tired ? FAULT_TOO_COMPLEX : FAULT_MODIFIED);
            return;
        }
        Value stack = path->state.cells[CELL_SP];
        execute(&timer->proof, &path->state, site, timer->lanes.cpus[0], &timer->outcome);
        // An interrupt has run, and may have stored anything.
        if (site_instruction(site)->flow == FLOW_HALT) {
            forget_variables(&path->state);
            timer->proof.stores++;
        }
        if (site == last || timer->proof.map->marks[site->index] & MARK_SPLIT) {
            finish(walk, path, site, stack);
            return;
        }
        charge(timer, path, site, false);
    }
}
