// Disk images, and files with a disk system's header.
#ifndef TRIAS_ASM_SJASMPLUS_SAVE_DISK_H
#define TRIAS_ASM_SJASMPLUS_SAVE_DISK_H

#include "asm/sjasmplus/device.h"

void save_disk_file(Room *room);

#endif
