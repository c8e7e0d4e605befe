// Counts cycles on each CPU of a profile, for its lines and its routines.
#ifndef TRIAS_MACHINE_METER_H
#define TRIAS_MACHINE_METER_H

#include "machine/profile.h"

// A moment of the run.
typedef struct {
    int64_t instructions;
    int64_t cycles[CPU_COUNT];
} Reading;

// What the instruction at an address costs, and who pays.
typedef struct {
    LineProfile *line;
    Cycles figures[CPU_COUNT];
} Charge;

typedef struct {
    const Program *program;
    Profile *profile;
    Cpu cpu; // that runs
    Reading now;
    // For each CPU and certainty, the number of the last instruction that had such a figure.
    int64_t latest[CPU_COUNT][FIGURE_EXACT + 1];
    LineProfile no_line;                        // pays for code that the program made
    Charge *charges[ADDRESS_LIMIT / PAGE_SIZE]; // for each page that has run
} Meter;

Meter *meter_start(const Program *program, Cpu cpu, Profile *profile);
// `record` may be NULL.
void meter_prepare(Meter *meter, uint32_t address, const LineRecord *record, CodeStep code);
// The instruction at `address`, which ran last, pays the most that `costof` says of `goal`.
void meter_charge_cost(Meter *meter, uint32_t address, Location goal);
// A call of the routine that starts at `record` has returned.
void meter_add_call(Meter *meter, const LineRecord *record, const Reading *start);
// Completes the profile, and frees the meter.
void meter_finish(Meter *meter);

static inline Charge *charge_at(const Meter *meter, uint32_t address) {
    return &meter->charges[address / PAGE_SIZE][address % PAGE_SIZE];
}

static inline void meter_charge(Meter *meter, uint32_t address, bool is_taken) {
    const Charge *charge = charge_at(meter, address);
    int64_t number = ++meter->now.instructions;
    charge->line->count++;
    for (size_t i = 0, count = meter->profile->cpu_count; i < count; i++) {
        const Cycles *figure = &charge->figures[i];
        int64_t cycles = is_taken ? figure->taken : figure->not_taken;
        meter->latest[i][figure->certainty] = number;
        meter->now.cycles[i] += cycles;
        charge->line->spent[i].cycles += cycles;
    }
}

#endif
