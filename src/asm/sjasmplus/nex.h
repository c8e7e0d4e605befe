// A NEX file while it is written. It has a header, then a loading screen after its palette, the
// copper's program, and banks of 16K. Each part is appended as the source names it, and the header
// is put in last.
#ifndef TRIAS_ASM_SJASMPLUS_NEX_H
#define TRIAS_ASM_SJASMPLUS_NEX_H

#include "asm/sjasmplus/device.h"
#include "asm/sjasmplus/parameters.h"

enum { NEX_PALETTE_SIZE = 512, NEX_COPPER_SIZE = 2048, NEX_BANK_COUNT = 112, NEX_LAST_PAGE = 223 };

// Where the header's fields start.
enum {
    NEX_MINOR_VERSION = 7,
    NEX_NEEDS_2MB = 8,
    NEX_BANKS_STORED = 9,
    NEX_SCREEN = 10,
    NEX_BORDER = 11,
    NEX_STACK = 12,
    NEX_START = 14,
    NEX_HAS_BANK = 18,
    NEX_HAS_BAR = 130,
    NEX_BAR_COLOUR = 131,
    NEX_BANK_DELAY = 132,
    NEX_START_DELAY = 133,
    NEX_KEEPS_REGISTERS = 134,
    NEX_CORE = 135,
    NEX_SCREEN_COLOUR = 138,
    NEX_ENTRY_BANK = 139,
    NEX_FILE_HANDLE = 140,
    NEX_KEEPS_BUS = 142,
    NEX_HAS_CHECKSUM = 143,
    NEX_FIRST_BANK_OFFSET = 144,
    NEX_ARGUMENTS = 148,
    NEX_ARGUMENTS_SIZE = 150,
    NEX_LATER_SCREEN = 152,
    NEX_HAS_COPPER = 153,
    NEX_TILE_REGISTERS = 154,
    NEX_BAR_ROW = 158,
    NEX_CHECKSUM = 508,
    NEX_HEADER_SIZE = 512,
};

typedef enum { PALETTE_UNDECIDED, PALETTE_NONE, PALETTE_GIVEN } PaletteState;

typedef struct Nex {
    const char *path;
    Place place; // of its `open`
    bool is_open;
    bool has_start;
    bool must_be_1_2;
    uint32_t next_turn; // how many banks, in the file's order, have had their turn
    size_t size;        // once it is closed
    PaletteState palette_state;
    uint8_t header[NEX_HEADER_SIZE], palette[NEX_PALETTE_SIZE], copper[NEX_COPPER_SIZE];
    // The header as `open` made it. sjasmplus's checksum covers this, not the final one.
    uint8_t first_header[NEX_CHECKSUM];
    struct Nex *previous;
} Nex;

// Of the room's latest NEX file; valid until another file is opened.
Buffer *nex_contents(Room *room);
// Makes it a file of version 1.3. False, with an error, if `open` has ruled that out.
bool need_nex_1_3(Room *room);
// Reports an error if a bank has had its turn.
bool check_before_banks(Room *room);
// The device's memory at an offset from a page. NULL, with an error, if it ends too soon.
const uint8_t *next_memory(Room *room, int64_t page, int64_t offset, size_t size);

// Banks are stored in the order 5, 2, 0, 1, 3, 4, 6, 7, 8 and so on.
uint32_t bank_in_turn(uint32_t turn);
uint32_t turn_of_bank(int64_t bank);
// False, with an error, if its turn has passed.
bool store_nex_bank(Room *room, uint32_t turn, bool only_if_used);
// Appends what must come before the first bank, unless that is done.
void start_nex_banks(Room *room);
// Puts the header, with its checksum, into a closed file.
void seal_nex(Room *room);

// Removes a command's word from the start of `list`.
Text take_nex_word(Text *list);

#endif
