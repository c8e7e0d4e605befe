// A ZX Spectrum that is about to run a program: what snapshots and tapes are made from, be it for
// -f or for a directive. A 48K has the three banks that a 128K starts with.
#ifndef TRIAS_SPECTRUM_SPECTRUM_H
#define TRIAS_SPECTRUM_SPECTRUM_H

#include "base/buffer.h"

enum { RAM_BANKS = 8, RAM_BANK_SIZE = 0x4000, RAM_SIZE = RAM_BANKS * RAM_BANK_SIZE };
enum { SCREEN_BANK = 5, MIDDLE_BANK = 2 };

enum {
    ZX_SCREEN = 0x4000,
    ZX_ATTRIBUTES = 0x5800,
    ZX_PRINTER_BUFFER = 0x5B00, // where 128 BASIC has its paging routines
    ZX_BANKM = 0x5B5C,          // its copy of the paging port
    ZX_VARIABLES = 0x5C00,
    ZX_PR_CC = 0x5C80, // where in the printer buffer the next character goes
    ZX_BASIC = 0x5CCB,
    ZX_LOW_RAMTOP = 0x5D5B, // leaves an empty BASIC just enough room
    ZX_WINDOW = 0xC000,     // where a 128K pages its banks in
    ZX_END = 0x10000,
};

// The port, and its bit that chooses the ROM of 48 BASIC.
enum { PAGING_PORT = 0x7FFD, PAGING_48_ROM = 0x10 };

typedef struct {
    uint8_t *ram; // bank after bank
    bool is_128k;
    uint8_t paged; // the bank in the window
    uint16_t start, stack;
    bool takes_interrupts;
} Spectrum;

// Where in `ram` an address above the ROM is, while this bank is in the window.
static inline size_t ram_index(uint32_t address, size_t paged) {
    size_t bank = address >= ZX_WINDOW                   ? paged
                  : address >= ZX_WINDOW - RAM_BANK_SIZE ? MIDDLE_BANK
                                                         : SCREEN_BANK;
    return bank * RAM_BANK_SIZE + address % RAM_BANK_SIZE;
}

// Whether a 128K can have that bank at that address.
static inline bool bank_may_run_at(size_t bank, uint32_t address) {
    return address >= ZX_SCREEN && ram_index(address, bank) == bank * RAM_BANK_SIZE;
}

// The first address from `start` on that is marked, or else `end`. `marks` lie as `ram` does.
static inline uint32_t first_marked(const bool *marks, uint32_t start, uint32_t end) {
    while (start < end && !marks[ram_index(start, 0)])
        start++;
    return start;
}

static inline Text ram_bank(const Spectrum *spectrum, size_t bank) {
    return (Text){(const char *)spectrum->ram + bank * RAM_BANK_SIZE, RAM_BANK_SIZE};
}

// A 48K as BASIC leaves it after CLEAR `ramtop` and USR, but without the user-defined graphics,
// which are a part of the ROM's font. The caller frees `ram`.
Spectrum spectrum_after_clear(uint16_t ramtop);
void spectrum_push(Spectrum *spectrum, uint16_t word);

#endif
