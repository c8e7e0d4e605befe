// TR-DOS's disk images. Eight sectors of catalogue come first, then one about the disk. Files lie
// one after another from track 1 on, each in whole sectors, in the order of the catalogue.
#ifndef TRIAS_ASM_SJASMPLUS_TRDOS_H
#define TRIAS_ASM_SJASMPLUS_TRDOS_H

#include "asm/sjasmplus/device.h"

enum { SECTOR_SIZE = 256 };

// Where the fields of a catalogue's entry start, after the name.
enum {
    ENTRY_TYPE = 8,
    ENTRY_ADDRESS = 9,
    ENTRY_LENGTH = 11,
    ENTRY_SECTORS = 13,
    ENTRY_POSITION = 14,
    ENTRY_SIZE = 16,
};

// An extension of more than one letter takes the place of the address.
typedef struct {
    uint8_t bytes[ENTRY_LENGTH];
    size_t length;
    Place place;
} TrdosName;

bool take_trdos_name(Room *room, Text *list, TrdosName *name);

static inline bool is_basic(const TrdosName *name) {
    return name->bytes[ENTRY_TYPE] == 'B';
}

static inline int64_t sectors_for(int64_t length) {
    return (length + SECTOR_SIZE - 1) / SECTOR_SIZE;
}

// emptytrd and savetrd, given what follows the image's name.
void format_trdos_disk(Room *room, const char *path, Text list);
void add_to_trdos_disk(Room *room, const char *path, Text list);
// Removes a name from the list, and finds that file. False after an error.
bool find_on_trdos_disk(Room *room, Text disk, Text *list, Text *contents);

#endif
