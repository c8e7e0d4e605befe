#include "base/buffer.h"

#include <stdio.h>

void buffer_vprintf(Buffer *buffer, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    size_t room = buffer->capacity - buffer->length;
    int needed = vsnprintf(room ? buffer->data + buffer->length : NULL, room, format, arguments);
    size_t length = needed > 0 ? (size_t)needed : 0;
    char *end = buffer_extend(buffer, length);
    if (length >= room)
        vsnprintf(end, length + 1, format, again);
    va_end(again);
}

void buffer_printf(Buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    buffer_vprintf(buffer, format, arguments);
    va_end(arguments);
}

void buffer_word(Buffer *buffer, uint32_t value) {
    buffer_char(buffer, (char)value);
    buffer_char(buffer, (char)(value >> 8));
}

void buffer_decimal(Buffer *buffer, int64_t value) {
    uint64_t rest = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    size_t digits = 1;
    for (uint64_t higher = rest; higher >= 10; higher /= 10)
        digits++;
    if (value < 0)
        buffer_char(buffer, '-');
    for (char *text = buffer_extend(buffer, digits); digits--; rest /= 10)
        text[digits] = (char)('0' + rest % 10);
}

static size_t hex_digits(uint64_t value, size_t at_least) {
    while (at_least < 16 && value >> (4 * at_least))
        at_least++;
    return at_least;
}

void buffer_hex(Buffer *buffer, uint64_t value, size_t digits) {
    digits = hex_digits(value, digits);
    for (char *text = buffer_extend(buffer, digits); digits--; value >>= 4)
        text[digits] = "0123456789ABCDEF"[value & 15];
}

void buffer_hex_literal(Buffer *buffer, uint64_t value, size_t digits) {
    if (value >> (4 * (hex_digits(value, digits) - 1)) > 9)
        buffer_char(buffer, '0');
    buffer_hex(buffer, value, digits);
    buffer_char(buffer, 'h');
}

void buffer_list_separator(Buffer *buffer, size_t index, size_t count, const char *conjunction) {
    if (index && index + 1 == count)
        buffer_printf(buffer, " %s ", conjunction);
    else if (index)
        buffer_string(buffer, ", ");
}

const char *buffer_terminated(Buffer *buffer) {
    *buffer_extend(buffer, 0) = '\0';
    return buffer->data;
}

void buffer_free(Buffer *buffer) {
    free(buffer->data);
    *buffer = (Buffer){0};
}
