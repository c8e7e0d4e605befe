#include "asm/read/part.h"

#include "syntax/bounds.h"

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

// Whether `rest` could not go on with the text: that ends in a number, a string or a bracket.
static bool is_closed_to(Text text, Text rest, bool follows_name) {
    const char *start = text_end(text);
    while (start > text.start && (is_word_character(start[-1]) || start[-1] == '#'))
        start--;
    Text last = text_between(start, text_end(text));
    if (!last.length)
        return is_one_of(start[-1], "\"')");
    bool is_number = (is_digit(*start) || is_one_of(*start, "$#")) &&
                     is_within(text_from(last, 1), "0123456789abcdefhx") &&
                     !(follows_name && start == text.start);
    return is_number && (!is_within(rest, "_0123456789abcdefh") || text_end(rest)[-1] == '_');
}

bool fits_part(Text word, Text part, Text value) {
    Text rest = text_between(text_end(part), text_end(word));
    bool follows_name = part.start > word.start;
    if (!value.length)
        return true;
    if (follows_name && part.start[-1] == '_' && is_one_of(value.start[0], "\"'(%"))
        return false;
    return !rest.length || !is_closed_to(value, rest, follows_name);
}

// sjasmplus allows a '#' within a name. Here a '$' takes its place.
void append_part(Text word, Text part, Text value, Buffer *out) {
    bool has_hash = part.start > word.start && text_starts_with(value, text_of("#"));
    if (has_hash)
        buffer_char(out, '$');
    buffer_append(out, text_from(value, has_hash));
}
