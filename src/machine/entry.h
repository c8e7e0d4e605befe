// Where a run starts.
#ifndef TRIAS_MACHINE_ENTRY_H
#define TRIAS_MACHINE_ENTRY_H

#include "program/program.h"
#include "source/diagnostic.h"

// At `label` unless it is NULL, else at the address that `end` gives, else at the first
// instruction. False after reporting an error.
bool find_entry(const Program *program, const char *label, Location *entry,
                Diagnostics *diagnostics);

#endif
