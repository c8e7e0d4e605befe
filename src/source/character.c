#include "source/character.h"

#include "source/charset.h"

enum { PAIR_SIZE = 2 };

static void add_pair(Buffer *text, uint8_t mark, uint8_t byte) {
    buffer_char(text, (char)(mark | byte >> 6));
    buffer_char(text, (char)(0x80 | (byte & 0x3F)));
}

static char byte_of_pair(const char *pair) {
    return (char)((pair[0] & 3) << 6 | (pair[1] & 0x3F));
}

void add_saved_bytes(Buffer *text, Text bytes) {
    for (size_t i = 0; i < bytes.length; i++)
        add_pair(text, SAVED_BYTE, (uint8_t)bytes.start[i]);
}

void add_lone_byte(Buffer *text, char byte) {
    add_pair(text, LONE_BYTE, (uint8_t)byte);
}

static bool starts_with_pair(Text text) {
    return text.length >= PAIR_SIZE && (uint8_t)text.start[0] >= SAVED_BYTE &&
           (text.start[1] & 0xC0) == 0x80;
}

// Without the saved bytes. A message may have cut the text anywhere.
static size_t own_length(Text text) {
    uint32_t code_point;
    size_t length = starts_with_pair(text) ? PAIR_SIZE : utf8_decode(text, &code_point);
    return MAX(length, 1);
}

Text take_character(Text *text) {
    const char *start = text->start;
    *text = text_from(*text, own_length(*text));
    while (starts_with_pair(*text) && is_saved_byte(text->start[0]))
        *text = text_from(*text, PAIR_SIZE);
    return text_between(start, text->start);
}

static void append_characters(Buffer *out, Text text, bool as_saved) {
    if (is_ascii(text)) {
        buffer_append(out, text);
        return;
    }
    while (text.length) {
        Text character = take_character(&text), own = {character.start, own_length(character)};
        if (as_saved && own.length < character.length)
            for (size_t i = own.length; i < character.length; i += PAIR_SIZE)
                buffer_char(out, byte_of_pair(character.start + i));
        else if (starts_with_pair(own))
            buffer_char(out, byte_of_pair(own.start));
        else
            buffer_append(out, own);
    }
}

void append_as_saved(Buffer *out, Text text) {
    append_characters(out, text, true);
}

void append_as_read(Buffer *out, Text text) {
    append_characters(out, text, false);
}

size_t length_as_saved(Text text) {
    Buffer bytes = {0};
    append_as_saved(&bytes, text);
    size_t length = bytes.length;
    buffer_free(&bytes);
    return length;
}

bool may_end_in_half(Text before) {
    const char *pair = text_end(before) - PAIR_SIZE;
    uint8_t byte =
        before.length >= PAIR_SIZE && is_lone_byte(*pair) ? (uint8_t)byte_of_pair(pair) : 0;
    return (byte >= 0x81 && byte <= 0x9F) || byte >= 0xE0;
}
