// Binary data: numbers with their low byte first, as the Z80 and its machines' files have them.
#ifndef TRIAS_BASE_BYTES_H
#define TRIAS_BASE_BYTES_H

#include "base/buffer.h"

static inline uint32_t load_number(const void *at, size_t size) {
    uint32_t value = 0;
    while (size--)
        value = value << 8 | ((const uint8_t *)at)[size];
    return value;
}

static inline void store_number(uint8_t *at, size_t size, int64_t value) {
    for (size_t i = 0; i < size; i++)
        at[i] = (uint8_t)((uint64_t)value >> 8 * i);
}

static inline void buffer_bytes(Buffer *buffer, const uint8_t *bytes, size_t size) {
    buffer_append(buffer, (Text){(const char *)bytes, size});
}

// Lengthens the buffer to `size`, unless it is that long.
static inline void buffer_pad(Buffer *buffer, size_t size, uint8_t fill) {
    buffer_repeat(buffer, (char)fill, size - MIN(size, buffer->length));
}

#endif
