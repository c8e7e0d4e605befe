// Runs an assembled program. It can reach nothing but its console.
//
// run.c has the loop, and runner.h what the parts share: entry.c finds the start, memory.c loads
// the image and banks.c switches it, step.c prepares each instruction once, calls.c follows the
// stack, meter.c fills the profile, and cpm.c stands in for the operating system.
#ifndef TRIAS_MACHINE_RUN_H
#define TRIAS_MACHINE_RUN_H

#include "machine/console.h"
#include "machine/profile.h"
#include "source/diagnostic.h"

enum { DEFAULT_MAX_CYCLES = 1000000000 };

typedef struct {
    const char *label; // to start from, among the program's symbols; or NULL
    int64_t max_cycles;
    bool has_console_port;
    uint8_t console_port;
} RunSettings;

// The program must have its records. `profile` is NULL, or all zeros but for the CPUs to measure;
// free its arena afterwards. False after reporting an error.
bool run_program(const Program *program, const RunSettings *settings, Console *console,
                 Profile *profile, Diagnostics *diagnostics);

#endif
