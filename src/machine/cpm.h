// As much of CP/M 2.2 as a program needs that uses only the console.
#ifndef TRIAS_MACHINE_CPM_H
#define TRIAS_MACHINE_CPM_H

#include "machine/memory.h"

// If what is loaded is a CP/M program, sets up page zero and the stack, and returns true.
bool cpm_start(Runner *runner);
// Whether an address is one of the system's entries.
bool cpm_has_entry(const Runner *runner, uint32_t address);
// Does what the entry is for. Unless that ends the run, it remains to return.
void cpm_serve(Runner *runner, uint32_t address);

#endif
