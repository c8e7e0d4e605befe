// Character encodings: UTF-8 and UTF-16 by hand, the rest through iconv.
#ifndef TRIAS_SOURCE_CHARSET_H
#define TRIAS_SOURCE_CHARSET_H

#include <iconv.h>

#include "base/buffer.h"

enum { REPLACEMENT_CHARACTER = 0xFFFD };

// The length of the valid UTF-8 character that starts `text`, or 0.
size_t utf8_decode(Text text, uint32_t *code_point);
// Removes the first character. A stray byte becomes REPLACEMENT_CHARACTER.
uint32_t utf8_take(Text *text);
void utf8_encode(Buffer *out, uint32_t code_point);
bool is_ascii(Text text);
bool is_utf8(Text text);
// Whether a terminal could take the character as a command, or reorder text for it.
bool is_control(uint32_t code_point);

void utf16_to_utf8(Buffer *out, Text text, bool big_endian);
void utf8_to_utf16(Buffer *out, Text text, bool big_endian);

bool charset_exists(const char *name);
// Marks the bytes that begin a character whose second byte may look like ASCII, as in Shift-JIS.
void charset_lead_bytes(const char *name, bool lead[256]);

typedef struct {
    iconv_t handle;
    bool is_open;
} Recoder;

bool recoder_open(Recoder *recoder, const char *from, const char *to);
// Appends the recoded text; false if a character is invalid or has no counterpart.
bool recode(const Recoder *recoder, Text text, Buffer *out);
void recoder_close(Recoder *recoder);

#endif
