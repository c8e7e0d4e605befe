// A growable run of bytes, for text and for binary data alike.
#ifndef TRIAS_BASE_BUFFER_H
#define TRIAS_BASE_BUFFER_H

#include <stdarg.h>
#include <stdint.h>

#include "base/memory.h"
#include "base/text.h"

#ifdef __GNUC__
#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#else
#define PRINTF_LIKE(format_index)
#endif

// All zeros is an empty buffer.
typedef struct {
    char *data;
    size_t length, capacity;
} Buffer;

// Adds `count` bytes and returns them for the caller to fill.
static inline char *buffer_extend(Buffer *buffer, size_t count) {
    if (buffer->capacity - buffer->length <= count)
        buffer->data = grow(buffer->data, &buffer->capacity, buffer->length + count + 1, 1);
    buffer->length += count;
    return buffer->data + buffer->length - count;
}

static inline void buffer_char(Buffer *buffer, char c) {
    *buffer_extend(buffer, 1) = c;
}

static inline void buffer_append(Buffer *buffer, Text text) {
    if (text.length)
        memcpy(buffer_extend(buffer, text.length), text.start, text.length);
}

static inline void buffer_string(Buffer *buffer, const char *string) {
    buffer_append(buffer, text_of(string));
}

static inline void buffer_repeat(Buffer *buffer, char c, size_t count) {
    memset(buffer_extend(buffer, count), c, count);
}

static inline Text buffer_text(const Buffer *buffer) {
    return (Text){buffer->data ? buffer->data : "", buffer->length};
}

void buffer_printf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments);
// Two bytes, the low one first.
void buffer_word(Buffer *buffer, uint32_t value);
void buffer_decimal(Buffer *buffer, int64_t value);
// At least `digits` upper-case digits.
void buffer_hex(Buffer *buffer, uint64_t value, size_t digits);
// The number as assemblers write it: 0FFh.
void buffer_hex_literal(Buffer *buffer, uint64_t value, size_t digits);
// What goes before item `index` of `count` in "a, b or c", given "or".
void buffer_list_separator(Buffer *buffer, size_t index, size_t count, const char *conjunction);
// The contents with a NUL after them; valid until the buffer next changes.
const char *buffer_terminated(Buffer *buffer);
void buffer_free(Buffer *buffer);

#endif
