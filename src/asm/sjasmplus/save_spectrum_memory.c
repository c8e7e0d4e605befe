#include "asm/sjasmplus/save_spectrum_memory.h"

#include "asm/sjasmplus/output_file.h"
#include "source/path.h"
#include "spectrum/loader.h"
#include "spectrum/snapshot.h"

static bool is_128k(const Device *device) {
    return device->page_count >= RAM_BANKS;
}

// NULL for a bank that a 48K lacks.
static uint8_t *device_bank(const Device *device, size_t bank) {
    static const uint8_t pages_of_48k[RAM_BANKS] = {[SCREEN_BANK] = 1, [MIDDLE_BANK] = 2, [0] = 3};
    if (is_128k(device))
        return device_page(device, (uint32_t)bank);
    return pages_of_48k[bank] ? device_page(device, pages_of_48k[bank]) : NULL;
}

// sjasmplus has the two bytes of PR_CC the wrong way round.
static Spectrum first_state(const Device *device) {
    if (device->ramtop < 0)
        return (Spectrum){.ram = allocate(RAM_SIZE, 1)};
    Spectrum first = spectrum_after_clear((uint16_t)device->ramtop);
    store_number(first.ram + ram_index(ZX_PR_CC, 0), 2, swapped_word(ZX_PRINTER_BUFFER));
    return first;
}

void start_spectrum(Device *device) {
    Spectrum first = first_state(device);
    for (size_t bank = 0; bank < RAM_BANKS; bank++)
        if (device_bank(device, bank))
            memcpy(device_bank(device, bank), ram_bank(&first, bank).start, RAM_BANK_SIZE);
    free(first.ram);
}

static bool has_changed(const bool *changes, uint32_t start, uint32_t end) {
    return first_marked(changes, start, end) < end;
}

static void warn(Room *room, const char *message) {
    report_warning(&room->pass->diagnostics, WARNING_OUTPUT, operation_place(room->pass), "%s",
                   message);
}

// BASIC's stack serves if the program has left it alone. A 48K's needs a word more, for the start.
static uint16_t choose_stack(Room *room, const Device *device, const Spectrum *first,
                             const bool *changes) {
    enum { STACK_OF_128K = 0x6000 };
    uint32_t lowest = first->stack - (is_128k(device) ? 0U : 2U);
    if (device->ramtop >= 0 && !has_changed(changes, lowest, (uint32_t)device->ramtop + 1))
        return first->stack;
    if (is_128k(device))
        return STACK_OF_128K;
    warn(room, "there is no stack of BASIC's, so the start address overwrites 4000h and 4001h");
    return ZX_SCREEN + 2;
}

// All of the screen or none of it, and nothing where the loader is.
static void choose_tape_bytes(Room *room, bool *changes) {
    if (has_changed(changes, ZX_PRINTER_BUFFER, ABOVE_128K_LOADER))
        warn(room, "the tape leaves out the bytes from 5B00h to 5DFFh, where its loader is");
    bool has_screen = has_changed(changes, ZX_SCREEN, ZX_PRINTER_BUFFER);
    for (uint32_t address = ZX_SCREEN; address < ABOVE_128K_LOADER; address++)
        changes[ram_index(address, 0)] = has_screen && address < ZX_PRINTER_BUFFER;
}

// The loader gets more room if the program has no use for it, not even for zeros.
static uint16_t choose_ramtop(const Image *image) {
    FOR_EACH (const Segment, segment, image->segments)
        if (segment->position < ABOVE_ANY_LOADER &&
            segment->position + segment->size > ABOVE_128K_LOADER)
            return ABOVE_128K_LOADER - 1;
    return ABOVE_ANY_LOADER - 1;
}

static bool uses_higher_pages(const Device *device) {
    for (size_t i = RAM_SIZE; i < (size_t)device->page_count * device->page_size; i++)
        if (device->memory[i])
            return true;
    return false;
}

MemoryCopy copy_memory(Room *room, const Device *device, const char *path, bool is_tape) {
    Spectrum first = first_state(device);
    uint16_t paged = is_128k(device) ? device->pages[ZX_WINDOW / RAM_BANK_SIZE] : 0;
    MemoryCopy copy = {
        path,
        kept_place(room->pass, operation_place(room->pass)),
        is_tape,
        .spectrum = {allocate(RAM_SIZE, 1), is_128k(device), .paged = paged % RAM_BANKS},
        .is_loaded = allocate(RAM_SIZE, sizeof(bool)),
        .ramtop = choose_ramtop(&room->program->image)};
    for (size_t i = 0; i < RAM_SIZE; i++) {
        const uint8_t *bank = device_bank(device, i / RAM_BANK_SIZE);
        copy.spectrum.ram[i] = bank ? bank[i % RAM_BANK_SIZE] : 0;
        copy.is_loaded[i] = copy.spectrum.ram[i] != first.ram[i];
    }
    if (paged >= RAM_BANKS || uses_higher_pages(device))
        warn(room, "the file holds only pages 0 to 7");
    if (is_tape)
        choose_tape_bytes(room, copy.is_loaded);
    else
        copy.spectrum.stack = choose_stack(room, device, &first, copy.is_loaded);
    free(first.ram);
    open_named_file(room, path, FILE_EMPTIED);
    return copy;
}

void write_memory_copy(Room *room, MemoryCopy *copy, uint16_t start) {
    Buffer *file = open_named_file(room, copy->path, FILE_CONTINUED), later = *file;
    *file = (Buffer){0};
    copy->spectrum.start = start;
    if (copy->is_tape)
        write_memory_tape(file, path_stem(copy->path), &copy->spectrum, copy->is_loaded,
                          copy->ramtop);
    else
        write_sna_snapshot(file, &copy->spectrum);
    buffer_append(file, buffer_text(&later));
    buffer_free(&later);
}

void free_memory_copy(MemoryCopy *copy) {
    free(copy->spectrum.ram);
    free(copy->is_loaded);
}
