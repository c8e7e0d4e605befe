// The bytes of a program, kept in the order they were emitted. Memory follows the bytes written,
// not the span of their positions.
#ifndef TRIAS_ASM_IMAGE_H
#define TRIAS_ASM_IMAGE_H

#include "base/buffer.h"

enum { IMAGE_LIMIT = 16 << 20 };

// Bytes that were emitted one after another, at consecutive positions.
typedef struct {
    uint32_t position, size;
    uint32_t index; // into Image.bytes
} Segment;

typedef struct {
    uint32_t start, end;
} Range;

typedef struct {
    Buffer bytes;
    VECTOR(Segment) segments;
    VECTOR(Range) ranges; // what has been written: sorted, and never touching
    size_t last_range;    // the one written most recently
    uint32_t banks_end;   // if there are banks, a binary runs from 0 at least to here
    bool is_stream;       // a binary is just `bytes`, whatever their positions
    bool has_overlap;
} Image;

// Adds `size` bytes for the caller to fill, and says whether any of them were written before.
uint8_t *image_add(Image *image, uint32_t position, uint32_t size, bool *overlaps);
// Lengthens a stream to `size` bytes.
void image_pad_stream(Image *image, size_t size, uint8_t fill);
bool image_has(const Image *image, uint32_t position);
// Appends the contents of each range in turn. Of two bytes at one position, the later counts.
void image_contents(const Image *image, Buffer *out);
// Appends what the first `emitted` bytes put in `window`, with `fill` in the gaps.
void image_flatten(const Image *image, size_t emitted, Range window, uint8_t fill, Buffer *out);
void image_free(Image *image);

#endif
