// Files with a disk system's header: +3DOS, AMSDOS, and Hobeta, which holds one file of TR-DOS.
#ifndef TRIAS_ASM_SJASMPLUS_SAVE_DISK_H
#define TRIAS_ASM_SJASMPLUS_SAVE_DISK_H

#include "asm/sjasmplus/device.h"

// save3dos, saveamsdos, savehob, emptytrd and savetrd; and inchob and inctrd, which read.
void save_disk_file(Room *room);

#endif
