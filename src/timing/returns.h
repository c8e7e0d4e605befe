// What a return does: where it goes, and the stack that it leaves the caller.
#ifndef TRIAS_TIMING_RETURNS_H
#define TRIAS_TIMING_RETURNS_H

#include "timing/rounds.h"

// A return is to the caller only if the return address is on top of the stack, and is the original.
void judge_return(const Lanes *lanes, Exit *exit);
// The callee's return address is no concern of the caller, so what lies under it is put back as it
// was, unless the callee reached down to it.
void return_from_call(const Machine *at_call, const Machine *effect, size_t address_size,
                      Machine *machine);

#endif
