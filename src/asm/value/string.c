#include "asm/value/string.h"

#include "syntax/bounds.h"

typedef struct {
    Text from, to;
} Mapping;

typedef struct {
    Pass *pass;
    const char *start, *at, *end;
    const char *escapes;
    char quote;
} Unescaper;

// A character of the source, or a byte given by its number, which is never mapped or recoded.
typedef struct {
    char byte;
    bool is_numeric;
} Character;

void coder_start(StringCoder *coder, Pass *pass, const Recoders *recoders) {
    *coder = (StringCoder){.pass = pass, .recoders = recoders};
}

void coder_free(StringCoder *coder) {
    hash_free(&coder->charmap);
}

static char read_digits(Unescaper *scan, uint32_t radix, size_t most) {
    uint32_t value = 0;
    for (; most-- && scan->at < scan->end && digit_value(*scan->at) < radix; scan->at++)
        value = value * radix + digit_value(*scan->at);
    return (char)value;
}

static bool read_escape(Unescaper *scan, Character *character) {
    static const char letters[] = "abdefnrtv", meanings[] = "\a\b\177\033\f\n\r\t\v";
    char c = *scan->at;
    if (scan->pass->language.literals->escapes_ignore_case)
        c = to_lower(c);
    if (digit_value(c) < 8 && is_one_of('0', scan->escapes)) {
        if (c > '3' && digit_value(scan->at[1]) < 8 && digit_value(scan->at[2]) < 8)
            return error_at(scan->pass, place_of(scan->pass, scan->at - 1),
                            "this escape does not fit in a byte");
        *character = (Character){read_digits(scan, 8, 3), true};
    } else if (c == 'x' && is_one_of('x', scan->escapes) && digit_value(scan->at[1]) < 16) {
        scan->at++;
        *character = (Character){read_digits(scan, 16, 2), true};
    } else if (is_one_of(c, letters) && is_one_of(c, scan->escapes)) {
        character->byte = meanings[strchr(letters, c) - letters];
        scan->at++;
    } else if (c == '0' && is_one_of('z', scan->escapes)) {
        *character = (Character){read_digits(scan, 8, 1), true};
    } else if ((is_one_of(c, "\\\"'?") && !scan->pass->language.literals->is_asxxxx) ||
               scan->pass->language.literals->other_escapes_drop_backslash) {
        character->byte = *scan->at++;
    } else if (!scan->pass->language.literals->other_escapes_stay) {
        return error_at(scan->pass, place_of(scan->pass, scan->at - 1),
                        "unknown escape '\\%c'; write '\\\\' for a backslash", c);
    }
    return true;
}

// Appends characters up to the end or the first numeric byte, which is left in `last`.
static bool read_run(Unescaper *scan, Buffer *out, Character *last) {
    *last = (Character){0};
    while (scan->at < scan->end) {
        last->byte = *scan->at++;
        if (last->byte == scan->quote) {
            scan->at++;
        } else if (last->byte == '\\' && scan->escapes && scan->at < scan->end) {
            if (may_end_in_half(text_between(scan->start, scan->at - 1)))
                warn_of_half_character(scan->pass, scan->at - 1);
            if (!read_escape(scan, last))
                return false;
        }
        if (last->is_numeric)
            break;
        buffer_char(out, last->byte);
    }
    return true;
}

static Mapping *find_mapping(const StringCoder *coder, Text text) {
    HashSearch search = hash_search(&coder->charmap, hash_text(text));
    Mapping *mapping = hash_next(&search);
    while (mapping && !text_equal(mapping->from, text))
        mapping = hash_next(&search);
    return mapping;
}

static void add_mapping(StringCoder *coder, Text from, Text to) {
    Mapping *mapping = find_mapping(coder, from);
    if (!mapping) {
        mapping = NEW(&coder->pass->arena, Mapping);
        mapping->from = arena_text(&coder->pass->arena, from);
        hash_insert(&coder->charmap, mapping, hash_text(from));
    }
    mapping->to = to;
    coder->longest_mapped = MAX(coder->longest_mapped, from.length);
}

// The map and its strings may be in files of different encodings, so text is found in either form.
static void (*const forms[])(Buffer *, Text) = {append_as_read, append_as_saved};

void string_map(StringCoder *coder, Text from, Text to) {
    Buffer key = {0};
    for (size_t i = 0; i < COUNT_OF(forms); i++, key.length = 0) {
        forms[i](&key, from);
        add_mapping(coder, buffer_text(&key), to);
    }
    buffer_free(&key);
}

void clear_string_map(StringCoder *coder) {
    hash_free(&coder->charmap);
}

// Removes the longest start of the text that is mapped, and returns its mapping. NULL if none is.
static const Mapping *take_mapped(const StringCoder *coder, Text *text, Buffer keys[]) {
    const Mapping *longest = NULL;
    keys[0].length = keys[1].length = 0;
    for (Text rest = *text;
         rest.length && MIN(keys[0].length, keys[1].length) < coder->longest_mapped;) {
        Text character = take_character(&rest);
        for (size_t i = COUNT_OF(forms); i--;) {
            forms[i](&keys[i], character);
            const Mapping *mapping = find_mapping(coder, buffer_text(&keys[i]));
            longest = mapping ? mapping : longest;
            *text = mapping ? rest : *text;
        }
    }
    return longest;
}

static bool append_recoded(StringCoder *coder, const Term *term, Text text, Buffer *out) {
    if (!coder->recoders->string_charset) {
        append_as_saved(out, text);
        return true;
    }
    // ISO-2022-JP and its kin spell other characters with ASCII's bytes.
    const Recoder *recoder = is_ascii(text) && coder->recoders->from_ascii.converter
                                 ? &coder->recoders->from_ascii
                                 : &coder->recoders->from_utf8;
    Buffer utf8 = {0};
    append_as_read(&utf8, text);
    bool is_exact = recoder->converter && recode(recoder, buffer_text(&utf8), out);
    buffer_free(&utf8);
    return is_exact ||
           error_at(coder->pass, place_at(coder->pass, term->column),
                    "this string has a character that cannot be recoded from %s to %s",
                    coder->recoders->input_charset ? coder->recoders->input_charset : "UTF-8",
                    coder->recoders->string_charset);
}

static bool append_mapped(StringCoder *coder, const Term *term, Text text, Buffer *out) {
    Buffer keys[COUNT_OF(forms)] = {{0}};
    bool is_good = true;
    for (Text rest = text; is_good && rest.length && coder->charmap.count;) {
        Text before = text_between(text.start, rest.start);
        const Mapping *mapping = take_mapped(coder, &rest, keys);
        if (!mapping) {
            take_character(&rest);
            continue;
        }
        is_good = append_recoded(coder, term, before, out);
        buffer_append(out, mapping->to);
        text = rest;
    }
    buffer_free(&keys[0]);
    buffer_free(&keys[1]);
    return is_good && append_recoded(coder, term, text, out);
}

static bool read_string(StringCoder *coder, const Term *term, Buffer *out, bool is_converted) {
    Text source = string_source(coder->pass, term);
    Unescaper scan = {coder->pass,
                      source.start,
                      source.start + 1,
                      text_end(source) - 1,
                      escapes_of(&coder->pass->language, source.start[0]),
                      source.start[0]};
    Buffer run = {0};
    bool is_good = true;
    while (is_good && scan.at < scan.end) {
        Character last;
        run.length = 0;
        is_good = read_run(&scan, is_converted ? &run : out, &last) &&
                  (!is_converted || append_mapped(coder, term, buffer_text(&run), out));
        if (last.is_numeric)
            buffer_char(out, last.byte);
    }
    buffer_free(&run);
    return is_good;
}

bool string_text(StringCoder *coder, const Term *term, Buffer *out) {
    return read_string(coder, term, out, false);
}

bool string_bytes(StringCoder *coder, const Term *term, Buffer *out) {
    return read_string(coder, term, out,
                       coder->charmap.count || coder->recoders->string_charset ||
                           !is_ascii(string_source(coder->pass, term)));
}

bool string_number(StringCoder *coder, const Term *term, int64_t *number) {
    Pass *pass = coder->pass;
    enum { MOST_CHARACTERS = 4 };
    Buffer bytes = {0};
    bool is_good = string_bytes(coder, term, &bytes);
    if (is_good && (bytes.length > MOST_CHARACTERS ||
                    (!bytes.length && !pass->language.macros->ampersand_pastes)))
        is_good = error_at(pass, place_at(pass, term->column),
                           "a string used as a number must have 1 to %d bytes, and this has %zu",
                           MOST_CHARACTERS, bytes.length);
    *number = 0;
    for (size_t i = 0; is_good && i < bytes.length; i++)
        *number =
            *number << 8 |
            (uint8_t)bytes
                .data[pass->language.literals->first_character_is_low ? bytes.length - 1 - i : i];
    buffer_free(&bytes);
    return is_good;
}

void recoders_open(Recoders *recoders, const char *input_charset, const char *string_charset) {
    *recoders = (Recoders){.input_charset = input_charset, .string_charset = string_charset};
    if (string_charset)
        recoder_open(&recoders->from_utf8, "UTF-8", string_charset);
    if (string_charset && input_charset && charset_extends_ascii(input_charset))
        recoder_open(&recoders->from_ascii, input_charset, string_charset);
}

void recoders_close(Recoders *recoders) {
    recoder_close(&recoders->from_utf8);
    recoder_close(&recoders->from_ascii);
}
