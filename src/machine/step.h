// The instruction at each address is prepared when it is first reached, and again after a store
// has changed it.
#ifndef TRIAS_MACHINE_STEP_H
#define TRIAS_MACHINE_STEP_H

#include "machine/memory.h"

typedef enum { STEP_UNPREPARED, STEP_GUARDED, STEP_READY } Readiness;

typedef struct RunStep {
    Operation operation;
    const struct RunStep *next; // in memory
    const LineRecord *record;   // NULL for code that the program made
    uint8_t readiness; // STEP_GUARDED for a halt, or if there is an `expect` to check first
    uint8_t fuel[2];   // what it uses when it is not taken, and when it is
    uint8_t flow;
    uint8_t span;          // the bytes that decide what it is
    uint8_t page;          // of its address
    bool has_suffix : 1;   // a branch that may change the mode
    bool is_start : 1;     // of its record
    bool is_computed : 1;  // a branch with no operand
    bool names_target : 1; // a branch that goes where its record says
    bool is_followed;      // the run must know when it is taken
} RunStep;

RunStep *step_at(Runner *runner, uint32_t address);
void steps_free(Runner *runner);
// False after an error.
bool step_prepare(Runner *runner, uint32_t address);
// Drops the steps that a byte is a part of.
void steps_drop(Runner *runner, uint32_t address);
// The line of the instruction that control is about to reach.
Owner next_owner(Runner *runner, uint32_t address);
// Checks what is expected of a prepared step. False after an error.
bool step_meets_expectations(Runner *runner, const RunStep *step);

#endif
