#include "timing/query.h"

#include <inttypes.h>

#include "timing/modified.h"
#include "timing/rounds.h"
#include "timing/timer.h"

enum { BRANCHES_SHOWN = 6, BRANCHES_COMPARED = 100000, VISITS_KEPT = 100000 };

static const Budget query_budget = {200000, 10000000, false};

typedef VECTOR(const Trail *) Branches;

static Branches branches_of(const Trail *trail) {
    Branches branches = {0}, waiting = {0};
    PUSH(waiting, trail);
    while (waiting.count && branches.count < BRANCHES_COMPARED) {
        trail = waiting.items[--waiting.count];
        if (trail && trail->branch) {
            PUSH(branches, trail);
        } else if (trail) {
            PUSH(waiting, trail->second);
            PUSH(waiting, trail->first);
        }
    }
    free(waiting.items);
    return branches;
}

// They only help a guess, so some may be left out.
static void list_visits(TimingQuery *query, const Trail *whole) {
    typedef struct {
        const Trail *trail;
        uint64_t times;
    } Part;
    VECTOR(Part) waiting = {0};
    query->visits.count = 0;
    if (whole)
        PUSH(waiting, (Part){whole, 1});
    while (waiting.count && query->visits.count < VISITS_KEPT) {
        Part part = waiting.items[--waiting.count];
        uint64_t times = part.times * (uint64_t)(part.trail->repeats + 1);
        if (part.trail->branch)
            PUSH(query->visits, (DelayVisit){part.trail->branch->head->claims->delay - 1, times});
        if (part.trail->second)
            PUSH(waiting, (Part){part.trail->second, times});
        if (part.trail->first)
            PUSH(waiting, (Part){part.trail->first, times});
    }
    free(waiting.items);
}

// Shows the path from the branch at `first`, where it parts from the other.
static void note_path(Diagnostics *diagnostics, const char *which, int64_t cycles,
                      Branches branches, size_t first) {
    Buffer text = {0};
    for (size_t i = first; i < branches.count && i < first + BRANCHES_SHOWN; i++)
        buffer_printf(&text, "%s line %u %s", i == first ? ": the branch on" : ",",
                      record_line(branches.items[i]->branch).number,
                      branches.items[i]->is_taken ? "taken" : "not taken");
    buffer_string(&text, branches.count > first + BRANCHES_SHOWN ? ", ..." : "");
    Place place = first < branches.count
                      ? record_place(branches.items[first]->branch, &diagnostics->arena)
                      : (Place){0};
    report_note(diagnostics, place, "the %s path takes %" PRId64 " cycles%s", which, cycles,
                buffer_terminated(&text));
    buffer_free(&text);
}

static void report_two_paths(Diagnostics *diagnostics, const TimingQuery *query, const Cost *cost) {
    Span cycles = cost->figures[0].cycles;
    report_error(diagnostics, query->place,
                 "the paths take from %" PRId64 " to %" PRId64
                 " cycles on %s; make them equal, or use mincycles() or maxcycles()",
                 cycles.least, cycles.most, cpus[cpu_part(query->cpu)].name);
    Branches fast = branches_of(cost->fastest), slow = branches_of(cost->slowest);
    size_t same = 0;
    while (same < fast.count && same < slow.count &&
           fast.items[same]->branch == slow.items[same]->branch &&
           fast.items[same]->is_taken == slow.items[same]->is_taken)
        same++;
    if (same == fast.count && same == slow.count) {
        report_note(diagnostics, (Place){0},
                    "they take the same branches, and differ in a loop's count or a 'cost'");
    } else {
        note_path(diagnostics, "fastest", cycles.least, fast, same);
        note_path(diagnostics, "slowest", cycles.most, slow, same);
    }
    free(fast.items);
    free(slow.items);
}

static void judge(Diagnostics *diagnostics, TimingQuery *query, const Cost *cost) {
    const Figure *figure = &cost->figures[0];
    const char *cpu = cpus[cpu_part(query->cpu)].name;
    if (cost->is_impossible) {
        report_error(diagnostics, query->place,
                     query->has_to ? "no path leads from %04Xh to %04Xh"
                                   : "no path from %04Xh returns",
                     query->from.location.address, query->to.location.address);
    } else if (figure->fault.record &&
               (figure->fault.kind != FAULT_UNBOUNDED || query->extreme != THE_LEAST_TIME)) {
        const LineRecord *record = figure->fault.record;
        report_error(diagnostics, query->place, "there is no figure for %s: line %u has %s", cpu,
                     record_line(record).number, fault_reason(figure->fault.kind));
        report_note(diagnostics, record_place(record, &diagnostics->arena), "%s",
                    fault_remedy(figure->fault.kind));
    } else if (query->extreme == THE_ONE_TIME && figure->cycles.least != figure->cycles.most) {
        report_two_paths(diagnostics, query, cost);
    } else {
        query->is_answered = true;
    }
    if (query->is_answered || query->visits.count)
        query->cycles =
            query->extreme == THE_LEAST_TIME ? figure->cycles.least : figure->cycles.most;
    if (query->is_answered && figure->estimate) {
        report_warning(diagnostics, WARNING_ESTIMATE, query->place,
                       "this figure rests on an estimate for %s", cpu);
        report_note(diagnostics, record_place(figure->estimate, &diagnostics->arena),
                    "the cycles of this instruction are estimated");
    }
}

// The time that a query asks for, or else what is wrong with it.
typedef struct {
    Cost cost;
    const char *problem; // which the address follows
} Finding;

static Finding find_time(CodeMap *map, const TimingQuery *query, Arena *trails,
                         bool trails_delays) {
    Site *start = site_of_point(map, query->from);
    bool is_empty =
        query->has_to && query->from.location.address == query->to.location.address &&
        space_base(query->from.location.space) == space_base(query->to.location.space) &&
        (!has_code(start) || start == site_of_point(map, query->to));
    if (is_empty && !query->is_round)
        return (Finding){0};
    if (!has_code(start))
        return (Finding){.problem = start->fault == FAULT_AMBIGUOUS
                                        ? "more than one piece of code lies at"
                                        : "no instruction starts at"};
    if (is_empty && !fence_loop_through(map, start, query->cpu))
        return (Finding){
            .problem = "the same label twice asks for a round of a loop, and none goes through"};
    Timer timer;
    timer_start(&timer, map, &query->cpu, 1, query_budget);
    timer.goal = query->has_to ? &query->to : NULL;
    timer.lanes.trails = trails;
    timer.lanes.trails_delays = trails_delays;
    Finding finding = {timer_measure(&timer, start, is_empty), NULL};
    timer_free(&timer);
    return finding;
}

static Finding find_time_and_delays(CodeMap *map, TimingQuery *query) {
    Arena trails = {0};
    Finding finding = find_time(map, query, &trails, true);
    Cost *cost = &finding.cost;
    bool has_figure = !cost->is_impossible && !cost->figures[0].fault.record;
    list_visits(query, !has_figure                        ? NULL
                       : query->extreme == THE_LEAST_TIME ? cost->fastest
                                                          : cost->slowest);
    cost->fastest = cost->slowest = NULL;
    arena_free(&trails);
    return finding;
}

void answer_queries(const Program *program, TimingQuery *queries, size_t count,
                    Diagnostics *diagnostics) {
    CodeMap map;
    code_map_build(&map, program);
    mark_modified_code(&map);
    Finding *findings = allocate(count, sizeof *findings);
    // A later proof may find a store into code that an earlier one relied on.
    for (size_t known = SIZE_MAX; known != map.surprises;) {
        known = map.surprises;
        for (size_t i = 0; i < count; i++)
            if (queries[i].is_complete)
                findings[i] = find_time_and_delays(&map, &queries[i]);
    }
    for (size_t i = 0; i < count; i++) {
        Arena trails = {0};
        Span cycles = findings[i].cost.figures[0].cycles;
        if (queries[i].extreme == THE_ONE_TIME && cycles.least != cycles.most)
            findings[i] = find_time(&map, &queries[i], &trails, false);
        if (findings[i].problem)
            report_error(diagnostics, queries[i].place, "%s %04Xh", findings[i].problem,
                         queries[i].from.location.address);
        else if (queries[i].is_complete)
            judge(diagnostics, &queries[i], &findings[i].cost);
        arena_free(&trails);
    }
    free(findings);
    code_map_free(&map);
}
