// Checks an `expect` against the state of a running program.
#ifndef TRIAS_MACHINE_EXPECT_H
#define TRIAS_MACHINE_EXPECT_H

#include "machine/processor.h"
#include "program/expectation.h"
#include "source/diagnostic.h"

// If it does not, that is reported with the values that it read, and the caller may add notes.
bool expectation_holds(const Expectation *expectation, Processor *processor, Cpu cpu,
                       Diagnostics *diagnostics);

#endif
