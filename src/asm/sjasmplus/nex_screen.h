// A NEX file's loading screen and its palette, from the device's memory or from a BMP file.
#ifndef TRIAS_ASM_SJASMPLUS_NEX_SCREEN_H
#define TRIAS_ASM_SJASMPLUS_NEX_SCREEN_H

#include "asm/sjasmplus/nex.h"

// Each is given what follows `savenex palette` or `savenex screen`.
void set_nex_palette(Room *room, Text list);
void store_nex_screen(Room *room, Text list);

#endif
