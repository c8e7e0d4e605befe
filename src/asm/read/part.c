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
