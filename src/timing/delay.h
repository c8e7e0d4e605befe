// Writes the shortest code it can find that takes an exact number of cycles.
#ifndef TRIAS_TIMING_DELAY_H
#define TRIAS_TIMING_DELAY_H

#include "isa/waits.h"

typedef struct {
    Cpu cpu;
    Waits waits;
    int64_t cycles;
    uint32_t free_registers; // a bit for each 8-bit Register that it may change
    uint32_t address;        // where it will run
    Syntax syntax;           // to write it in
} DelayRequest;

// Appends source text. False if no code takes that long.
bool write_delay(DelayRequest request, Buffer *source);

// Appends the shortest delay there is, and returns its cycles.
int64_t write_nop(DelayRequest request, Buffer *source);

#endif
