// Stepping over the parts of a line without parsing it. Every line ends in LF, where all of these
// stop.
#ifndef TRIAS_ASM_PARSE_LEXICAL_H
#define TRIAS_ASM_PARSE_LEXICAL_H

#include "asm/parse/scanner.h"

typedef enum { IN_WORD = 1, IS_SPACE = 2 } CharacterClass;

extern const uint8_t character_classes[256];

static inline bool is_word_character(char c) {
    return character_classes[(uint8_t)c] & IN_WORD;
}

static inline bool is_quote(char c) {
    return c == '"' || c == '\'';
}

// The length of the full-width or non-breaking space at `at`, or 0.
size_t wide_space_length(const char *at);

static inline const char *skip_blanks(const char *at) {
    for (size_t wide; character_classes[(uint8_t)*at] & IS_SPACE; at += wide) {
        wide = (uint8_t)*at < 0x80 ? 1 : wide_space_length(at);
        if (!wide)
            break;
    }
    return at;
}

static inline const char *skip_word(const char *at) {
    while (is_word_character(*at))
        at++;
    return at;
}

static inline bool is_name(Text text) {
    return text.length && !is_digit(text.start[0]) && skip_word(text.start) == text_end(text);
}

// The escape letters that this quote takes, or NULL.
static inline const char *escapes_of(const Dialect *dialect, char quote) {
    return quote == '"' ? dialect->double_quote_escapes : dialect->single_quote_escapes;
}

// Without blanks of any kind at either end.
Text trim_blanks(Text text);
// Past the string that opens at `at`; NULL if it is not closed.
const char *skip_string(const Language *language, const char *at);
// Past a word (with the tick of af'), a string, or else one character.
const char *skip_token(const Language *language, const char *at);
// Whether the word is part of a number, as in #ff, &ff or x'1F'. The text begins at `start`.
bool is_in_number(const Language *language, const char *start, Text word);
// Whether nothing but a comment or another statement is left.
static inline bool is_at_end(const Language *language, const char *at) {
    return *at == '\n' || *at == ';' || *at == ':' || *at == '\\' ||
           (*at == '!' && language->dialect->bang_separates) ||
           (*at == '|' && language->dialect->bar_separates);
}

// The comment, line end or (unless `whole_line`) separator that ends a statement's text.
const char *find_text_end(const Language *language, const char *at, bool whole_line);
// The same for the arguments of M80 and its kin, where nothing in <...> ends the statement.
const char *find_arguments_end(const Language *language, const char *at);
// Where code goes on after the comment at `at`; NULL if the line has no more.
const char *find_after_comment(const Language *language, const char *at);
// Where the next statement starts, given what ended the last; NULL if the line has no more.
const char *find_next_statement(const Language *language, const char *end);
// Removes the first item of a comma-separated list. Commas in brackets and strings do not count.
Text take_item(const Language *language, Text *list);
// Copies a line with //, /* */ or { } comments blanked, so that columns keep their meaning.
// `depth` counts the comments that are open.
void blank_comments(const Language *language, Text line, uint32_t *depth, Buffer *out);

#endif
