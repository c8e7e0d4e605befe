#include "asm/parse/lexical.h"

// clang-format off
enum { W = IN_WORD, S = IS_SPACE };
const uint8_t character_classes[256] = {
    ['\t'] = S, ['\v'] = S, ['\f'] = S, ['\r'] = S, [' '] = S,
    ['$'] = W, ['.'] = W, ['?'] = W, ['@'] = W, ['_'] = W,
    ['0'] = W, W, W, W, W, W, W, W, W, W,
    ['A'] = W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W,
    ['a'] = W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W, W,
    // These may begin a wide space.
    [0x81] = S, [0xA0] = S, [0xC2] = S, [0xE2] = S, [0xE3] = S, [0xEF] = S,
};
// clang-format on

size_t wide_space_length(const char *at) {
    static const char spaces[][4] = {
        "\xC2\xA0",     // UTF-8: non-breaking,
        "\xE2\x80\xAF", // narrow,
        "\xE3\x80\x80", // full-width,
        "\xEF\xBB\xBF", // and the byte-order mark of a file that was appended to another
        "\x81\x40",     // Shift-JIS
        "\xA0",         // Latin-1
    };
    for (size_t i = 0; i < COUNT_OF(spaces); i++) {
        size_t length = 0;
        while (spaces[i][length] && at[length] == spaces[i][length])
            length++;
        if (!spaces[i][length])
            return length;
    }
    return 0;
}

Text trim_blanks(Text text) {
    const char *limit = text_end(text), *start = MIN(skip_blanks(text.start), limit), *end = start;
    // A wide space can only be told from its start, and Shift-JIS's ends in '@'.
    if (start < limit && is_word_character(limit[-1]) && limit[-1] != '@')
        return text_between(start, limit);
    for (const char *at = start; at < limit; at = skip_blanks(at))
        end = ++at;
    return text_between(start, end);
}

const char *skip_string(const Language *language, const char *at) {
    char quote = *at++;
    if (language->dialect->has_triple_quote && at[0] == quote && at[1] == quote && at[2] != quote)
        return at + 2;
    bool has_escapes = escapes_of(language->dialect, quote) != NULL;
    for (; *at != '\n'; at++) {
        if (*at == quote && at[1] != quote)
            return at + 1;
        bool is_pair =
            *at == quote || (*at == '\\' && has_escapes) || language->lead_bytes[(uint8_t)*at];
        at += is_pair && at[1] != '\n';
    }
    return NULL;
}

const char *skip_token(const Language *language, const char *at) {
    if (is_word_character(*at)) {
        const char *end = skip_word(at);
        while ((is_digit(*at) || *at == '$') && *end == '\'' && digit_value(end[1]) < 16)
            end = skip_word(end + 1); // as in 1001'0011b
        return end + (*end == '\'' && text_is(text_between(at + (*at == '.'), end), "af"));
    }
    const char *end = is_quote(*at) ? skip_string(language, at) : NULL;
    return end ? end : at + 1;
}

bool is_in_number(const Language *language, const char *start, Text word) {
    const char *before = word.start - 1;
    if (word.start == start || (*before != '#' && *before != '&'))
        return word.length == 1 && word.start[1] == '\'' && digit_value(word.start[2]) < 16;
    if (*before == '#')
        return before == start || before[-1] != '#';
    return !language->dialect->ampersand_pastes &&
           (before == start || is_one_of(before[-1], " \t,(["));
}

// The next of the characters in `stops`, or the LF, outside strings. `stops` must end in "'\"\n".
static const char *find_stop(const Language *language, const char *at, const char *stops) {
    for (;;) {
        const char *stop = at + strcspn(at, stops), *token = stop;
        if (!is_quote(*stop))
            return stop;
        while (token > at && is_word_character(token[-1]))
            token--;
        for (at = token; at <= stop;)
            at = skip_token(language, at);
    }
}

// Text may hold file names and parameter defaults, so ':' and '\' need a blank beside them here.
static bool separates_text(const Language *language, const char *at) {
    if (*at == '!' || *at == '|')
        return is_at_end(language, at);
    if (*at == ':' && language->dialect->colon_always_separates)
        return true;
    return (*at == ':' || *at == '\\') &&
           (is_blank(at[-1]) || (*at == ':' && (is_blank(at[1]) || at[1] == '\n')));
}

const char *find_text_end(const Language *language, const char *at, bool whole_line) {
    for (int32_t depth = 0;; at++) {
        at = find_stop(language, at, "();:!|\\'\"\n");
        depth += (*at == '(') - (*at == ')');
        if (*at == '\n' || *at == ';' ||
            (!whole_line && depth <= 0 && separates_text(language, at)))
            return at;
    }
}

const char *find_arguments_end(const Language *language, const char *at) {
    const char *end = find_text_end(language, at, false);
    for (size_t depth = 0; *at != '\n' && (at < end || depth) && depth <= NESTING_LIMIT;) {
        bool is_escape = *at == language->dialect->argument_escape && at[1] != '\n';
        depth += (size_t)(*at == '<') - (depth && *at == '>');
        at = is_escape ? at + 2 : skip_token(language, at);
        if (!depth && at > end)
            end = find_text_end(language, at, false);
    }
    return end;
}

const char *find_after_comment(const Language *language, const char *at) {
    if (!language->dialect->bang_separates)
        return NULL;
    at += strcspn(at, "!\n");
    return *at == '\n' ? NULL : at + 1;
}

const char *find_next_statement(const Language *language, const char *end) {
    return *end == ';' ? find_after_comment(language, end) : *end == '\n' ? NULL : end + 1;
}

Text take_item(const Language *language, Text *list) {
    const char *at = list->start, *end = text_end(*list);
    for (int32_t depth = 0; at < end; at++) {
        at = find_stop(language, at, ",()[]{}'\"\n");
        if (*at == ',' && depth <= 0)
            break;
        depth +=
            (*at == '(' || *at == '[' || *at == '{') - (*at == ')' || *at == ']' || *at == '}');
    }
    at = MIN(at, end);
    Text item = trim_blanks(text_between(list->start, at));
    *list = text_between(at + (at < end), end);
    return item;
}

// The length of `mark` if it is at `at`, or else 0.
static size_t mark_length(const char *at, const char *mark) {
    return at[0] == mark[0] && (!mark[1] || at[1] == mark[1]) ? strlen(mark) : 0;
}

void blank_comments(const Language *language, Text line, uint32_t *depth, Buffer *out) {
    bool is_c = language->dialect->c_comments;
    for (const char *at = line.start, *end = text_end(line), *next; at < end; at = next) {
        size_t opens = mark_length(at, is_c ? "/*" : "{"),
               closes = *depth ? mark_length(at, is_c ? "*/" : "}") : 0;
        bool is_comment = *depth || opens || (is_c && mark_length(at, "//"));
        if (opens || *depth)
            next = at + MAX(opens + closes, 1);
        else
            next = is_comment || *at == ';' ? end : skip_token(language, at);
        *depth += (uint32_t)(opens > 0) - (closes > 0);
        if (is_comment)
            buffer_repeat(out, ' ', (size_t)(next - at));
        else
            buffer_append(out, text_between(at, next));
    }
}
