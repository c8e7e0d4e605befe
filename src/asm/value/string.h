// From a string in the source to its bytes: escapes, then the character map, then recoding.
#ifndef TRIAS_ASM_VALUE_STRING_H
#define TRIAS_ASM_VALUE_STRING_H

#include "asm/pass/pass.h"
#include "source/charset.h"

// They last from pass to pass. The charsets may be NULL.
typedef struct {
    const char *input_charset, *string_charset;
    Recoder from_utf8, from_ascii;
} Recoders;

void recoders_open(Recoders *recoders, const char *input_charset, const char *string_charset);
void recoders_close(Recoders *recoders);

typedef struct {
    Pass *pass;

    const Recoders *recoders;
    HashTable charmap;
    size_t longest_mapped;
} StringCoder;

void coder_start(StringCoder *coder, Pass *pass, const Recoders *recoders);
void coder_free(StringCoder *coder);

// The string as written on the current line, with its quotes.
static inline Text string_source(const Pass *pass, const Term *term) {
    return (Text){pass->line->start + term->column, term->length};
}

// Whether a string that gives so many bytes is written as 'c' is.
static inline bool is_character(const Pass *pass, const Term *string, size_t size) {
    return size == 1 && string_source(pass, string).start[0] == '\'';
}

static inline bool are_strings_recoded(const StringCoder *coder) {
    return coder->recoders->string_charset != NULL;
}

// Appends the string's characters, with only its escapes undone. False after an error.
bool string_text(StringCoder *coder, const Term *term, Buffer *out);
// Appends the bytes that the string puts in the program. False after an error.
bool string_bytes(StringCoder *coder, const Term *term, Buffer *out);
// Adds to the character map. `to` must last for the pass.
void string_map(StringCoder *coder, Text from, Text to);
void clear_string_map(StringCoder *coder);
// The string as a number, as in "cp 'A'". False after an error.
bool string_number(StringCoder *coder, const Term *term, int64_t *number);

#endif
