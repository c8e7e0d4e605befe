// The .sna and .z80 snapshots. The registers are as BASIC's USR leaves them, in interrupt mode 1.
#ifndef TRIAS_SPECTRUM_SNAPSHOT_H
#define TRIAS_SPECTRUM_SNAPSHOT_H

#include "spectrum/spectrum.h"

// A 48K's has no field for the start address, which is pushed on the stack.
void write_sna_snapshot(Buffer *out, Spectrum *spectrum);
// Version 2, the first that holds a 128K.
void write_z80_snapshot(Buffer *out, Spectrum *spectrum);

#endif
