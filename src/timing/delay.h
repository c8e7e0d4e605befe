// Writes the shortest code it can find that takes an exact number of cycles.
#ifndef TRIAS_TIMING_DELAY_H
#define TRIAS_TIMING_DELAY_H

#include "asm/settings.h"

// Appends source text. False if no code takes that long.
bool write_delay(DelayRequest request, Buffer *source);

#endif
