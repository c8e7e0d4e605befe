// Turns a file's bytes into decoded text (see character.h), and back. All that depends on how a
// file was saved ends here: its encoding, line ends, padding and line numbers.
#ifndef TRIAS_SOURCE_DECODE_H
#define TRIAS_SOURCE_DECODE_H

#include "source/character.h"
#include "source/file.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static inline bool has_byte_order_mark(Text text) {
    return text_starts_with(text, text_of(BYTE_ORDER_MARK));
}

// Prepares file->text, unless that has been done. `charset` may be NULL, and does not apply to a
// file that shows itself to be UTF-16 or has a byte-order mark.
void file_decode(File *file, const char *charset);
// Appends the file as it would be saved with `text` in place of its own.
void file_encode(const File *file, Text text, Buffer *out);
// Removes the next line from `rest` and returns it without its line end.
Text take_line(Text *rest);

#endif
