// The Spectrum's snapshots and tapes.
#ifndef TRIAS_ASM_SJASMPLUS_SAVE_SPECTRUM_H
#define TRIAS_ASM_SJASMPLUS_SAVE_SPECTRUM_H

#include "asm/sjasmplus/device.h"

// Gives a new device's memory what BASIC would have left there.
void start_spectrum(Device *device);
void save_spectrum_file(Room *room);
// At the end of the pass.
void finish_tape_block(Room *room);

#endif
