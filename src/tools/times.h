// How long one instruction takes, on the CPUs whose clock is known.
#ifndef TRIAS_TOOLS_TIMES_H
#define TRIAS_TOOLS_TIMES_H

#include "isa/code.h"

// Adds "msx 5.867 us" to a list, or two times where there are two counts of cycles. `bytes` is NULL
// if the operands are not known. A clock of 0 is the CPU's own, and without one nothing is added.
void list_time(Buffer *list, CodeStep step, const uint8_t *bytes, Cpu cpu, uint32_t clock);
// The same for each CPU that has the instruction.
Buffer list_times(Code code, const uint8_t *bytes, const uint32_t clocks[CPU_COUNT]);

#endif
