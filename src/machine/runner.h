// The state of a run, which the files behind run.h share.
#ifndef TRIAS_MACHINE_RUNNER_H
#define TRIAS_MACHINE_RUNNER_H

#include "machine/banks.h"
#include "machine/calls.h"
#include "machine/entry.h"
#include "machine/memory.h"
#include "machine/meter.h"
#include "machine/run.h"
#include "machine/step.h"

struct Runner {
    Processor processor;
    RunStep steps[PAGE_SIZE];                  // of the first page
    RunStep *pages[ADDRESS_LIMIT / PAGE_SIZE]; // those, and the others that control has come to
    Cpu cpu;                                   // in the mode of the entry, which never changes
    Cell stack_cell;
    uint32_t word_size; // of addresses and the stack's words, in bytes
    uint32_t page;      // the first address of the page that 16-bit addresses lie in
    Memory memory;
    Banks banks;
    Calls calls;
    Meter *meter; // NULL if nothing is measured
    const Program *program;
    const RunSettings *settings;
    Console *console;
    Diagnostics *diagnostics;
    const RunStep *current; // being carried out, or else the last that was; NULL before the first
    const Expectation *checked; // while one is being worked out
    int64_t fuel;               // the cycles until the loop next looks up; it stops below 0
    int64_t fuel_in_store;      // the rest of what --max-cycles allows
    bool is_cpm;
    bool is_repeating; // the current instruction is about to do another round
    bool has_ended, has_failed;
};

static inline uint32_t step_address(const Runner *runner, const RunStep *step) {
    return step->page * (uint32_t)PAGE_SIZE + (uint32_t)(step - runner->pages[step->page]);
}

// The address that it points at.
static inline uint32_t stack_pointer(const Runner *runner) {
    return runner->page + runner->processor.cells[runner->stack_cell];
}

// The bank or overlay that the current instruction names, if it is a branch.
static inline Space target_space(const Runner *runner) {
    return runner->current && runner->current->record ? runner->current->record->target
                                                      : main_space;
}

void end_run(Runner *runner);
// After an error has been reported. Adds the chain of calls that led there.
void end_failed_run(Runner *runner);
// Reports an error at the current instruction, and does that. Returns false.
bool fail_run(Runner *runner, const char *format, ...) PRINTF_LIKE(2);

#endif
