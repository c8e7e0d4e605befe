#include "timing/cost.h"

// Two such times can be added without overflow.
static const int64_t longest = INT64_MAX / 4;

static const Trail *trail_join(const Lanes *lanes, const Trail *first, const Trail *second) {
    if (!first || !second)
        return first ? first : second;
    return arena_copy(lanes->trails, &(Trail){first, second, NULL, false}, sizeof(Trail));
}

static void take_marks(Figure *figure, const Figure *other) {
    if (!figure->fault.record)
        figure->fault = other->fault;
    if (!figure->estimate)
        figure->estimate = other->estimate;
}

static void add_span(Figure *figure, Span more) {
    figure->cycles.least = MIN(figure->cycles.least + more.least, longest);
    figure->cycles.most = MIN(figure->cycles.most + more.most, longest);
}

void cost_add(const Lanes *lanes, Cost *cost, const Cost *more) {
    cost->fastest = trail_join(lanes, cost->fastest, more->fastest);
    cost->slowest = trail_join(lanes, cost->slowest, more->slowest);
    cost->wants_constants |= more->wants_constants;
    cost->is_impossible |= more->is_impossible;
    for (size_t i = 0; i < lanes->count; i++) {
        add_span(&cost->figures[i], more->figures[i].cycles);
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
    cost->wants_constants |= other->wants_constants;
    for (size_t i = 0; i < lanes->count; i++) {
        Span *cycles = &cost->figures[i].cycles, theirs = other->figures[i].cycles;
        *cycles = (Span){MIN(cycles->least, theirs.least), MAX(cycles->most, theirs.most)};
        take_marks(&cost->figures[i], &other->figures[i]);
    }
}

void cost_repeat(const Lanes *lanes, Cost *cost, Span times, const LineRecord *place) {
    if (!times.most || (cost->is_impossible && !times.least)) {
        *cost = (Cost){0};
        return;
    }
    if (!times.least)
        cost->fastest = NULL;
    for (size_t i = 0; i < lanes->count; i++) {
        Span *cycles = &cost->figures[i].cycles;
        if (cycles->most > longest / times.most)
            take_marks(&cost->figures[i], &(Figure){.fault = {place, FAULT_TOO_LONG}});
        else
            *cycles = (Span){cycles->least * times.least, cycles->most * times.most};
    }
}

void cost_add_instruction(const Lanes *lanes, Cost *cost, const LineRecord *record, bool is_taken) {
    for (size_t i = 0; i < lanes->count; i++) {
        Figure *figure = &cost->figures[i];
        Cycles cycles = code_cycles(record->code, lanes->cpus[i]);
        int64_t count = is_taken ? cycles.taken : cycles.not_taken;
        add_span(figure, (Span){count, count});
        if (cycles.certainty == FIGURE_ESTIMATE)
            take_marks(figure, &(Figure){.estimate = record});
        else if (cycles.certainty != FIGURE_EXACT)
            take_marks(figure, &(Figure){.fault = {record, cycles.certainty == FIGURE_ABSENT
                                                               ? FAULT_NOT_ON_CPU
                                                               : FAULT_NO_FIGURE}});
    }
    if (lanes->trails && is_conditional(record->code.instruction)) {
        const Trail *step =
            arena_copy(lanes->trails, &(Trail){NULL, NULL, record, is_taken}, sizeof(Trail));
        cost->fastest = trail_join(lanes, cost->fastest, step);
        cost->slowest = trail_join(lanes, cost->slowest, step);
    }
}

void cost_add_cycles(const Lanes *lanes, Cost *cost, Span cycles) {
    for (size_t i = 0; i < lanes->count; i++)
        add_span(&cost->figures[i], cycles);
}

void cost_refuse(const Lanes *lanes, Cost *cost, Fault fault) {
    for (size_t i = 0; i < lanes->count; i++)
        take_marks(&cost->figures[i], &(Figure){.fault = fault});
}

void cost_check_length(const Lanes *lanes, Cost *cost, const LineRecord *place) {
    for (size_t i = 0; i < lanes->count; i++)
        if (cost->figures[i].cycles.most >= longest)
            take_marks(&cost->figures[i], &(Figure){.fault = {place, FAULT_TOO_LONG}});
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
    [FAULT_TANGLED] = {"a loop with more than one way in",
                       "'bound' needs a loop with one entry; time each entry by itself"},
    [FAULT_STACK] = {"a return to an address that may have changed",
                     "put 'cost' before it ('cost 0' if it does return to its caller)"},
    [FAULT_STACK_POINTER] = {"code that may write to the stack through another routine's pointer",
                             "put 'cost' before the call"},
    [FAULT_UNBOUNDED] = {"a loop with no known count",
                         "put 'bound' before it, to say how often its body runs"},
    [FAULT_TOO_LONG] = {"a time too long to count", "time a smaller part"},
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
