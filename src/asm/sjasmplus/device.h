// A device: pages of memory, and the slots of the address space that they are mapped into. What is
// emitted goes into the page at its address, and that page is its bank.
#ifndef TRIAS_ASM_SJASMPLUS_DEVICE_H
#define TRIAS_ASM_SJASMPLUS_DEVICE_H

#include "asm/sjasmplus/room.h"

enum { MOST_SLOTS = 256 };

typedef enum { MACHINE_OTHER, MACHINE_SPECTRUM, MACHINE_NEXT, MACHINE_CPC } Machine;

// What happens when code runs out of a slot.
typedef enum { GUARD_NONE, GUARD_ERROR, GUARD_WARNING, GUARD_NEXT_PAGE } Guard;

typedef struct Device {
    const char *name;
    Machine machine;
    uint32_t page_size, page_count, slot_count;
    uint16_t pages[MOST_SLOTS]; // by slot
    uint8_t guards[MOST_SLOTS];
    uint32_t slot;   // the one that `page` maps
    int32_t ramtop;  // a Spectrum's; -1 if its memory is to start as zeros
    uint8_t *memory; // page after page; NULL until it is first chosen

    size_t followed;    // how many of the image's bytes it has been given
    uint32_t stretch;   // see Position
    uint32_t last_slot; // in which that stretch has put bytes; `slot_count` for none
} Device;

// device and defdevice
void choose_device(Room *room);
void define_device(Room *room);
// A source's only device holds from its first line on. At the start of a pass, and at its end.
void presume_device(Room *room);
void check_presumed_device(Room *room);
void free_devices(Room *room);

// The device in use, whose memory is then relied on. NULL, with an error, if there is none.
Device *needed_device(Room *room);
// For an expression. False if there is no device, or the address has no value yet.
bool read_device(void *room, Expr address, size_t size, int64_t *value);

static inline uint8_t *device_page(const Device *device, uint32_t page) {
    return device->memory + (size_t)page * device->page_size;
}

// As the slots are mapped now.
static inline uint8_t *device_byte(const Device *device, uint16_t address) {
    return device_page(device, device->pages[address / device->page_size]) +
           address % device->page_size;
}

// Appends `size` bytes from the address on, which must end by 10000h.
void append_memory(Buffer *out, const Device *device, uint32_t address, size_t size);

#endif
