// The memory map as a table of text, for --map and the end of the text listing.
#ifndef TRIAS_LISTING_TEXT_MAP_H
#define TRIAS_LISTING_TEXT_MAP_H

#include "program/map.h"

// How addresses are written: 4000, or 3:4000 in bank 3.
typedef struct {
    size_t digits;
    size_t bank_width; // with the colon; 0 in a program without banks
} AddressStyle;

AddressStyle address_style(const Program *program);
// "3:", or nothing for NO_BANK.
void write_bank(Buffer *out, uint16_t bank);
// The same, after enough blanks to line up the addresses that follow.
void write_bank_column(Buffer *out, AddressStyle style, uint16_t bank);
// "4000-7FFF", or "4000" with no size.
void write_extent(Buffer *out, uint32_t start, uint32_t size, size_t digits);
// Enough for every place in the binary.
size_t offset_digits(const Map *map);
void write_text_map(Buffer *out, const Map *map, AddressStyle style);
void write_map_file(Buffer *out, const Program *program);

#endif
