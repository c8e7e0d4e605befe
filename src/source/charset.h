// Character encodings: UTF-8 and UTF-16 by hand, the rest by the system.
#ifndef TRIAS_SOURCE_CHARSET_H
#define TRIAS_SOURCE_CHARSET_H

#include "base/system.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD };

// The length of the valid UTF-8 character that starts `text`, or 0.
size_t utf8_decode(Text text, uint32_t *code_point);
// Removes the first character. A stray byte becomes REPLACEMENT_CHARACTER.
uint32_t utf8_take(Text *text);
void utf8_append(Buffer *out, uint32_t code_point);
bool is_ascii(Text text);
bool is_utf8(Text text);
// Whether a terminal could take the character as a command, or reorder text for it.
bool is_control(uint32_t code_point);

void utf16_to_utf8(Buffer *out, Text text, bool big_endian);
void utf8_to_utf16(Buffer *out, Text text, bool big_endian);

bool charset_exists(const char *name);
// Whether ASCII text is the same in it, as it is not in UTF-16.
bool charset_extends_ascii(const char *name);

typedef struct {
    Converter *converter;  // NULL unless it is open
    bool wants_likenesses; // the name asks for //TRANSLIT
} Recoder;

bool recoder_open(Recoder *recoder, const char *from, const char *to);
// Appends the recoded text; false if a character is invalid or has no counterpart. errno is
// then EINVAL if the text ends within a character.
bool recode(const Recoder *recoder, Text text, Buffer *out);
void recoder_close(Recoder *recoder);

#endif
