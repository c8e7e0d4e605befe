// How sjasmplus replaces defines: a statement at a time, in the parts of words too, and with a lone
// underscore to glue what it has replaced to its neighbour.
#ifndef TRIAS_ASM_SJASMPLUS_REPLACE_H
#define TRIAS_ASM_SJASMPLUS_REPLACE_H

#include "asm/sjasmplus/room.h"

// Takes over from the reader's own way, and sets the defines that every source has.
void start_replacing(Room *room);

#endif
