// Checks an `expect` against the state of a running program.
#ifndef TRIAS_MACHINE_EXPECT_H
#define TRIAS_MACHINE_EXPECT_H

#include "machine/processor.h"
#include "program/expectation.h"
#include "source/diagnostic.h"

bool expectation_holds(const Expectation *expectation, Processor *processor, Cpu cpu);
// Reports one that does not hold, with the values that it read. The caller may add notes.
void report_expectation(const Expectation *expectation, Processor *processor, Cpu cpu,
                        Diagnostics *diagnostics);

#endif
