// Where things end: a blank, a word, a string, a comment, an argument and a statement. The lexer,
// the expansion of macros and the tools all ask here, so they cannot disagree.
#include "syntax/bounds.h"
#include "source/character.h"

/*!include:re2c "characters.re" */

const char *skip_wide_blanks(const char *cursor) {
    const char *marker;
    /*!local:re2c
    blank* { return cursor; }
    */
}

const char *skip_word(const char *cursor) {
    /*!local:re2c
    in_word* { return cursor; }
    */
}

const char *skip_to_token(const char *cursor) {
    /*!local:re2c
    ([^'";\n] \ in_word)* { return cursor; }
    */
}

static const char *skip_literal_string(const char *cursor) {
    const char *marker;
    /*!local:re2c
    ["] ([^"\n] | ["]["])* ["] | ['] ([^'\n] | [']['])* ['] { return cursor; }
    *                                                       { return NULL; }
    */
}

static const char *skip_escaped_string(const char *cursor) {
    const char *marker;
    /*!local:re2c
    escape = "\\" [^\n];
    ["] ([^"\\\n] | ["]["] | escape)* ["] { return cursor; }
    ['] ([^'\\\n] | [']['] | escape)* ['] { return cursor; }
    *                                     { return NULL; }
    */
}

const char *skip_delimited(const char *at) {
    const char *end = *at == '\n' ? at : at + 1 + strcspn(at + 1, (char[]){*at, '\n', '\0'});
    return end > at && *end == *at ? end + 1 : NULL;
}

const char *skip_string(const Language *language, const char *at) {
    if (language->literals->is_asxxxx && *at == '\'' && at[1] != '\n')
        return at + 2 + (at[2] == '\'');
    if (language->literals->has_triple_quote && at[1] == *at && at[2] == *at && at[3] != *at)
        return at + 3;
    if (language->literals->has_lone_backslash && strncmp(at, "'\\'", 3) == 0 && at[3] != *at)
        return at + 3;
    return escapes_of(language, *at) ? skip_escaped_string(at) : skip_literal_string(at);
}

const char *skip_token(const Language *language, const char *at) {
    const char *cursor = at, *marker;
    /*!local:re2c
    grouped = [0-9$] in_word* (['] hex in_word*)+; // as in 1001'0011b
    in_word+ | grouped | af_tick | not_ascii { return cursor; }
    ["']                                     { return (at = skip_string(language, at)) ? at : cursor; }
    *                                        { return cursor; }
    */
}

const char *skip_file_name(const char *cursor) {
    const char *marker;
    /*!local:re2c
    ["] [^"\n]* ["] | ['] [^'\n]* ['] | "<" [^>\n]* ">" | "(" [^)\n]* ")" { return cursor; }
    *                                                                     { return NULL; }
    */
}

const char *skip_pasted_label(const char *line) {
    const char *cursor = line, *marker;
    /*!local:re2c
    part   = [^ \t:;\n];
    pasted = part* "&" part* | part+ "#" part*;
    pasted | blank* pasted ":" { return cursor; }
    ""                         { return line; }
    */
}

const char *skip_comment(const Language *language, const char *at) {
    return at + strcspn(at, language->lines->bang_separates ? "!\n" : "\n");
}

const char *skip_brackets(const Language *language, const char *at) {
    size_t depth = 0;
    do {
        if (*at == '\n')
            return NULL;
        depth += (size_t)(*at == '(' || *at == '[') - (*at == ')' || *at == ']');
        at = skip_token(language, at);
    } while (depth);
    return at;
}

bool is_argument_escape(const Language *language, const char *at, const char *end) {
    char escape = language->macros->argument_escape;
    return at + 1 < end && (escape ? *at == escape : *at == '!' && is_one_of(at[1], "<>!"));
}

const char *skip_in_argument(const Language *language, const char *at, const char *end) {
    if (!is_argument_escape(language, at, end))
        return MIN(skip_token(language, at), end);
    Text rest = text_between(at + 1, end);
    take_character(&rest);
    return rest.start;
}

const char *skip_angles(const Language *language, const char *at, const char *end) {
    if (at == end || *at != '<')
        return NULL;
    for (size_t depth = 0; at < end && depth <= NESTING_LIMIT;) {
        depth += (size_t)(*at == '<') - (*at == '>');
        at = skip_in_argument(language, at, end);
        if (!depth)
            return at;
    }
    return NULL;
}

Text trim_blanks(Text text) {
    const char *limit = text_end(text), *start = MIN(skip_blanks(text.start), limit), *end = start;
    if (start < limit && limit[-1] > ' ' && (uint8_t)limit[-1] < 0x80)
        return text_between(start, limit);
    for (const char *at = start; at < limit; at = skip_blanks(at))
        end = ++at;
    return text_between(start, end);
}

bool is_in_number(const Language *language, const char *start, Text word) {
    const char *before = word.start - 1;
    if (word.start == start || (*before != '#' && *before != '&'))
        return word.length == 1 && word.start[1] == '\'' && digit_value(word.start[2]) < 16;
    if (*before == '#')
        return before == start || before[-1] != '#';
    return !language->macros->ampersand_pastes &&
           (before == start || is_one_of(before[-1], " \t,(["));
}

// Past all that can end nothing: blanks, operators, and words and numbers that have no tick.
static const char *skip_ordinary(const char *at) {
    const char *cursor = at;
    /*!local:re2c
    [^()[\]{}<,;:!|\\'"\n]* { goto stopped; }
    */
stopped:
    for (bool has_tick = is_quote(*cursor); has_tick && cursor > at && is_word_character(cursor[-1]);)
        cursor--;
    return cursor;
}

// Text may hold file names and parameter defaults, so ':' and '\' need a blank beside them here.
static bool separates_text(const Language *language, Text before) {
    const char *at = text_end(before);
    if (!is_at_end(language, at))
        return false;
    if (*at != '\\' && (*at != ':' || language->lines->colon_always_separates))
        return true;
    bool follows_blank = is_blank(at[-1]) || ((uint8_t)at[-1] >= 0x80 && text_end(trim_blanks(before)) < at);
    return follows_blank || (*at == ':' && (skip_blanks(at + 1) > at + 1 || at[1] == '\n'));
}

const char *find_text_end(const Language *language, const char *at, Reach reach) {
    if (reach == WHOLE_STATEMENT && is_at_end(language, at))
        return at;
    const char *line_end = reach == THROUGH_ANGLES ? at + strcspn(at, "\n") : NULL;
    for (int32_t depth = 0;;) {
        const char *from = at, *next = NULL;
        at = skip_ordinary(at);
        depth += (*at == '(') - (*at == ')');
        if (line_end && *at == '<' && !(next = skip_angles(language, at, line_end)))
            line_end = NULL;
        if (line_end && is_argument_escape(language, at, line_end))
            next = skip_in_argument(language, at, line_end);
        if (!next && (*at == '\n' || *at == ';' ||
                      (reach != TO_COMMENT && depth <= 0 && separates_text(language, text_between(from, at)))))
            return at;
        at = next ? next : skip_token(language, at);
    }
}

const char *find_separator(const Language *language, Text text) {
    const char *at = text.start;
    for (int32_t depth = 0; at < text_end(text); at = skip_token(language, at)) {
        depth += (*at == '(' || *at == '<') - (*at == ')' || (*at == '>' && depth));
        if (depth <= 0 && is_at_end(language, at))
            return at;
    }
    return NULL;
}

const char *find_next_statement(const Language *language, const char *end) {
    end = *end == ';' && language->lines->bang_separates ? skip_comment(language, end) : end;
    return *end == ';' || *end == '\n' ? NULL : end + 1;
}

Text take_item(const Language *language, Text *list) {
    const char *at = list->start, *end = text_end(*list);
    for (int32_t depth = 0; at < end && (at = skip_ordinary(at)) < end; at = skip_token(language, at)) {
        if (*at == ',' && depth <= 0)
            break;
        depth += (*at == '(' || *at == '[' || *at == '{') - (*at == ')' || *at == ']' || *at == '}');
    }
    at = MIN(at, end);
    Text item = trim_blanks(text_between(list->start, at));
    *list = text_between(at + (at < end), end);
    return item;
}

typedef enum { NO_MARK, OPENS_COMMENT, CLOSES_COMMENT, COMMENTS_LINE } CommentMark;

static CommentMark read_comment_mark(const Language *language, const char **at) {
    const char *cursor = *at;
    CommentMark mark = NO_MARK;
    /*!local:re2c
    "/" "*" { mark = language->lines->c_comments ? OPENS_COMMENT : NO_MARK; goto read; }
    "*" "/" { mark = language->lines->c_comments ? CLOSES_COMMENT : NO_MARK; goto read; }
    "//"    { mark = language->lines->c_comments ? COMMENTS_LINE : NO_MARK; goto read; }
    "{"     { mark = language->lines->brace_comments ? OPENS_COMMENT : NO_MARK; goto read; }
    "}"     { mark = language->lines->brace_comments ? CLOSES_COMMENT : NO_MARK; goto read; }
    *       { goto read; }
    */
read:
    *at = cursor;
    return mark;
}

const char *blank_comments(const Language *language, Text line, uint32_t *depth, Buffer *out) {
    const char *doubtful = NULL;
    for (const char *at = line.start, *end = text_end(line), *next; at < end; at = next) {
        next = at;
        CommentMark mark = read_comment_mark(language, &next);
        mark = mark == (*depth ? COMMENTS_LINE : CLOSES_COMMENT) ? NO_MARK : mark;
        bool is_comment = mark || *depth;
        if (mark == COMMENTS_LINE || (!is_comment && *at == ';'))
            next = end;
        else if (!mark)
            next = is_comment ? at + 1 : MIN(skip_token(language, at), end);
        else if (next == at + 1 && may_end_in_half(text_between(line.start, at)))
            doubtful = at;
        *depth += (uint32_t)(mark == OPENS_COMMENT) - (mark == CLOSES_COMMENT);
        if (is_comment)
            buffer_repeat(out, ' ', (size_t)(next - at));
        else
            buffer_append(out, text_between(at, next));
    }
    return doubtful;
}
