#include "asm/read/part.h"

enum { LONGEST_PART = 256 };

// The end of the underscores, or of the other characters, that begin at `at`.
static const char *skip_run(Text word, const char *at) {
    bool is_underscore = *at == '_';
    while (at < text_end(word) && (*at == '_') == is_underscore)
        at++;
    return at;
}

// The marks before a name are no part of it, but one dollar makes it a number.
static const char *skip_marks(Text word) {
    const char *at = word.start;
    if (is_digit(*at) || (at[0] == '$' && at[1] != '$'))
        return text_end(word);
    while (at < text_end(word) && is_one_of(*at, ".@$?"))
        at++;
    return at;
}

Text first_part(Text word, const char *from) {
    if (from == word.start)
        from = skip_marks(word);
    else if (from < text_end(word) && *from == '_')
        from = skip_run(word, from);
    return text_between(from, from < text_end(word) ? skip_run(word, from) : from);
}

Text next_part(Text word, Text part) {
    if (text_end(part) < text_end(word) && part.length < LONGEST_PART)
        return text_between(part.start, skip_run(word, text_end(part)));
    return first_part(word, skip_run(word, part.start));
}

static bool is_within(Text text, const char *set) {
    for (size_t i = 0; i < text.length; i++)
        if (!is_one_of(to_lower(text.start[i]), set))
            return false;
    return true;
}

bool fits_part(Text word, Text part, Text value) {
    Text rest = text_between(text_end(part), text_end(word));
    if (!value.length)
        return true;
    if (rest.length && is_one_of(text_end(value)[-1], "\"')"))
        return false;
    if (part.start > word.start)
        return part.start[-1] != '_' || !is_one_of(value.start[0], "\"'(%");
    bool is_number = (is_digit(value.start[0]) || is_one_of(value.start[0], "$#%")) &&
                     is_within(text_from(value, 1), "0123456789abcdefhx");
    return !is_number || is_within(rest, "_0123456789abcdefh");
}

// sjasmplus allows a '#' within a name. Here a '$' takes its place.
void append_part(Text word, Text part, Text value, Buffer *out) {
    bool has_hash = part.start > word.start && text_starts_with(value, text_of("#"));
    if (has_hash)
        buffer_char(out, '$');
    buffer_append(out, text_from(value, has_hash));
}
