// The effect and the time of instructions that do not branch.
#ifndef TRIAS_TIMING_STRAIGHT_H
#define TRIAS_TIMING_STRAIGHT_H

#include "timing/rounds.h"

// `exposes_stack` says that a pointer into the stack may exist.
void run_instruction(const CodeMap *map, const Lanes *lanes, const Site *site, bool exposes_stack,
                     Path *path);

#endif
