#include "timing/rounds.h"

// The exit that a counter forces, and the rounds that are complete by then.
typedef struct {
    const Exit *exit;
    int64_t rounds;
} Count;

Machine after_a_round(const Loop *loop, const Machine *on_entry) {
    const Machine *round = &loop->lap->round->machine;
    Machine machine = *round;
    machine.is_return_in_doubt |= round->depth != 0;
    machine.depth = 0;
    for (size_t cell = 0; cell < CELL_COUNT; cell++)
        if (byte_equal(round->cells[cell], byte_input((uint8_t)cell)))
            machine.cells[cell] = on_entry->cells[cell];
        else if (!byte_is_constant(round->cells[cell]))
            machine.cells[cell] = (Byte){0};
    return machine;
}

// The byte that is zero when the loop is left by this exit; unknown if it tests no such thing.
static Byte zero_on_exit(const Loop *loop, const Exit *exit) {
    const Instruction *branch = exit->block->last->record->code.instruction;
    const Byte *cells = exit->path.machine.cells;
    if (exit->block->loop != loop || !is_conditional(branch) || branch->action == ACTION_CALL ||
        cost_claim(exit->block->last->record))
        return (Byte){0};
    if (branch->action == ACTION_COUNT_JUMP)
        return exit->edge.is_taken ? (Byte){0} : cells[branch->target];
    bool tests_parity = branch->target == (exit->edge.is_taken ? REG_PO : REG_PE);
    Byte tested = cells[tests_parity ? PARITY_CELL : REG_F];
    bool leaves_on_zero =
        (tests_parity || branch->target == (exit->edge.is_taken ? REG_Z : REG_NZ)) &&
        tested.is_test;
    tested.is_test = false;
    return leaves_on_zero ? tested : (Byte){0};
}

// The first n at which start + n * step is 0, or -1 if that never happens.
static int64_t rounds_to_zero(uint32_t start, uint32_t step, uint32_t modulus) {
    if (step == modulus - 1)
        return start % modulus;
    for (uint32_t n = 0; n < modulus; n++)
        if ((start + n * step) % modulus == 0)
            return n;
    return -1;
}

static int64_t word_rounds(Byte tested, const Byte *entry, const Byte *round) {
    Byte high = round[tested.cell];
    Word stepped =
        word_add((Word){byte_input(tested.cell), byte_input(tested.low_cell)}, high.offset);
    if (high.kind != BYTE_HIGH || !byte_equal(high, stepped.high) ||
        !byte_equal(round[tested.low_cell], stepped.low) || !byte_is_constant(entry[tested.cell]) ||
        !byte_is_constant(entry[tested.low_cell]))
        return -1;
    return rounds_to_zero(entry[tested.cell].offset * 256U + entry[tested.low_cell].offset +
                              tested.offset,
                          high.offset, 65536);
}

static int64_t counted_rounds(Byte tested, const Byte *entry, const Byte *round) {
    if (tested.is_test)
        return -1;
    if (tested.kind == BYTE_EITHER) {
        // Before it is stepped, nothing says which half of a pair is the high one.
        Byte swapped = {BYTE_EITHER, tested.low_cell, tested.cell, false, 0};
        return MAX(word_rounds(tested, entry, round),
                   tested.offset ? -1 : word_rounds(swapped, entry, round));
    }
    Byte stepped = round[tested.cell];
    if (tested.kind != BYTE_INPUT || !byte_is_constant(entry[tested.cell]) ||
        !byte_equal(stepped, byte_add(byte_input(tested.cell), stepped.offset)))
        return -1;
    return rounds_to_zero((uint32_t)entry[tested.cell].offset + tested.offset, stepped.offset, 256);
}

// A counter is one that every round steps by the same amount, and that every round tests.
static Count find_count(const Loop *loop, const Machine *on_entry) {
    const Lap *lap = loop->lap;
    Count best = {NULL, 0};
    for (const Exit *exit = lap->exits; exit < lap->exits + lap->exit_count; exit++) {
        int64_t rounds =
            counted_rounds(zero_on_exit(loop, exit), on_entry->cells, lap->round->machine.cells);
        if (rounds >= 0 && dominates(exit->block, loop->latch) &&
            (!best.exit || rounds < best.rounds ||
             (rounds == best.rounds && dominates(exit->block, best.exit->block))))
            best = (Count){exit, rounds};
    }
    return best;
}

// Whether some values on entry would give the loop a count.
static bool has_counter(const Loop *loop) {
    const Lap *lap = loop->lap;
    for (const Exit *exit = lap->exits; exit < lap->exits + lap->exit_count; exit++) {
        Byte tested = zero_on_exit(loop, exit);
        if (tested.kind >= BYTE_INPUT && lap->round->machine.cells[tested.cell].kind >= BYTE_INPUT)
            return true;
    }
    return false;
}

// The complete rounds that a `bound` allows. Where the test is not at the bottom, the loop may go
// round once more to find that its body is not to run again.
static bool find_bound(const Loop *loop, Span *rounds) {
    for (const Block *block = loop->latch;; block = block->dominator) {
        const LineRecord *record = block->last->record;
        if (block->loop == loop && bound_claim(record) && is_branch(record->code.instruction)) {
            bool tests_last = block == loop->latch && is_conditional(record->code.instruction);
            *rounds = (Span){loop->has_sibling ? 0 : record->claims->bound.least - 1,
                             record->claims->bound.most - tests_last};
            return true;
        }
        if (block == loop->header)
            return false;
    }
}

// The complete rounds before an exit. If there are none, least is more than most.
static Span rounds_before(const Loop *loop, const Exit *exit, Count count, const Span *bound) {
    if (!count.exit)
        return bound ? *bound : (Span){0, 0};
    // A bound that the count contradicts is not believed, unless the loop can end early.
    bool is_bound_usable = bound && loop->lap->exit_count > 1 && bound->least <= count.rounds;
    Span rounds = is_bound_usable ? (Span){bound->least, MIN(bound->most, count.rounds)}
                                  : (Span){0, count.rounds};
    if (exit == count.exit)
        rounds.least = count.rounds;
    else if (dominates(count.exit->block, exit->block))
        rounds.most = MIN(rounds.most, count.rounds - 1);
    return rounds;
}

static Cost cost_of_exit(const Lanes *lanes, const Loop *loop, Span rounds, const Lap *first,
                         const Lap *later, size_t exit) {
    Cost cost = {.is_impossible = true};
    if (rounds.most >= MAX(rounds.least, 1)) {
        Cost middle = later->round->cost;
        cost_repeat(lanes, &middle, (Span){MAX(rounds.least, 1) - 1, rounds.most - 1},
                    loop->latch->last->record);
        cost = first->round->cost;
        cost_add(lanes, &cost, &middle);
        cost_add(lanes, &cost, &later->exits[exit].path.cost);
    }
    if (rounds.least == 0 && rounds.most >= 0)
        cost_join(lanes, &cost, &first->exits[exit].path.cost);
    return cost;
}

// What was tested is zero afterwards, so an outer loop can count on it starting from 0.
static Machine machine_on_exit(const Loop *loop, const Exit *exit, const Machine *at_header) {
    Machine effect = exit->path.machine, machine = *at_header;
    Byte zero = zero_on_exit(loop, exit);
    Word halves = {zero, zero};
    if (zero.kind == BYTE_EITHER)
        halves = word_add((Word){byte_input(zero.cell), byte_input(zero.low_cell)}, zero.offset);
    for (Byte *cell = effect.cells; zero.kind && cell < effect.cells + FIRST_STACK_CELL; cell++)
        if (byte_equal(*cell, zero) || byte_equal(*cell, halves.high) ||
            byte_equal(*cell, halves.low))
            *cell = byte_constant(0);
    machine_apply(&machine, &effect);
    return machine;
}

bool is_beyond_counting(const Loop *loop) {
    Span bound;
    return loop->lap->exit_count && !loop->lap->round->cost.is_impossible && !has_counter(loop) &&
           !find_bound(loop, &bound);
}

void close_loop(const Lanes *lanes, const Loop *loop, const Machine *on_entry, const Lap *first,
                const Lap *later, Exit *exits) {
    const Lap *lap = loop->lap;
    bool goes_round = !lap->round->cost.is_impossible;
    Machine at_header = *on_entry;
    if (goes_round) {
        Machine again = after_a_round(loop, on_entry);
        machine_join(&at_header, &again);
    }
    Span bound;
    bool is_bounded = goes_round && find_bound(loop, &bound);
    Count count = goes_round ? find_count(loop, on_entry) : (Count){NULL, 0};
    for (size_t i = 0; i < lap->exit_count; i++) {
        exits[i] = lap->exits[i];
        exits[i].path.machine = machine_on_exit(loop, &lap->exits[i], &at_header);
        Cost *cost = &exits[i].path.cost;
        Span rounds = rounds_before(loop, &lap->exits[i], count, is_bounded ? &bound : NULL);
        // Another counter's exit cannot be taken before that counter has run out.
        if (count.exit)
            rounds.least =
                MAX(rounds.least, counted_rounds(zero_on_exit(loop, &lap->exits[i]),
                                                 on_entry->cells, lap->round->machine.cells));
        *cost = cost_of_exit(lanes, loop, rounds, first, later, i);
        // Even with a bound, a count would be better.
        cost->wants_constants |= goes_round && !count.exit && has_counter(loop);
        if (goes_round && !count.exit && !is_bounded)
            cost_refuse(lanes, cost, (Fault){loop->latch->last->record, FAULT_UNBOUNDED});
    }
}
