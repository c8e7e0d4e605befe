// A view of bytes that something else owns. Letter case is ASCII's, whatever the locale.
#ifndef TRIAS_BASE_TEXT_H
#define TRIAS_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    const char *start;
    size_t length;
} Text;

// The two arguments of a "%.*s", cut to a length that suits a message.
#define SHOWN(text) (int)((text).length < 200 ? (text).length : 200), (text).start

static inline Text text_of(const char *string) {
    return (Text){string, strlen(string)};
}

static inline Text text_between(const char *start, const char *end) {
    return (Text){start, (size_t)(end - start)};
}

static inline const char *text_end(Text text) {
    return text.start + text.length;
}

static inline Text text_from(Text text, size_t offset) {
    return (Text){text.start + offset, text.length - offset};
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

static inline char to_lower(char c) {
    return (char)(is_upper(c) ? c + ('a' - 'A') : c);
}

static inline bool is_letter(char c) {
    return is_upper((char)(c & ~0x20));
}

static inline char to_upper(char c) {
    return (char)(is_letter(c) ? c & ~0x20 : c);
}

static inline bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\f' || c == '\v';
}

// Whether `c` is a character of `set`; never true of NUL.
static inline bool is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

extern const uint8_t digit_complements[256];

// 0 to 35 for a digit or letter, and 36 for anything else.
static inline uint32_t digit_value(char c) {
    return 36U - digit_complements[(uint8_t)c];
}

// Up to eight bytes as one number. Two texts of the same length are equal if these are. The reads
// overlap, which spares a loop whose end the processor could not predict.
static inline uint64_t text_pack(Text text) {
    const uint8_t *bytes = (const uint8_t *)text.start;
    if (text.length < sizeof(uint32_t))
        return text.length ? bytes[0] | (uint32_t)bytes[text.length / 2] << 8 |
                                 (uint32_t)bytes[text.length - 1] << 16
                           : 0;
    uint32_t first, last;
    memcpy(&first, bytes, sizeof first);
    memcpy(&last, bytes + text.length - sizeof last, sizeof last);
    return (uint64_t)last << 32 | first;
}

static inline bool text_equal(Text a, Text b) {
    if (a.length != b.length)
        return false;
    return a.length <= sizeof(uint64_t) ? text_pack(a) == text_pack(b)
                                        : memcmp(a.start, b.start, a.length) == 0;
}

static inline bool text_starts_with(Text text, Text start) {
    return text.length >= start.length && text_equal((Text){text.start, start.length}, start);
}

// Orders two texts without regard to case.
int text_compare_folded(Text a, Text b);
// Whether `text` is `word`, in any case.
bool text_is(Text text, const char *word);
// Whether `text` is one of the blank-separated `words`, in any case.
bool text_is_among(Text text, const char *words);
// Whether all of `text` fits `pattern`, case included. As in a shell, * is any run of characters,
// ? is any one, [a-z_] is one of a set, and [!a-z_] is one outside it. [*] is a star.
bool text_matches(Text text, const char *pattern);
bool text_contains(Text text, char c);
// How many digits follow one another from the offset `from`.
size_t text_count_digits(Text text, size_t from, uint32_t radix);
Text text_trim(Text text);
// Removes and returns what comes before the first `separator`, which is dropped.
Text text_split(Text *rest, char separator);

// Picks, from the words offered, the one that `wanted` is most likely a misspelling of.
typedef struct {
    Text wanted;
    Text best; // empty while nothing is close
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, Text word);

#endif
