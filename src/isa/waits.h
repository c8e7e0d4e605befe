// Wait states: the accesses that an instruction makes, as its meaning shows, and what they add.
#ifndef TRIAS_ISA_WAITS_H
#define TRIAS_ISA_WAITS_H

#include "isa/code.h"

enum { MOST_WAITS = 15 }; // so that an instruction's cycles stay within a byte

// The cycles more for each access of a kind. An opcode fetch is a memory access too.
typedef struct {
    uint8_t memory, port, fetch;
} Waits;

static inline bool has_waits(Waits waits) {
    return waits.memory || waits.port || waits.fetch;
}

// As step_cycles(), with the waits that `timed_on` has.
Cycles waited_step_cycles(CodeStep step, Cpu runs_on, Cpu timed_on, Waits waits);

static inline Cycles waited_cycles(Code code, Cpu cpu, Waits waits) {
    return has_waits(waits) ? waited_step_cycles(step_of_code(code), cpu, cpu, waits)
                            : code_cycles(code, cpu);
}

#endif
