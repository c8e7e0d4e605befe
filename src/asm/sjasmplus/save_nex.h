// The Spectrum Next's NEX files.
#ifndef TRIAS_ASM_SJASMPLUS_SAVE_NEX_H
#define TRIAS_ASM_SJASMPLUS_SAVE_NEX_H

#include "asm/sjasmplus/device.h"

void save_nex(Room *room);
// At the end of the pass.
void finish_nex(Room *room);

#endif
