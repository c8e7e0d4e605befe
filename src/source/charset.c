#include "source/charset.h"

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATES_END = 0xE000, PLANE = 0x10000 };

size_t utf8_decode(Text text, uint32_t *code_point) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, PLANE};
    uint32_t value = (uint8_t)text.start[0];
    *code_point = value;
    if (value < 0x80)
        return 1;
    size_t length = value >= 0xF0 ? 4 : value >= 0xE0 ? 3 : 2;
    if (value < 0xC0 || value > 0xF4 || length > text.length)
        return 0;
    value &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((text.start[i] & 0xC0) != 0x80)
            return 0;
        value = value << 6 | ((uint8_t)text.start[i] & 0x3FU);
    }
    if (value < smallest[length] || value > 0x10FFFF ||
        (value >= HIGH_SURROGATE && value < SURROGATES_END))
        return 0;
    *code_point = value;
    return length;
}

uint32_t utf8_take(Text *text) {
    uint32_t code_point;
    size_t length = utf8_decode(*text, &code_point);
    *text = text_from(*text, MAX(length, 1));
    return length ? code_point : REPLACEMENT_CHARACTER;
}

bool is_ascii(Text text) {
    for (size_t i = 0; i < text.length; i++)
        if ((uint8_t)text.start[i] >= 0x80)
            return false;
    return true;
}

void utf8_append(Buffer *out, uint32_t code_point) {
    static const uint8_t first[] = {0x00, 0xC0, 0xE0, 0xF0};
    size_t more = code_point < 0x80 ? 0 : code_point < 0x800 ? 1 : code_point < PLANE ? 2 : 3;
    buffer_char(out, (char)(first[more] | code_point >> (6 * more)));
    while (more--)
        buffer_char(out, (char)(0x80 | (code_point >> (6 * more) & 0x3F)));
}

bool is_utf8(Text text) {
    uint32_t code_point;
    for (size_t length; text.length; text = text_from(text, length)) {
        length = utf8_decode(text, &code_point);
        if (!length)
            return false;
    }
    return true;
}

bool is_control(uint32_t c) {
    return (c < ' ' && c != '\t') || (c >= 0x7F && c < 0xA0) || (c >= 0x202A && c <= 0x202E) ||
           (c >= 0x2066 && c <= 0x2069);
}

static uint32_t utf16_unit(const char *bytes, bool big_endian) {
    return (uint32_t)(uint8_t)bytes[!big_endian] << 8 | (uint8_t)bytes[big_endian];
}

void utf16_to_utf8(Buffer *out, Text text, bool big_endian) {
    for (size_t i = 0; i + 1 < text.length; i += 2) {
        uint32_t unit = utf16_unit(text.start + i, big_endian);
        uint32_t next = i + 3 < text.length ? utf16_unit(text.start + i + 2, big_endian) : 0;
        if ((unit & 0xFC00) == HIGH_SURROGATE && (next & 0xFC00) == LOW_SURROGATE) {
            unit = PLANE + ((unit & 0x3FF) << 10 | (next & 0x3FF));
            i += 2;
        }
        utf8_append(out, unit);
    }
}

static void add_utf16_unit(Buffer *out, uint32_t unit, bool big_endian) {
    char *bytes = buffer_extend(out, 2);
    bytes[!big_endian] = (char)(unit >> 8);
    bytes[big_endian] = (char)unit;
}

void utf8_to_utf16(Buffer *out, Text text, bool big_endian) {
    while (text.length) {
        uint32_t c = utf8_take(&text);
        if (c >= PLANE)
            add_utf16_unit(out, HIGH_SURROGATE + ((c - PLANE) >> 10), big_endian);
        add_utf16_unit(out, c >= PLANE ? LOW_SURROGATE + (c & 0x3FF) : c, big_endian);
    }
}

// People who say Shift-JIS mean Windows's, in which 5Ch is a backslash. And without a byte order,
// iconv would put a mark before every string.
static const char *as_meant(const char *name, Buffer *store) {
    static const struct {
        const char *names, *meaning;
    } aliases[] = {
        {"shift_jis shift-jis shiftjis sjis", "CP932"},
        {"utf-16 utf16 unicode", "UTF-16LE"},
        {"utf-32 utf32", "UTF-32LE"},
    };
    Text base = {name, strcspn(name, "/")};
    for (size_t i = 0; i < COUNT_OF(aliases); i++)
        if (text_is_among(base, aliases[i].names)) {
            buffer_printf(store, "%s%s", aliases[i].meaning, text_end(base));
            return buffer_terminated(store);
        }
    return name;
}

bool recoder_open(Recoder *recoder, const char *from, const char *to) {
    Buffer source = {0}, target = {0};
    *recoder = (Recoder){0};
    for (Text rest = text_of(to); rest.length;)
        recoder->wants_likenesses |= text_is(text_split(&rest, '/'), "translit");
    recoder->converter =
        converter_open(as_meant(from, &source), as_meant(to, &target), recoder->wants_likenesses);
    buffer_free(&source);
    buffer_free(&target);
    return recoder->converter != NULL;
}

static size_t count_of(char c, Text text) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += text.start[i] == c;
    return count;
}

// A replacement is a wrong byte unless it was asked for, and '?' for want of a likeness always is.
bool recode(const Recoder *recoder, Text text, Buffer *out) {
    size_t start = out->length;
    int64_t replaced = converter_run(recoder->converter, text, out);
    return !replaced || (replaced > 0 && recoder->wants_likenesses &&
                         count_of('?', text_from(buffer_text(out), start)) == count_of('?', text));
}

void recoder_close(Recoder *recoder) {
    if (recoder->converter)
        converter_close(recoder->converter);
    *recoder = (Recoder){0};
}

bool charset_exists(const char *name) {
    Recoder recoder;
    if (!name[0] || !recoder_open(&recoder, name, "UTF-8"))
        return false;
    recoder_close(&recoder);
    return true;
}

bool charset_extends_ascii(const char *name) {
    Recoder recoder;
    Buffer read = {0};
    bool is_same = recoder_open(&recoder, name, "UTF-8") &&
                   recode(&recoder, text_of("nop\n"), &read) &&
                   text_is(buffer_text(&read), "nop\n");
    buffer_free(&read);
    recoder_close(&recoder);
    return is_same;
}
