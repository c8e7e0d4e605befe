#include "machine/meter.h"

Meter *meter_start(const Program *program, Cpu cpu, Profile *profile) {
    Meter *meter = allocate(1, sizeof *meter);
    meter->program = program;
    meter->cpu = cpu;
    meter->profile = profile;
    profile->lines = NEW_ARRAY(&profile->arena, LineProfile, program->records.count);
    profile->routines = NEW_ARRAY(&profile->arena, RoutineProfile, program->records.count);
    return meter;
}

void meter_prepare(Meter *meter, uint32_t address, const LineRecord *record, CodeStep code) {
    Profile *profile = meter->profile;
    if (!meter->charges[address / PAGE_SIZE])
        meter->charges[address / PAGE_SIZE] = allocate_sparse(PAGE_SIZE, sizeof(Charge));
    Charge *charge = charge_at(meter, address);
    LineProfile *line =
        record ? &profile->lines[record - meter->program->records.items] : &meter->no_line;
    bool is_new = !line->spent;
    if (is_new)
        line->spent = NEW_ARRAY(&profile->arena, Spent, profile->cpu_count);
    charge->line = line;
    for (size_t i = 0; i < profile->cpu_count; i++) {
        Cpu cpu = profile->cpus[i];
        charge->figures[i] =
            waited_step_cycles(code, meter->cpu, cpu, waits_at(meter->program, record, cpu));
        line->spent[i].certainty = joint_certainty(is_new ? FIGURE_EXACT : line->spent[i].certainty,
                                                   charge->figures[i].certainty);
    }
}

void meter_charge_cost(Meter *meter, uint32_t address, Location goal) {
    for (size_t i = 0; i < meter->profile->cpu_count; i++) {
        Spent *spent = &charge_at(meter, address)->line->spent[i];
        Span cycles = {0};
        if (!address_cost(meter->program, goal, meter->profile->cpus[i], &cycles)) {
            spent->certainty = joint_certainty(spent->certainty, FIGURE_UNKNOWN);
            meter->latest[i][FIGURE_UNKNOWN] = meter->now.instructions;
        }
        meter->now.cycles[i] += cycles.most;
        spent->cycles += cycles.most;
    }
}

static Spent spent_since(const Meter *meter, const Reading *start, size_t column) {
    Spent spent = {meter->now.cycles[column] - start->cycles[column], FIGURE_EXACT};
    for (Certainty certainty = 0; certainty < FIGURE_EXACT; certainty++)
        if (meter->latest[column][certainty] > start->instructions)
            spent.certainty = joint_certainty(spent.certainty, certainty);
    return spent;
}

void meter_add_call(Meter *meter, const LineRecord *record, const Reading *start) {
    Profile *profile = meter->profile;
    RoutineProfile *routine = &profile->routines[record - meter->program->records.items];
    bool is_first = !routine->calls++;
    if (is_first)
        routine->times = NEW_ARRAY(&profile->arena, CallTimes, profile->cpu_count);
    for (size_t i = 0; i < profile->cpu_count; i++) {
        Spent spent = spent_since(meter, start, i);
        CallTimes *times = &routine->times[i];
        *times = is_first ? (CallTimes){spent.cycles, spent.cycles, spent}
                          : (CallTimes){MIN(times->least, spent.cycles),
                                        MAX(times->most, spent.cycles),
                                        {times->total.cycles + spent.cycles,
                                         joint_certainty(times->total.certainty, spent.certainty)}};
    }
}

void meter_finish(Meter *meter) {
    Profile *profile = meter->profile;
    profile->instructions = meter->now.instructions;
    for (size_t i = 0; i < profile->cpu_count; i++)
        profile->totals[i] = spent_since(meter, &(Reading){0}, i);
    for (size_t page = 0; page < COUNT_OF(meter->charges); page++)
        free(meter->charges[page]);
    free(meter);
}
