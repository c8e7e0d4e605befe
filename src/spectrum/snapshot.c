#include "spectrum/snapshot.h"

// BC holds the start address. The ROM needs I, IY and HL' to be so.
enum { USR_AF = 0x0054, USR_DE = 0x5CDC, USR_HL = 0x2D2B, USR_IX = 0xFF3C, USR_IY = 0x5C3A };
enum { OTHER_AF = 0x0044, OTHER_BC = 0x0000, OTHER_DE = 0x369B, OTHER_HL = 0x2758 };
enum { USR_I = 0x3F, USR_R = 0, INTERRUPT_MODE = 1, WHITE_BORDER = 7 };

#define APPEND_WORDS(out, ...)                                                                     \
    append_words(out, (const uint16_t[]){__VA_ARGS__}, COUNT_OF(((uint16_t[]){__VA_ARGS__})))

static void append_words(Buffer *out, const uint16_t *words, size_t count) {
    for (size_t i = 0; i < count; i++)
        buffer_word(out, words[i]);
}

// The word that is stored as these two bytes.
static uint16_t pair(int first, int second) {
    return (uint16_t)((first & UINT8_MAX) | (second & UINT8_MAX) << 8);
}

void write_sna_snapshot(Buffer *out, Spectrum *spectrum) {
    enum { IFF2_BIT = 4 };
    if (!spectrum->is_128k)
        spectrum_push(spectrum, spectrum->start);
    buffer_char(out, USR_I);
    APPEND_WORDS(out, OTHER_HL, OTHER_DE, OTHER_BC, OTHER_AF, USR_HL, USR_DE, spectrum->start,
                 USR_IY, USR_IX, pair(spectrum->takes_interrupts ? IFF2_BIT : 0, USR_R), USR_AF,
                 spectrum->stack, pair(INTERRUPT_MODE, WHITE_BORDER));
    buffer_append(out, ram_bank(spectrum, SCREEN_BANK));
    buffer_append(out, ram_bank(spectrum, MIDDLE_BANK));
    buffer_append(out, ram_bank(spectrum, spectrum->paged));
    if (!spectrum->is_128k)
        return;
    APPEND_WORDS(out, spectrum->start, PAGING_48_ROM | spectrum->paged);
    for (size_t bank = 0; bank < RAM_BANKS; bank++)
        if (bank != SCREEN_BANK && bank != MIDDLE_BANK && bank != spectrum->paged)
            buffer_append(out, ram_bank(spectrum, bank));
}

// A run is ED ED, its length and its byte. What follows a lone ED may not begin one.
static void compress(Buffer *out, Text bytes) {
    const char mark = '\xED';
    while (bytes.length) {
        char byte = bytes.start[0];
        size_t count = 1;
        while (count < MIN(bytes.length, UINT8_MAX) && bytes.start[count] == byte)
            count++;
        if (count > 4 || (byte == mark && count > 1)) {
            APPEND_WORDS(out, pair(mark, mark), pair((int)count, byte));
        } else {
            count += byte == mark && bytes.length > 1;
            buffer_append(out, (Text){bytes.start, count});
        }
        bytes = text_from(bytes, count);
    }
}

static void write_z80_page(Buffer *out, size_t number, Text bytes) {
    Buffer packed = {0};
    compress(&packed, bytes);
    buffer_word(out, (uint32_t)packed.length);
    buffer_char(out, (char)number);
    buffer_append(out, buffer_text(&packed));
    buffer_free(&packed);
}

void write_z80_snapshot(Buffer *out, Spectrum *spectrum) {
    enum { LATER_VERSION = 0, EXTRA_SIZE = 23, SOUND_SIZE = 19, MODEL_128K = 3, FIRST_PAGE = 3 };
    static const uint8_t pages_of_48k[RAM_BANKS] = {[SCREEN_BANK] = 8, [MIDDLE_BANK] = 4, [0] = 5};
    bool interrupts = spectrum->takes_interrupts;
    APPEND_WORDS(out, pair(USR_AF >> 8, USR_AF), spectrum->start, USR_HL, LATER_VERSION,
                 spectrum->stack, pair(USR_I, USR_R));
    buffer_char(out, WHITE_BORDER << 1);
    APPEND_WORDS(out, USR_DE, OTHER_BC, OTHER_DE, OTHER_HL, pair(OTHER_AF >> 8, OTHER_AF), USR_IY,
                 USR_IX, pair(interrupts, interrupts));
    buffer_char(out, INTERRUPT_MODE);
    APPEND_WORDS(out, EXTRA_SIZE, spectrum->start,
                 spectrum->is_128k ? pair(MODEL_128K, PAGING_48_ROM | spectrum->paged) : 0);
    buffer_repeat(out, 0, SOUND_SIZE);
    for (size_t bank = 0; bank < RAM_BANKS; bank++) {
        size_t page = spectrum->is_128k ? FIRST_PAGE + bank : pages_of_48k[bank];
        if (page)
            write_z80_page(out, page, ram_bank(spectrum, bank));
    }
}
