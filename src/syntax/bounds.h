// Stepping over the parts of a line without parsing it; grammar/bounds.re has the rules. Every line
// ends in LF, where all of these stop.
#ifndef TRIAS_SYNTAX_BOUNDS_H
#define TRIAS_SYNTAX_BOUNDS_H

#include "syntax/scanner.h"

// How far the unparsed text of a statement runs. A comment always ends it.
typedef enum {
    TO_SEPARATOR,
    WHOLE_STATEMENT, // the same from its start, which may be the line's, with nothing before it
    THROUGH_ANGLES,  // to a separator, but as in M80 nothing within <...> ends it
    TO_COMMENT,
} Reach;

const char *skip_wide_blanks(const char *at);
const char *skip_word(const char *at);
// To the next word, number, string, comment or line end.
const char *skip_to_token(const char *at);
// Past a word (with the tick of af'), a number, a string, or else one character.
const char *skip_token(const Language *language, const char *at);
// Past the comment at `at`, to the end of the line or to a separator that ends comments too.
const char *skip_comment(const Language *language, const char *at);
// Past a label such as "tab&n:", which is no word until it has been expanded. Or else `line`.
const char *skip_pasted_label(const char *line);
bool is_argument_escape(const Language *language, const char *at, const char *end);
// Like skip_token, but an escape takes the next character with it.
const char *skip_in_argument(const Language *language, const char *at, const char *end);

// These step past what opens at `at`, and return NULL if it is not closed.
const char *skip_string(const Language *language, const char *at);
// Past /text/, whose first character is its delimiter. NULL if it is not closed.
const char *skip_delimited(const char *at);
const char *skip_brackets(const Language *language, const char *at);
const char *skip_angles(const Language *language, const char *at, const char *end);
// In quotes, < > or ( ). A backslash separates folders here, so this is no string.
const char *skip_file_name(const char *at);

// The comment, line end or separator that ends a statement's text.
const char *find_text_end(const Language *language, const char *at, Reach reach);
// The first character in the text that would end an instruction, or NULL.
const char *find_separator(const Language *language, Text text);
// Where the next statement starts, given what ended the last; NULL if the line has no more.
const char *find_next_statement(const Language *language, const char *end);
// Removes the first item of a comma-separated list. Commas in brackets and strings do not count.
Text take_item(const Language *language, Text *list);
Text trim_blanks(Text text);
// Whether the word is part of a number, as in #ff, &ff or x'1F'. The text begins at `start`.
bool is_in_number(const Language *language, const char *start, Text word);
// Copies a line with //, /* */ or { } comments blanked, so that columns keep their meaning.
// `depth` counts the comments that are open. Returns a brace that may be half a character, or NULL.
const char *blank_comments(const Language *language, Text line, uint32_t *depth, Buffer *out);

// Nearly all blanks are spaces and tabs, and every token begins here.
static inline const char *skip_blanks(const char *at) {
    for (; (int8_t)*at <= ' ' && *at != '\n'; at++)
        if (*at != ' ' && *at != '\t')
            return skip_wide_blanks(at);
    return at;
}

static inline bool is_word_character(char c) {
    return digit_value(c) < 36 || c == '_' || c == '.' || c == '@' || c == '?' || c == '$';
}

static inline bool is_quote(char c) {
    return c == '"' || c == '\'';
}

static inline Text word_at(const char *at) {
    return text_between(at, skip_word(at));
}

static inline bool is_name(Text text) {
    return text.length && !is_digit(text.start[0]) && skip_word(text.start) == text_end(text);
}

// The escape letters that this quote takes, or NULL.
static inline const char *escapes_of(const Language *language, char quote) {
    const LiteralRules *rules = language->literals;
    if (rules->has_no_escapes)
        return NULL;
    if (quote != '"')
        return rules->single_quote_escapes;
    return rules->double_quote_escapes ? rules->double_quote_escapes : "abefnrtv0x";
}

// Whether nothing but a comment or another statement is left.
static inline bool is_at_end(const Language *language, const char *at) {
    return *at == '\n' || *at == ';' || *at == ':' || *at == '\\' ||
           (*at == '!' && language->lines->bang_separates) ||
           (*at == '|' && language->lines->bar_separates);
}

#endif
