// What the files of the text listing share. Fields are lined up inline, since every line needs
// that.
#ifndef TRIAS_LISTING_TEXT_PARTS_H
#define TRIAS_LISTING_TEXT_PARTS_H

#include "listing/listing.h"

// A longer name pushes the rest of its row to the right.
enum { NAME_WIDTH_LIMIT = 32 };

static inline void pad_to(Buffer *out, size_t end) {
    if (out->length < end)
        buffer_repeat(out, ' ', end - out->length);
}

// Moves what was written since `start` to the right of a field that ends at `end`.
static inline void align_right(Buffer *out, size_t start, size_t end) {
    size_t length = out->length - start;
    if (out->length >= end)
        return;
    buffer_extend(out, end - out->length);
    memmove(out->data + end - length, out->data + start, length);
    memset(out->data + start, ' ', end - length - start);
}

static inline void write_right(Buffer *out, const char *text, size_t width) {
    size_t start = out->length;
    buffer_string(out, text);
    align_right(out, start, start + width);
}

static inline void end_row(Buffer *out) {
    while (out->length && out->data[out->length - 1] == ' ')
        out->length--;
    buffer_char(out, '\n');
}

static inline size_t digits_of(int64_t number) {
    size_t digits = 1;
    for (; number >= 10; number /= 10)
        digits++;
    return digits;
}

static inline size_t address_width(const Listing *listing) {
    return listing->addresses.bank_width + listing->addresses.digits;
}

static inline void write_address(Buffer *out, const Listing *listing, const LineRecord *record,
                                 size_t offset) {
    if (listing->addresses.bank_width)
        write_bank_column(out, listing->addresses, record_bank(listing, record));
    buffer_hex(out, record->location.address + offset, listing->addresses.digits);
}

// text_times.c
void write_text_times(Spool *spool, const Listing *listing, size_t name_width);

#endif
