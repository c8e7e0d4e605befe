// system.h for Windows: recoding by its code pages, under iconv's names.
//
// Text goes through UTF-16. Windows would put a similar character, or '?', for one that a page
// lacks, so whatever is encoded is decoded again, and must come back the same.
#include "base/system_windows.h"

#include <errno.h>
#include <wchar.h>

enum {
    JAPANESE = 932,
    UTF16_LE = 1200,
    UTF16_BE,
    UTF32_LE = 12000,
    UTF32_BE,
    ASCII = 20127,
    EUC_JP = 20932,
    ISO_8859 = 28590,
    ISO_2022_JP = 50220,
    GB18030 = 54936,
    PLANE = 0x10000,
};

typedef struct {
    UINT page;
    bool is_euc; // the page has further pairs, whose bytes are not all above A0h
} Charset;

struct Converter {
    Charset from, to;
    bool wants_likenesses;
};

// Names, here without their punctuation. One that ends in a number needs no row.
static const struct {
    const char *names;
    Charset charset;
} named_charsets[] = {
    {"utf8", {CP_UTF8, false}},
    {"utf16le ucs2 ucs2le", {UTF16_LE, false}},
    {"utf16be ucs2be", {UTF16_BE, false}},
    {"utf32le ucs4le", {UTF32_LE, false}},
    {"utf32be ucs4 ucs4be", {UTF32_BE, false}},
    {"ascii usascii", {ASCII, false}},
    {"latin1 l1", {ISO_8859 + 1, false}},
    {"latin2 l2", {ISO_8859 + 2, false}},
    {"latin5 l5", {ISO_8859 + 9, false}},
    {"latin9", {ISO_8859 + 15, false}},
    {"koi8r", {20866, false}},
    {"koi8u", {21866, false}},
    {"macintosh mac", {10000, false}},
    {"windows31j mskanji", {JAPANESE, false}},
    {"eucjp ujis", {EUC_JP, true}},
    {"iso2022jp", {ISO_2022_JP, false}},
    {"gbk", {936, false}},
    {"gb2312 euccn", {936, true}},
    {"gb18030", {GB18030, false}},
    {"big5", {950, false}},
    {"uhc", {949, false}},
    {"euckr", {949, true}},
    {"johab", {1361, false}},
};

// JIS and Windows give these Japanese characters different code points, and iconv takes both.
static const wchar_t jis_forms[] = L"¢£¬—‖−〜¥‾", windows_forms[] = L"￠￡￢―∥－～\\~";

// For //TRANSLIT. A letter that only has to lose its accent needs no row.
static const struct {
    const wchar_t *characters, *likeness;
} likenesses[] = {
    {L"ß", L"ss"},  {L"Æ", L"AE"},   {L"æ", L"ae"},  {L"Œ", L"OE"},  {L"œ", L"oe"},
    {L"Ø", L"O"},   {L"ø", L"o"},    {L"Ł", L"L"},   {L"ł", L"l"},   {L"ĐÐ", L"D"},
    {L"đð", L"d"},  {L"Þ", L"TH"},   {L"þ", L"th"},  {L"ı", L"i"},   {L"‘’", L"'"},
    {L"“”", L"\""}, {L"„", L",,"},   {L"«", L"<<"},  {L"»", L">>"},  {L"‐‑–−", L"-"},
    {L"—", L"--"},  {L"…", L"..."},  {L"×", L"x"},   {L"•", L"o"},   {L"©", L"(C)"},
    {L"®", L"(R)"}, {L"™", L"(TM)"}, {L"€", L"EUR"}, {L"£", L"GBP"}, {L"\u00A0\u3000", L" "},
};

void wide_append(Wide *wide, const wchar_t *units, size_t count) {
    RESERVE(*wide, wide->count + count + 1);
    memcpy(wide->items + wide->count, units, count * sizeof *units);
    wide->count += count;
    wide->items[wide->count] = 0;
}

// The pages that shift between sets take no flags.
bool wide_decode(Wide *wide, UINT page, Text text) {
    RESERVE(*wide, wide->count + text.length + 1);
    int count =
        MultiByteToWideChar(page, page == ISO_2022_JP ? 0 : MB_ERR_INVALID_CHARS, text.start,
                            (int)text.length, wide->items + wide->count, (int)text.length);
    wide->count += (size_t)count;
    wide->items[wide->count] = 0;
    return count || !text.length;
}

bool wide_encode(Buffer *out, UINT page, const wchar_t *units, size_t count) {
    int length = WideCharToMultiByte(page, 0, units, (int)count, NULL, 0, NULL, NULL);
    char *bytes = buffer_extend(out, (size_t)length);
    return !count || WideCharToMultiByte(page, 0, units, (int)count, bytes, length, NULL, NULL);
}

// Windows has numbers for UTF-16 and UTF-32, but does not convert them. 0 for any other page.
static size_t unit_size(UINT page) {
    return page == UTF16_LE || page == UTF16_BE ? 2 : page == UTF32_LE || page == UTF32_BE ? 4 : 0;
}

static size_t shift_of_byte(UINT page, size_t index) {
    return 8 * (page == UTF16_BE || page == UTF32_BE ? unit_size(page) - 1 - index : index);
}

static bool decode_units(Wide *wide, UINT page, Text text) {
    for (size_t size = unit_size(page); text.length >= size; text = text_from(text, size)) {
        uint32_t c = 0;
        for (size_t i = 0; i < size; i++)
            c |= (uint32_t)(uint8_t)text.start[i] << shift_of_byte(page, i);
        if (c > 0x10FFFF)
            return false;
        if (c >= PLANE)
            PUSH(*wide, (wchar_t)(HIGH_SURROGATE_START + ((c - PLANE) >> 10)));
        PUSH(*wide, (wchar_t)(c >= PLANE ? LOW_SURROGATE_START + (c & 0x3FF) : c));
    }
    return !text.length;
}

static void encode_units(Buffer *out, UINT page, const wchar_t *units, size_t count) {
    for (size_t at = 0, size = unit_size(page); at < count; at++) {
        uint32_t c = units[at];
        if (size == 4 && at + 1 < count && IS_HIGH_SURROGATE(c))
            c = PLANE + ((c & 0x3FF) << 10 | (units[++at] & 0x3FF));
        for (size_t i = 0; i < size; i++)
            buffer_char(out, (char)(c >> shift_of_byte(page, i)));
    }
}

static bool is_euc(UINT page, Text text) {
    enum { BEFORE_KANA = 0x8E };
    for (size_t i = 0; i < text.length; i++) {
        uint8_t byte = (uint8_t)text.start[i];
        bool may_lead = byte > 0xA0 || (byte == BEFORE_KANA && page == EUC_JP);
        if (byte >= 0x80 && (!may_lead || ++i == text.length || (uint8_t)text.start[i] <= 0xA0))
            return false;
    }
    return true;
}

// Windows fills the gaps of a page with control characters, and with private ones.
static bool is_filler(UINT page, wchar_t c) {
    if (page == CP_UTF8 || page == GB18030)
        return false;
    bool has_controls = page > ISO_8859 && page <= ISO_8859 + 16;
    wchar_t first_private = page == JAPANESE ? 0xF700 : 0xE000; // before that lie the user's kanji
    return (c >= 0x80 && c < 0xA0 && !has_controls) || (c >= first_private && c < 0xF8FF);
}

static bool decode(Wide *wide, Charset charset, Text text) {
    if (unit_size(charset.page))
        return decode_units(wide, charset.page, text);
    for (size_t i = 0; i < text.length; i++)
        if (charset.page == ASCII && text.start[i] & 0x80)
            return false;
    if ((charset.is_euc && !is_euc(charset.page, text)) || !wide_decode(wide, charset.page, text))
        return false;
    for (size_t i = 0; i < wide->count; i++)
        if (is_filler(charset.page, wide->items[i]))
            return false;
    return true;
}

// Appends all of the text, or nothing.
static bool encode(Buffer *out, Charset charset, const wchar_t *units, size_t count) {
    if (unit_size(charset.page) || !count) {
        encode_units(out, charset.page, units, count);
        return true;
    }
    size_t start = out->length;
    Wide back = {0};
    bool is_exact = wide_encode(out, charset.page, units, count) &&
                    decode(&back, charset, text_from(buffer_text(out), start)) &&
                    back.count == count && wmemcmp(back.items, units, count) == 0;
    free(back.items);
    if (!is_exact)
        out->length = start;
    return is_exact;
}

static bool encode_other_form(Buffer *out, Charset charset, wchar_t c) {
    const wchar_t *form = wcschr(jis_forms, c);
    return form && charset.page == JAPANESE &&
           encode(out, charset, windows_forms + (form - jis_forms), 1);
}

static bool encode_likeness(Buffer *out, Charset charset, wchar_t c) {
    for (size_t i = 0; i < COUNT_OF(likenesses); i++)
        if (wcschr(likenesses[i].characters, c))
            return encode(out, charset, likenesses[i].likeness, wcslen(likenesses[i].likeness));
    wchar_t parts[8];
    bool has_accent = FoldStringW(MAP_COMPOSITE, &c, 1, parts, COUNT_OF(parts)) > 1;
    return has_accent && parts[0] < 0x80 && is_letter((char)parts[0]) &&
           encode(out, charset, parts, 1);
}

// Returns how many were replaced by likenesses, or -1.
static int64_t encode_each(Buffer *out, const Converter *converter, Wide text) {
    int64_t replaced = 0;
    for (size_t i = 0, count; i < text.count; i += count) {
        wchar_t c = text.items[i];
        count = IS_HIGH_SURROGATE(c) && i + 1 < text.count ? 2 : 1;
        if (encode(out, converter->to, text.items + i, count) ||
            encode_other_form(out, converter->to, c))
            continue;
        if (!converter->wants_likenesses || !encode_likeness(out, converter->to, c))
            return -1;
        replaced++;
    }
    return replaced;
}

int64_t converter_run(Converter *converter, Text text, Buffer *out) {
    Wide wide = {0};
    bool is_valid = decode(&wide, converter->from, text);
    int64_t replaced = !is_valid ? -1
                       : encode(out, converter->to, wide.items, wide.count)
                           ? 0
                           : encode_each(out, converter, wide);
    free(wide.items);
    CPINFO page = {.MaxCharSize = 4};
    if (!is_valid)
        GetCPInfo(converter->from.page, &page);
    errno = !is_valid && text.length < page.MaxCharSize ? EINVAL : EILSEQ;
    return replaced;
}

// The page is 0 if there is none of that name.
static Charset charset_named(Text name) {
    static const struct {
        const char *prefix;
        UINT base, least, most;
    } families[] = {{"iso8859", ISO_8859, 1, 16},
                    {"cp", 0, 37, 1361},
                    {"ibm", 0, 37, 1149},
                    {"windows", 0, 874, 1258},
                    {"", 0, 437, 869}};
    for (size_t i = 0; i < COUNT_OF(named_charsets); i++)
        if (text_is_among(name, named_charsets[i].names))
            return named_charsets[i].charset;
    for (size_t i = 0; i < COUNT_OF(families); i++) {
        size_t length = strlen(families[i].prefix);
        if (name.length <= length || !text_is((Text){name.start, length}, families[i].prefix))
            continue;
        char *end;
        UINT number = strtoul(name.start + length, &end, 10);
        if (!*end && number >= families[i].least && number <= families[i].most)
            return (Charset){families[i].base + number, false};
    }
    return (Charset){0};
}

static bool find_charset(const char *name, Charset *charset) {
    Buffer plain = {0};
    for (; *name && *name != '/'; name++)
        if (!is_one_of(*name, "-_"))
            buffer_char(&plain, *name);
    *charset = charset_named(text_of(buffer_terminated(&plain)));
    buffer_free(&plain);
    return charset->page && (unit_size(charset->page) || IsValidCodePage(charset->page));
}

Converter *converter_open(const char *from, const char *to, bool wants_likenesses) {
    Converter found = {.wants_likenesses = wants_likenesses};
    if (!find_charset(from, &found.from) || !find_charset(to, &found.to))
        return NULL;
    return memcpy(allocate(1, sizeof found), &found, sizeof found);
}

void converter_close(Converter *converter) {
    free(converter);
}
