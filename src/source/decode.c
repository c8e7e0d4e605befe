#include "source/decode.h"

#include <errno.h>

#include "source/charset.h"

enum { CONTROL_Z = 0x1A, RUBOUT = 0x7F, HIGH_BIT = 0x80, CP_M_RECORD = 128, SAMPLE = 4096 };

typedef struct {
    Text whole, rest;
    Buffer *out;
    Recoder named;           // from the charset that the user named, if that applies
    bool ends_have_high_bit; // as WordStar and some paper tapes leave them
    bool is_numbered;
} Decoder;

static bool is_high(char c) {
    return (uint8_t)c >= HIGH_BIT;
}

static bool is_spacing(char c) {
    return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

static bool starts_with(Text text, const char *prefix) {
    return text_starts_with(text, text_of(prefix));
}

// Without a mark, UTF-16 shows in the zero halves of its blanks and line ends, which every source
// has, whatever the script of its comments.
static Encoding detect_encoding(Text bytes) {
    if (starts_with(bytes, "\xFF\xFE") || starts_with(bytes, "\xFE\xFF"))
        return bytes.start[0] == '\xFF' ? ENCODING_UTF16_LITTLE : ENCODING_UTF16_BIG;
    size_t narrow = 0, wide[2] = {0}, ascii[2] = {0};
    for (size_t i = 0; i < (MIN(bytes.length, SAMPLE) & ~1U); i++) {
        char c = bytes.start[i];
        bool is_half = !bytes.start[i ^ 1] && c >= '\t';
        ascii[i % 2] += is_half;
        *(is_half ? &wide[i % 2] : &narrow) += is_spacing(c);
    }
    size_t side = wide[1] > wide[0];
    if (wide[side] <= narrow || ascii[side] < 2)
        return ENCODING_BYTES;
    return side ? ENCODING_UTF16_BIG : ENCODING_UTF16_LITTLE;
}

// Whether quotes enclose the byte on its line. No dialect is known here, so this only spares a
// byte that would otherwise end the line or the file.
static bool is_quoted(Text whole, const char *at) {
    const char *start = at, *limit = at - MIN(at - whole.start, SAMPLE);
    while (start > limit && !is_one_of(start[-1], "\r\n"))
        start--;
    char quote = 0;
    for (; start < at && (quote || *start != ';'); start++)
        if (quote ? *start == quote : is_one_of(*start, "\"'"))
            quote = (char)(quote ? 0 : *start);
    while (quote && at < text_end(whole) && *at != quote && !is_one_of(*at, "\r\n"))
        at++;
    return quote && at < text_end(whole) && *at == quote;
}

// CP/M ends a text with Ctrl-Z, and other systems fill the last block with zeros.
static Text without_padding(Text whole) {
    const char *end = text_end(whole), *at = whole.start;
    while ((at = memchr(at, CONTROL_Z, (size_t)(end - at))) && is_quoted(whole, at))
        at++;
    for (end = at ? at : end; end > whole.start && !end[-1];)
        end--;
    return text_between(whole.start, end);
}

// What fills up CP/M's last record is whatever the buffer held, often old text.
static bool hides_text(Text tail, size_t file_size) {
    if (file_size % CP_M_RECORD == 0 && tail.length <= CP_M_RECORD)
        return false;
    for (size_t i = 1; i < tail.length; i++)
        if (is_letter(tail.start[i - 1]) && is_letter(tail.start[i]))
            return true;
    return false;
}

static bool looks_binary(Text bytes) {
    size_t controls = 0, sample = MIN(bytes.length, SAMPLE / 8);
    for (size_t i = 0; i < sample; i++) {
        char c = bytes.start[i];
        controls += (uint8_t)c < ' ' && !is_blank(c) && !is_one_of(c, "\n\a\b\033\032");
    }
    return controls > 1 + sample / 32;
}

// The length of the line number that `cat -n` put here, with its tab; 0 if there is none.
static size_t number_length(Text line) {
    size_t blanks = 0, length;
    while (blanks < line.length && line.start[blanks] == ' ')
        blanks++;
    for (length = blanks; length < line.length && is_digit(line.start[length]);)
        length++;
    bool is_number =
        blanks && length > blanks && length < line.length && line.start[length] == '\t';
    return is_number ? length + 1 : 0;
}

static bool is_numbered(Text text) {
    if (!number_length(text))
        return false;
    while (text.length) {
        Text line = text_split(&text, '\n');
        if (!number_length(line) && text_trim(line).length)
            return false;
    }
    return true;
}

// CR LF with the high bit set in either byte.
static bool is_high_line_end(Text text, const char *at) {
    return at >= text.start && at + 1 < text_end(text) && (at[0] & (HIGH_BIT - 1)) == '\r' &&
           (at[1] & (HIGH_BIT - 1)) == '\n' && is_high((char)(at[0] | at[1])) &&
           !is_quoted(text, at);
}

// In a code page these bytes are letters. So they end lines only if most lines end in them, or if
// the others end in CR LF and there are no other such letters.
static bool ends_have_high_bit(Text text) {
    size_t high_ends = 0, plain_ends = 0, bare_feeds = 0, letters = 0;
    for (const char *at = text.start; at < text_end(text); at++)
        if (is_high_line_end(text, at)) {
            high_ends++;
            at++;
        } else {
            plain_ends += *at == '\n';
            bare_feeds += *at == '\n' && (at == text.start || at[-1] != '\r');
            letters += is_high(*at);
        }
    return high_ends && (high_ends > plain_ends || (!letters && !bare_feeds)) && !is_utf8(text);
}

// Most files are ASCII with LF or CR LF, and serve as they are. Without branches, this loop
// becomes vector code. It reads the NUL that follows the text.
static bool is_plain(Text text) {
    const uint8_t *bytes = (const uint8_t *)text.start;
    uint8_t has_other = 0;
    for (size_t i = 0; i < text.length; i++)
        has_other |= (uint8_t)(((uint8_t)(bytes[i] - 1) >= RUBOUT - 1) | (bytes[i] == CONTROL_Z) |
                               ((bytes[i] == '\r') & (bytes[i + 1] != '\n')));
    return !has_other;
}

static char byte_at(const Decoder *decoder, size_t offset) {
    if (offset >= decoder->rest.length)
        return ' ';
    const char *at = decoder->rest.start + offset;
    bool is_end = decoder->ends_have_high_bit && is_high(*at) &&
                  (is_high_line_end(decoder->whole, at) ||
                   (at > decoder->whole.start && is_high_line_end(decoder->whole, at - 1)));
    return (char)(is_end ? *at & (HIGH_BIT - 1) : *at);
}

// A paper tape has NULs and rubouts around its line ends.
static size_t skip_fill(const Decoder *decoder, size_t offset, char also) {
    for (char c; !(c = byte_at(decoder, offset)) || c == RUBOUT || c == also;)
        offset++;
    return offset;
}

static size_t skip_margin(const Decoder *decoder, size_t offset) {
    offset = skip_fill(decoder, offset, 0);
    return offset + (decoder->is_numbered ? number_length(text_from(decoder->rest, offset)) : 0);
}

// LF, CR, CR LF, CR CR LF or LF CR, and the next line's margin. 0 if no line ends here.
static size_t line_end_length(const Decoder *decoder) {
    size_t first = skip_fill(decoder, 0, 0), length = first + 1;
    if (!is_one_of(byte_at(decoder, first), "\r\n"))
        return 0;
    size_t feed = byte_at(decoder, first) == '\n' ? first : skip_fill(decoder, length, 0);
    feed += byte_at(decoder, feed) == '\r';
    if (byte_at(decoder, feed) == '\n')
        length =
            feed + 1 + (byte_at(decoder, feed + 1) == '\r' && byte_at(decoder, feed + 2) != '\n');
    return skip_margin(decoder, length);
}

static Text take_bytes(Decoder *decoder, size_t count) {
    Text bytes = {decoder->rest.start, count};
    decoder->rest = text_from(decoder->rest, count);
    return bytes;
}

// The next `count` bytes are the character `utf8`.
static bool put(Decoder *decoder, Text utf8, size_t count) {
    Text bytes = take_bytes(decoder, count);
    buffer_append(decoder->out, utf8);
    if (!text_equal(utf8, bytes))
        add_saved_bytes(decoder->out, bytes);
    return true;
}

static bool put_named(Decoder *decoder) {
    enum { LONGEST = 4 };
    Buffer utf8 = {0};
    size_t count = 1, most = MIN(decoder->rest.length, LONGEST);
    while (count <= most && !recode(&decoder->named, (Text){decoder->rest.start, count}, &utf8))
        count = errno == EINVAL ? count + 1 : SIZE_MAX;
    uint32_t code_point;
    bool is_put = count <= most && utf8.length && is_high(utf8.data[0]) &&
                  utf8_decode(buffer_text(&utf8), &code_point) == utf8.length &&
                  put(decoder, buffer_text(&utf8), count);
    buffer_free(&utf8);
    return is_put;
}

static bool put_utf8(Decoder *decoder) {
    uint32_t code_point;
    size_t count = utf8_decode(decoder->rest, &code_point);
    return count && !decoder->ends_have_high_bit &&
           put(decoder, (Text){decoder->rest.start, count}, count);
}

// In an unknown encoding, Latin-1's and Shift-JIS's wide spaces are taken for such where they
// stand apart. Beside other such bytes they are more likely a part of a word.
static bool put_guessed_spaces(Decoder *decoder) {
    bool is_latin = decoder->rest.start[0] == '\xA0';
    const char *saved = is_latin ? "\xA0" : "\x81\x40";
    Text after = decoder->rest;
    while (starts_with(after, saved))
        after = text_from(after, strlen(saved));
    bool follows_word =
        decoder->rest.start > decoder->whole.start && is_high(decoder->rest.start[-1]);
    if (after.start == decoder->rest.start || follows_word ||
        (after.length && is_high(after.start[0])))
        return false;
    while (decoder->rest.start < after.start)
        put(decoder, text_of(is_latin ? "\xC2\xA0" : "\xE3\x80\x80"), strlen(saved));
    return true;
}

// Runs of one byte are taken whole, so that none is searched to its end more than once.
static void put_lone_bytes(Decoder *decoder) {
    char byte = decoder->rest.start[0];
    size_t count = !byte || byte == RUBOUT ? skip_fill(decoder, 0, 0) : 1;
    while (count--)
        add_lone_byte(decoder->out, take_bytes(decoder, 1).start[0]);
}

static size_t ordinary_length(Text text) {
    size_t length = 0;
    for (char c; length < text.length && (c = text.start[length]) && (uint8_t)c < RUBOUT &&
                 c != '\r' && c != '\n';)
        length++;
    return length;
}

static void decode_next(Decoder *decoder) {
    size_t count = ordinary_length(decoder->rest);
    if (count)
        buffer_append(decoder->out, take_bytes(decoder, count));
    else if ((count = line_end_length(decoder)))
        put(decoder, text_of("\n"), count);
    else if (!is_high(decoder->rest.start[0]) ||
             !((decoder->named.converter ? put_named : put_utf8)(decoder) ||
               put_guessed_spaces(decoder)))
        put_lone_bytes(decoder);
}

// `body` is the file without its byte-order mark.
static void decode(File *file, Text body, const char *charset) {
    Text text = without_padding(body);
    Decoder decoder = {text, text, &file->decoded, .is_numbered = is_numbered(text)};
    if (charset && charset_extends_ascii(charset))
        recoder_open(&decoder.named, charset, "UTF-8");
    decoder.ends_have_high_bit = !decoder.named.converter && ends_have_high_bit(text);
    file->head.length += take_bytes(&decoder, skip_margin(&decoder, 0)).length;
    file->tail = text_from(body, text.length);
    file->hides_text = hides_text(file->tail, file->bytes.length);
    file->looks_binary = looks_binary(body);
    while (decoder.rest.length)
        decode_next(&decoder);
    recoder_close(&decoder.named);
}

void file_decode(File *file, const char *charset) {
    if (file->text.start)
        return;
    Buffer *store = &file->bytes;
    Text whole = {buffer_terminated(store), store->length};
    bool serves = is_plain(whole) && !is_numbered(whole);
    file->encoding = serves ? ENCODING_BYTES : detect_encoding(whole);
    if (file->encoding != ENCODING_BYTES) {
        utf16_to_utf8(&file->narrowed, whole, file->encoding == ENCODING_UTF16_BIG);
        whole = buffer_text(&file->narrowed);
    }
    file->head = (Text){whole.start, has_byte_order_mark(whole) ? strlen(BYTE_ORDER_MARK) : 0};
    if (!serves) {
        bool is_marked = file->head.length || file->encoding != ENCODING_BYTES;
        decode(file, text_from(whole, file->head.length), is_marked ? NULL : charset);
        store = &file->decoded;
    }
    *buffer_extend(store, 0) = '\n';
    file->text = buffer_text(store);
}

void file_encode(const File *file, Text text, Buffer *out) {
    Buffer narrow = {0};
    buffer_append(&narrow, file->head);
    append_as_saved(&narrow, text);
    buffer_append(&narrow, file->tail);
    if (file->encoding == ENCODING_BYTES)
        buffer_append(out, buffer_text(&narrow));
    else
        utf8_to_utf16(out, buffer_text(&narrow), file->encoding == ENCODING_UTF16_BIG);
    buffer_free(&narrow);
}

Text take_line(Text *rest) {
    Text line = text_split(rest, '\n');
    if (line.length && line.start[line.length - 1] == '\r')
        line.length--;
    while (rest->length && is_saved_byte(rest->start[0]))
        *rest = text_from(*rest, 2);
    return line;
}
