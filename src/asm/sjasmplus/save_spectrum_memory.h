// The whole memory of a Spectrum device: as it starts, and as a snapshot or a tape.
#ifndef TRIAS_ASM_SJASMPLUS_SAVE_SPECTRUM_MEMORY_H
#define TRIAS_ASM_SJASMPLUS_SAVE_SPECTRUM_MEMORY_H

#include "asm/sjasmplus/device.h"
#include "spectrum/spectrum.h"

// The memory as it was at a directive.
typedef struct {
    const char *path;
    Place place;
    bool is_tape;
    Spectrum spectrum;
    bool *is_loaded; // for a tape: what it is to hold
    uint16_t ramtop; // and what its loader clears to
} MemoryCopy;

// Gives a new device's memory what BASIC would have left there.
void start_spectrum(Device *device);
// The device must be a Spectrum.
MemoryCopy copy_memory(Room *room, const Device *device, const char *path, bool is_tape);
// Puts it at the start of its file.
void write_memory_copy(Room *room, MemoryCopy *copy, uint16_t start);
void free_memory_copy(MemoryCopy *copy);

#endif
