// Decoded text. It is UTF-8, so no byte of a character looks like ASCII, and it also remembers the
// bytes that the file had, so that a string gives them wherever a macro has carried it.
//
// Both use bytes that UTF-8 never has. A character that was saved in another way is followed by
// those bytes, each as a pair that starts with F8h to FBh. A byte that is no known character is a
// pair that starts with FCh to FFh.
#ifndef TRIAS_SOURCE_CHARACTER_H
#define TRIAS_SOURCE_CHARACTER_H

#include "base/buffer.h"

enum { SAVED_BYTE = 0xF8, LONE_BYTE = 0xFC, PAIR_MASK = 0xFC };

static inline bool is_saved_byte(char c) {
    return ((uint8_t)c & PAIR_MASK) == SAVED_BYTE;
}

static inline bool is_lone_byte(char c) {
    return ((uint8_t)c & PAIR_MASK) == LONE_BYTE;
}

// Notes that the character just appended was saved as `bytes`.
void add_saved_bytes(Buffer *text, Text bytes);
// Appends a byte as a character of its own.
void add_lone_byte(Buffer *text, char byte);

// Removes the first character, with its saved bytes, and returns it.
Text take_character(Text *text);
// Appends the bytes that the file had.
void append_as_saved(Buffer *out, Text text);
size_t length_as_saved(Text text);
// Appends plain UTF-8, in which a byte that is no known character stays as it was.
void append_as_read(Buffer *out, Text text);
// Whether the ASCII character after `before` may be the second half of a Shift-JIS character, in a
// file whose encoding nobody named.
bool may_end_in_half(Text before);

#endif
