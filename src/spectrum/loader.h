// A program on tape: CODE files, after a line of BASIC that loads them and starts it.
#ifndef TRIAS_SPECTRUM_LOADER_H
#define TRIAS_SPECTRUM_LOADER_H

#include "spectrum/spectrum.h"

// BASIC's keywords. VAL "1" spares the five hidden bytes that would follow a plain number.
#define USR "\xC0"
#define VAL "\xB0"

// From here on, there is room below the code for BASIC with a loader: any that pages no banks, any
// that does, and one that also shows the screen while the rest loads.
enum { ABOVE_48K_LOADER = 24000, ABOVE_128K_LOADER = 0x5E00, ABOVE_ANY_LOADER = 0x5E40 };

// One file. There is a loader if there is an `entry`.
void write_code_tape(Buffer *out, Text title, Text code, uint32_t start, const uint32_t *entry);
// The bytes of RAM that are marked in `is_loaded`: a file for the screen, one for what else is
// never paged out, and one for each other bank. The loader clears to `ramtop`; with 0 there is
// none. Nothing may be marked from the system variables to `ramtop`. The screen comes first if the
// loader has room to keep it clean, and else last.
void write_memory_tape(Buffer *out, Text title, const Spectrum *spectrum, const bool *is_loaded,
                       uint32_t ramtop);

#endif
