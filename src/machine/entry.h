// Where a run starts.
#ifndef TRIAS_MACHINE_ENTRY_H
#define TRIAS_MACHINE_ENTRY_H

#include "program/program.h"
#include "source/diagnostic.h"

// One past the highest address that a run has.
static inline uint32_t run_limit(Cpu cpu) {
    return EZ80_CPUS & BIT(cpu) ? ADDRESS_LIMIT : PAGE_SIZE;
}

// The program's CPU. An eZ80 is in the mode that the code there is assembled for.
Cpu cpu_at_entry(const Program *program, Location entry);

// At `label` unless it is NULL, else at the address that `end` gives, else at the first
// instruction. False after reporting an error.
bool find_entry(const Program *program, const char *label, Location *entry,
                Diagnostics *diagnostics);

#endif
