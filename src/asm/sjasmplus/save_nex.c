#include "asm/sjasmplus/save_nex.h"

#include "asm/sjasmplus/save_disk.h"

void save_nex(Room *room) {
    save_disk_file(room);
}

void finish_nex(Room *room) {
    room->nex = NULL;
}
