#include "asm/sjasmplus/save_spectrum.h"

#include "asm/sjasmplus/save_disk.h"

void start_spectrum(Device *device) {
    enum { ATTRIBUTES = 0x5800, ATTRIBUTE_COUNT = 768, BLACK_ON_WHITE = 0x38 };
    memset(device_byte(device, ATTRIBUTES), BLACK_ON_WHITE, ATTRIBUTE_COUNT);
}

void save_spectrum_file(Room *room) {
    save_disk_file(room);
}

void finish_tape_block(Room *room) {
    room->tape_block = NULL;
}
