#include "timing/cost.h"

static const Trail *trail_join(const Lanes *lanes, const Trail *first, const Trail *second) {
    if (!first || !second)
        return first ? first : second;
    return arena_copy(lanes->trails, &(Trail){.first = first, .second = second}, sizeof(Trail));
}

static const Trail *trail_repeat(const Lanes *lanes, const Trail *trail, int64_t times) {
    return trail && times
               ? arena_copy(lanes->trails, &(Trail){trail, .repeats = times - 1}, sizeof(Trail))
               : NULL;
}

// False, and no change, if that is too long to count.
static bool repeat_span(Span *span, Span times) {
    if (span->most > longest_time / times.most)
        return false;
    *span = (Span){span->least * times.least, span->most * times.most};
    return true;
}

// Of several reasons, the one that says most is kept, or else the first.
static uint32_t weight(Fault fault) {
    return !fault.record                     ? 0
           : fault.kind == FAULT_TOO_COMPLEX ? 1
           : fault.kind == FAULT_UNBOUNDED   ? 2
           : fault.kind != FAULT_NOT_ON_CPU  ? 3
                                             : 4;
}

void figure_refuse(Figure *figure, Fault fault) {
    if (weight(fault) > weight(figure->fault))
        figure->fault = fault;
}

static void take_marks(Figure *figure, const Figure *other) {
    if (other->fault.record)
        figure_refuse(figure, other->fault);
    if (!figure->estimate)
        figure->estimate = other->estimate;
    if (!figure->width_limit)
        figure->width_limit = other->width_limit;
}

void figure_add_claim(Figure *figure, Span cycles) {
    add_span(&figure->cycles, cycles);
    add_span(&figure->clocks.work, cycles);
}

void figure_add_clocks(Figure *figure, const Clocks *more) {
    add_span(&figure->clocks.work, more->work);
    add_span(&figure->clocks.waits, more->waits);
    add_span(&figure->clocks.padded_waits, more->padded_waits);
}

static void join_clocks(Clocks *clocks, const Clocks *other) {
    join_span(&clocks->work, other->work);
    join_span(&clocks->waits, other->waits);
    join_span(&clocks->padded_waits, other->padded_waits);
}

static bool repeat_clocks(Clocks *clocks, Span times) {
    return repeat_span(&clocks->work, times) && repeat_span(&clocks->waits, times) &&
           repeat_span(&clocks->padded_waits, times);
}

void cost_add(const Lanes *lanes, Cost *cost, const Cost *more) {
    cost->fastest = trail_join(lanes, cost->fastest, more->fastest);
    cost->slowest = trail_join(lanes, cost->slowest, more->slowest);
    cost->is_impossible |= more->is_impossible;
    for (size_t i = 0; i < lanes->count; i++) {
        add_span(&cost->figures[i].cycles, more->figures[i].cycles);
        if (lanes->cpus[i] == CPU_TURBOR)
            figure_add_clocks(&cost->figures[i], &more->figures[i].clocks);
        take_marks(&cost->figures[i], &more->figures[i]);
    }
}

void cost_join(const Lanes *lanes, Cost *cost, const Cost *other) {
    if (cost->is_impossible)
        *cost = *other;
    if (other->is_impossible)
        return;
    if (other->figures[0].cycles.least < cost->figures[0].cycles.least)
        cost->fastest = other->fastest;
    if (other->figures[0].cycles.most > cost->figures[0].cycles.most)
        cost->slowest = other->slowest;
    for (size_t i = 0; i < lanes->count; i++) {
        join_span(&cost->figures[i].cycles, other->figures[i].cycles);
        if (lanes->cpus[i] == CPU_TURBOR)
            join_clocks(&cost->figures[i].clocks, &other->figures[i].clocks);
        take_marks(&cost->figures[i], &other->figures[i]);
    }
}

void cost_repeat(const Lanes *lanes, Cost *cost, Span times, const LineRecord *place) {
    if (!times.most || (cost->is_impossible && !times.least)) {
        *cost = (Cost){0};
        return;
    }
    cost->fastest = trail_repeat(lanes, cost->fastest, times.least);
    cost->slowest = trail_repeat(lanes, cost->slowest, times.most);
    for (size_t i = 0; i < lanes->count; i++) {
        Figure *figure = &cost->figures[i];
        if (!repeat_span(&figure->cycles, times) ||
            (lanes->cpus[i] == CPU_TURBOR && !repeat_clocks(&figure->clocks, times)))
            figure_refuse(figure, (Fault){place, FAULT_TOO_LONG});
    }
}

void figure_add_instruction(Figure *figure, Cycles cycles, bool is_taken,
                            const LineRecord *record) {
    int64_t count = is_taken ? cycles.taken : cycles.not_taken;
    add_span(&figure->cycles, (Span){count, count});
    if (cycles.certainty == FIGURE_ESTIMATE && !figure->estimate)
        figure->estimate = record;
    if (!has_figure(cycles.certainty))
        figure_refuse(figure, (Fault){record, cycles.certainty == FIGURE_ABSENT ? FAULT_NOT_ON_CPU
                                                                                : FAULT_NO_FIGURE});
}

ProvedTime proved_time(const Figure *figure, Cpu cpu) {
    Fault fault = figure->fault;
    return (ProvedTime){figure->cycles,
                        cpu == CPU_TURBOR ? turbor_elapsed(&figure->clocks) : figure->cycles,
                        fault.record ? fault.record : figure->width_limit,
                        fault.kind,
                        fault.record != NULL,
                        figure->estimate != NULL};
}

void cost_add_to_trail(const Lanes *lanes, Cost *cost, const LineRecord *branch, bool is_taken) {
    const Trail *step =
        arena_copy(lanes->trails, &(Trail){.branch = branch, .is_taken = is_taken}, sizeof(Trail));
    cost->fastest = trail_join(lanes, cost->fastest, step);
    cost->slowest = trail_join(lanes, cost->slowest, step);
}

void cost_mark_width_limit(const Lanes *lanes, Cost *cost, const LineRecord *place) {
    for (size_t i = 0; i < lanes->count; i++)
        take_marks(&cost->figures[i], &(Figure){.width_limit = place});
}

bool cost_is_exact(const Lanes *lanes, const Cost *cost) {
    bool is_exact = !cost->is_impossible;
    for (const Figure *figure = cost->figures; figure < cost->figures + lanes->count; figure++)
        is_exact &= figure->cycles.least == figure->cycles.most && !figure->fault.record;
    return is_exact;
}

bool cost_has_open_waits(const Lanes *lanes, const Cost *cost) {
    for (const Figure *figure = cost->figures; figure < cost->figures + lanes->count; figure++)
        if (figure->clocks.waits.least != figure->clocks.waits.most)
            return true;
    return false;
}

void cost_refuse(const Lanes *lanes, Cost *cost, Fault fault) {
    for (size_t i = 0; i < lanes->count; i++)
        figure_refuse(&cost->figures[i], fault);
}

void cost_check_length(const Lanes *lanes, Cost *cost, const LineRecord *place) {
    for (size_t i = 0; i < lanes->count; i++)
        if (MAX(cost->figures[i].cycles.most, cost->figures[i].clocks.work.most) >= longest_time)
            figure_refuse(&cost->figures[i], (Fault){place, FAULT_TOO_LONG});
}

static const struct {
    const char *reason, *remedy;
} faults[] = {
    [FAULT_OUTSIDE] = {"a path that leaves the program",
                       "put 'cost' before the call or jump, to say how long that code takes"},
    [FAULT_DATA] = {"a path that runs into data",
                    "put 'cost' before a call or jump that goes there"},
    [FAULT_AMBIGUOUS] = {"an address with more than one piece of code",
                         "put 'cost' before the call or jump"},
    [FAULT_COMPUTED] = {"a computed jump",
                        "put 'cost' before it, to say how long the code it goes to takes"},
    [FAULT_MODIFIED] = {"an instruction that the program modifies",
                        "put 'cost' before the call or jump that is changed, or that leads here"},
    [FAULT_HALT] = {"a wait for an interrupt", "put 'cost' before it, to say how long it takes"},
    [FAULT_RECURSION] = {"a recursive call",
                         "put 'cost' before it, to say how long the routine takes"},
    [FAULT_ENDLESS] = {"a loop with no way out",
                       "no 'bound' can end it; give an address in it to stop at"},
    [FAULT_TOO_COMPLEX] = {"code too deeply nested or too large to analyse",
                           "put 'cost' before a call, to stand for part of it"},
    [FAULT_RIVAL] = {"a branch into a bank or overlay that would replace its own",
                     "put 'cost' before it, if it is meant to go through a switch"},
    [FAULT_MODE] = {"a change of mode, or a branch with a suffix",
                    "put 'cost' before the branch ('cost 0' before a return to the caller)"},
    [FAULT_STACK] = {"a return to an address that may have changed",
                     "put 'cost' before it ('cost 0' if it does return to its caller)"},
    [FAULT_UNBOUNDED] = {"a loop with no known count",
                         "put 'bound' before it, to say how often its body runs"},
    [FAULT_TOO_LONG] = {"a time too long to count", "time a smaller part"},
    [FAULT_FLOATING] = {"page breaks that depend on where the linker puts the code",
                        "give its section an address, or time it on r800"},
    [FAULT_NO_FIGURE] = {"an instruction with no known cycle count",
                         "put 'cost' before it if it is no branch, to say how long it takes"},
    [FAULT_NOT_ON_CPU] = {"an instruction that this CPU lacks", "time it on a CPU that has it"},
};

const char *fault_reason(FaultKind kind) {
    return faults[kind].reason;
}

const char *fault_remedy(FaultKind kind) {
    return faults[kind].remedy;
}
