// The Spectrum's snapshots and tapes, from a device's memory or from the bytes as they are emitted.
#ifndef TRIAS_ASM_SJASMPLUS_SAVE_SPECTRUM_H
#define TRIAS_ASM_SJASMPLUS_SAVE_SPECTRUM_H

#include "asm/sjasmplus/room.h"

// savesna, savetap, emptytap, tapout and tapend
void save_spectrum_file(Room *room);
// At the end of the pass: closes `tapout`, and writes what has waited for the address of `end`.
void finish_spectrum_files(Room *room);

#endif
