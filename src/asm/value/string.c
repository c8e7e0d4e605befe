#include "asm/value/string.h"

#include "syntax/bounds.h"

typedef struct {
    Text from, to;
} Mapping;

typedef struct {
    Assembler *as;
    const char *start, *at, *end;
    const char *escapes;
    char quote;
} Reader;

// A character of the source, or a byte given by its number, which is never mapped or recoded.
typedef struct {
    char byte;
    bool is_numeric;
} Character;

static char read_digits(Reader *reader, uint32_t radix, size_t most) {
    uint32_t value = 0;
    for (; most-- && reader->at < reader->end && digit_value(*reader->at) < radix; reader->at++)
        value = value * radix + digit_value(*reader->at);
    return (char)value;
}

static bool read_escape(Reader *reader, Character *character) {
    static const char letters[] = "abdefnrtv", meanings[] = "\a\b\177\033\f\n\r\t\v";
    const Assembler *as = reader->as;
    char c = *reader->at;
    if (as->language.literals->escapes_ignore_case)
        c = to_lower(c);
    if (digit_value(c) < 8 && is_one_of('0', reader->escapes)) {
        if (c > '3' && digit_value(reader->at[1]) < 8 && digit_value(reader->at[2]) < 8)
            return error_at(reader->as, place_of(reader->as, reader->at - 1),
                            "this escape does not fit in a byte");
        *character = (Character){read_digits(reader, 8, 3), true};
    } else if (c == 'x' && is_one_of('x', reader->escapes) && digit_value(reader->at[1]) < 16) {
        reader->at++;
        *character = (Character){read_digits(reader, 16, 2), true};
    } else if (is_one_of(c, letters) && is_one_of(c, reader->escapes)) {
        character->byte = meanings[strchr(letters, c) - letters];
        reader->at++;
    } else if (c == '0' && is_one_of('z', reader->escapes)) {
        *character = (Character){read_digits(reader, 8, 1), true};
    } else if (is_one_of(c, "\\\"'?") || as->language.literals->other_escapes_drop_backslash) {
        character->byte = *reader->at++;
    } else if (!as->language.literals->other_escapes_stay) {
        return error_at(reader->as, place_of(reader->as, reader->at - 1),
                        "unknown escape '\\%c'; write '\\\\' for a backslash", c);
    }
    return true;
}

// Appends characters up to the end or the first numeric byte, which is left in `last`.
static bool read_run(Reader *reader, Buffer *out, Character *last) {
    *last = (Character){0};
    while (reader->at < reader->end) {
        last->byte = *reader->at++;
        if (last->byte == reader->quote) {
            reader->at++;
        } else if (last->byte == '\\' && reader->escapes) {
            if (may_end_in_half(text_between(reader->start, reader->at - 1)))
                warn_of_half_character(reader->as, reader->at - 1);
            if (!read_escape(reader, last))
                return false;
        }
        if (last->is_numeric)
            break;
        buffer_char(out, last->byte);
    }
    return true;
}

static Mapping *find_mapping(const Assembler *as, Text text) {
    HashSearch search = hash_search(&as->charmap, hash_text(text));
    Mapping *mapping = hash_next(&search);
    while (mapping && !text_equal(mapping->from, text))
        mapping = hash_next(&search);
    return mapping;
}

static void add_mapping(Assembler *as, Text from, Text to) {
    Mapping *mapping = find_mapping(as, from);
    if (!mapping) {
        mapping = NEW(&as->arena, Mapping);
        mapping->from = arena_text(&as->arena, from);
        hash_insert(&as->charmap, mapping, hash_text(from));
    }
    mapping->to = to;
    as->longest_mapped = MAX(as->longest_mapped, from.length);
}

// The map and its strings may be in files of different encodings, so text is found in either form.
static void (*const forms[])(Buffer *, Text) = {append_as_read, append_as_saved};

void string_map(Assembler *as, Text from, Text to) {
    Buffer key = {0};
    for (size_t i = 0; i < COUNT_OF(forms); i++, key.length = 0) {
        forms[i](&key, from);
        add_mapping(as, buffer_text(&key), to);
    }
    buffer_free(&key);
}

// Removes the longest start of the text that is mapped, and returns its mapping. NULL if none is.
static const Mapping *take_mapped(const Assembler *as, Text *text, Buffer keys[]) {
    const Mapping *longest = NULL;
    keys[0].length = keys[1].length = 0;
    for (Text rest = *text;
         rest.length && MIN(keys[0].length, keys[1].length) < as->longest_mapped;) {
        Text character = take_character(&rest);
        for (size_t i = COUNT_OF(forms); i--;) {
            forms[i](&keys[i], character);
            const Mapping *mapping = find_mapping(as, buffer_text(&keys[i]));
            longest = mapping ? mapping : longest;
            *text = mapping ? rest : *text;
        }
    }
    return longest;
}

static bool append_recoded(Assembler *as, const Term *term, Text text, Buffer *out) {
    if (!as->settings->string_charset) {
        append_as_saved(out, text);
        return true;
    }
    // ISO-2022-JP and its kin spell other characters with ASCII's bytes.
    const Recoder *recoder = is_ascii(text) && as->memory->ascii_recoder.is_open
                                 ? &as->memory->ascii_recoder
                                 : &as->memory->recoder;
    Buffer utf8 = {0};
    append_as_read(&utf8, text);
    bool is_exact = recoder->is_open && recode(recoder, buffer_text(&utf8), out);
    buffer_free(&utf8);
    return is_exact || error_at(as, place_at(as, term->column),
                                "this string has a character that cannot be recoded from %s to %s",
                                as->settings->input_charset ? as->settings->input_charset : "UTF-8",
                                as->settings->string_charset);
}

static bool append_mapped(Assembler *as, const Term *term, Text text, Buffer *out) {
    Buffer keys[COUNT_OF(forms)] = {{0}};
    bool is_good = true;
    for (Text rest = text; is_good && rest.length && as->charmap.count;) {
        Text before = text_between(text.start, rest.start);
        const Mapping *mapping = take_mapped(as, &rest, keys);
        if (!mapping) {
            take_character(&rest);
            continue;
        }
        is_good = append_recoded(as, term, before, out);
        buffer_append(out, mapping->to);
        text = rest;
    }
    buffer_free(&keys[0]);
    buffer_free(&keys[1]);
    return is_good && append_recoded(as, term, text, out);
}

static bool read_string(Assembler *as, const Term *term, Buffer *out, bool is_converted) {
    Text source = string_source(as, term);
    Reader reader = {as,
                     source.start,
                     source.start + 1,
                     text_end(source) - 1,
                     escapes_of(&as->language, source.start[0]),
                     source.start[0]};
    Buffer run = {0};
    bool is_good = true;
    while (is_good && reader.at < reader.end) {
        Character last;
        run.length = 0;
        is_good = read_run(&reader, is_converted ? &run : out, &last) &&
                  (!is_converted || append_mapped(as, term, buffer_text(&run), out));
        if (last.is_numeric)
            buffer_char(out, last.byte);
    }
    buffer_free(&run);
    return is_good;
}

bool string_text(Assembler *as, const Term *term, Buffer *out) {
    return read_string(as, term, out, false);
}

bool string_bytes(Assembler *as, const Term *term, Buffer *out) {
    return read_string(as, term, out,
                       as->charmap.count || as->settings->string_charset ||
                           !is_ascii(string_source(as, term)));
}

bool string_number(Assembler *as, const Term *term, int64_t *number) {
    enum { MOST_CHARACTERS = 4 };
    Buffer bytes = {0};
    bool is_good = string_bytes(as, term, &bytes);
    if (is_good && (bytes.length > MOST_CHARACTERS ||
                    (!bytes.length && !as->language.macros->ampersand_pastes)))
        is_good = error_at(as, place_at(as, term->column),
                           "a string used as a number must have 1 to %d bytes, and this has %zu",
                           MOST_CHARACTERS, bytes.length);
    *number = 0;
    for (size_t i = 0; is_good && i < bytes.length; i++)
        *number =
            *number << 8 |
            (uint8_t)bytes
                .data[as->language.literals->first_character_is_low ? bytes.length - 1 - i : i];
    buffer_free(&bytes);
    return is_good;
}
