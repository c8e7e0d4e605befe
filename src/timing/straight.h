// The effect and the time of instructions that do not branch.
#ifndef TRIAS_TIMING_STRAIGHT_H
#define TRIAS_TIMING_STRAIGHT_H

#include "timing/rounds.h"

// The instruction's own operand, unless the program changes it.
Word constant_of(const CodeMap *map, const Site *site);
// `exposes_stack` says that a pointer into the stack may exist.
void run_instruction(const CodeMap *map, const Lanes *lanes, const Site *site, bool exposes_stack,
                     Path *path);

#endif
