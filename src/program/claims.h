// What the source says about time with `bound`, `cost`, `costof` and `waits`, and timing takes on
// trust.
#ifndef TRIAS_PROGRAM_CLAIMS_H
#define TRIAS_PROGRAM_CLAIMS_H

#include "isa/waits.h"
#include "program/location.h"

typedef struct Program Program;

typedef struct {
    int64_t least, most;
} Span;

// In place of a CPU, for a cost that names none.
static const Cpu every_cpu = CPU_NONE;

// What `bound` and `cost` say about the next instruction.
typedef struct {
    Span bound;
    Span costs[CPU_COUNT + 1]; // for each CPU, and for `every_cpu`
    uint32_t costed;           // the set of those that are given
    uint32_t delay;            // 1 + the number of the `delay` whose code it begins, or 0
    bool has_bound, has_cost;
} Claims;

// What one `costof` says.
typedef struct {
    Location location;
    bool is_in_every_space; // it was given for a number, not for a label
    Cpu cpu;                // or `every_cpu`
    Span cycles;
} AddressCost;

// The wait states of every CPU, from one `waits` to the next.
typedef struct {
    size_t first_record;
    Waits on[CPU_COUNT];
} WaitStates;

// What `cost` says of an instruction on this CPU. `claims` may be NULL.
bool claimed_cost(const Claims *claims, Cpu cpu, Span *cycles);
// What `costof` says of the code at a location. One for the CPU wins over one for all, and after
// that, one for the space wins.
bool address_cost(const Program *program, Location location, Cpu cpu, Span *cycles);
// False if the program already has another figure for the same thing.
bool add_address_cost(Program *program, AddressCost cost);

// They hold from the next record on.
void set_waits(Program *program, Cpu cpu, Waits waits);
// Those that hold for the record with this index.
Waits find_waits(const Program *program, size_t record, Cpu cpu);

#endif
