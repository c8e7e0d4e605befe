// The calls that have not returned. A return belongs to a call if it takes its address from where
// the call put it, and goes back to the caller. Calls that end in any other way are dropped
// untimed.
#ifndef TRIAS_MACHINE_CALLS_H
#define TRIAS_MACHINE_CALLS_H

#include "machine/memory.h"
#include "machine/meter.h"

typedef struct {
    const LineRecord *caller;  // NULL for code that the program made
    const LineRecord *routine; // its first instruction; NULL if it is not timed
    uint16_t slot;             // where the return address lies, in 16 bits
    uint32_t return_address;
    Reading start;
} OpenCall;

typedef struct {
    VECTOR(OpenCall) open;      // no two have one slot, which limits their number
    uint32_t depths[PAGE_SIZE]; // by slot: where in `open` the last call with it was put
    uint32_t entry_slot, entry_return_address;
} Calls;

// Takes the word at the top of the stack as the entry's return address.
void calls_start(Runner *runner);
// The current instruction has called `address`.
void calls_enter(Runner *runner, uint32_t address);
// A return, or else a computed jump, has gone to `address`. It may end the run.
void calls_leave(Runner *runner, uint32_t address, bool is_return);
// Adds the chain of calls to the latest report.
void calls_add_notes(const Runner *runner);

#endif
