// The bytes of a program, kept in the order they were emitted. Memory follows the bytes written,
// and a bit for each position only if they come out of order.
#ifndef TRIAS_PROGRAM_IMAGE_H
#define TRIAS_PROGRAM_IMAGE_H

#include "base/bytes.h"
#include "program/location.h"

enum { IMAGE_LIMIT = 16 << 20 };
// An MSX BLOAD file starts with the mark, and its first, last and start addresses.
enum { BLOAD_MARK = 0xFE, BLOAD_HEADER_SIZE = 7 };

// Bytes that were emitted one after another, at consecutive positions and run addresses.
typedef struct {
    Location start; // where they run
    uint32_t position, size;
    uint32_t index;      // into Image.bytes
    uint32_t blank_size; // how many of them only make room, as `ds` with no value does
    bool is_padding;     // it lengthens a stream, and runs nowhere, whatever `start` says
} Segment;

typedef struct {
    uint32_t start, end;
} Range;

typedef VECTOR(Range) Ranges;

typedef struct {
    Buffer bytes;
    VECTOR(Segment) segments;
    Ranges ranges;      // what has been written; after image_finish, sorted and never touching
    Buffer written;     // a bit for each position; empty while the ranges have come in order
    uint32_t banks_end; // if there are banks, a binary runs from 0 at least to here
    bool is_stream;     // a binary is just `bytes`, whatever their positions
    bool has_overlap;
    bool has_spare_pages; // it is for a device that has more pages than slots
} Image;

// Sorts them, and joins those that touch.
void ranges_merge(Ranges *ranges);
// How many positions of `window` lie in the merged ranges.
uint32_t ranges_count_in(const Ranges *ranges, Range window);

// The position after the byte that was added last.
static inline uint32_t image_position(const Image *image) {
    return image->segments.count ? LAST(image->segments).position + LAST(image->segments).size : 0;
}

// Whether each byte went to the position after the one before it.
bool image_is_one_run(const Image *image);
// Adds `size` bytes for the caller to fill, and says whether any of them were written before.
uint8_t *image_add(Image *image, uint32_t position, Location location, uint32_t size,
                   bool *overlaps);
// Gives the last segment's bytes from `offset` on another place, in a stream.
void image_split(Image *image, uint32_t offset, uint32_t position, Location location);
// Lengthens a stream to `size` bytes.
void image_pad_stream(Image *image, size_t size, uint8_t fill);
// Puts the ranges in order, which all that reads them needs.
void image_finish(Image *image);
// The positions that a raw binary holds. A stream's are right only if it is one run.
Range binary_extent(const Image *image);
// The index of the range that a position lies in.
size_t image_range_at(const Image *image, uint32_t position);
bool image_has(const Image *image, uint32_t position);
// Appends the contents of each range in turn. Of two bytes at one position, the later counts.
void image_contents(const Image *image, Buffer *out);
// Appends what lies in `window`, with `fill` in the gaps.
void image_flatten(const Image *image, Range window, uint8_t fill, Buffer *out);
void image_free(Image *image);

#endif
