// What a run measured.
#ifndef TRIAS_MACHINE_PROFILE_H
#define TRIAS_MACHINE_PROFILE_H

#include "program/program.h"

// Cycles on one CPU. They are not known if an instruction that ran has no figure there.
typedef struct {
    int64_t cycles;
    Certainty certainty;
} Spent;

typedef struct {
    int64_t count;
    Spent *spent; // for each CPU; NULL if it never ran
} LineProfile;

// The times of a routine's calls on one CPU, from its first instruction through its return.
typedef struct {
    int64_t least, most;
    Spent total;
} CallTimes;

typedef struct {
    int64_t calls;    // that returned
    CallTimes *times; // for each CPU; NULL if there were none
} RoutineProfile;

typedef struct {
    Arena arena;
    Cpu cpus[CPU_COUNT];
    size_t cpu_count;
    int64_t instructions;
    Spent totals[CPU_COUNT];
    LineProfile *lines;       // for each of the program's records
    RoutineProfile *routines; // likewise, at the record of the first instruction
} Profile;

#endif
