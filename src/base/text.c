#include "base/text.h"

#include "base/memory.h"

// 36 less each digit's value, so that the characters left out come to 36.
// clang-format off
#define LETTERS 26, 25, 24, 23, 22, 21, 20, 19, 18, 17, \
                16, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1
const uint8_t digit_complements[256] = {
    ['0'] = 36, 35, 34, 33, 32, 31, 30, 29, 28, 27, ['A'] = LETTERS, ['a'] = LETTERS,
};
// clang-format on

int text_compare_folded(Text a, Text b) {
    for (size_t i = 0; i < a.length && i < b.length; i++)
        if (to_lower(a.start[i]) != to_lower(b.start[i]))
            return ORDER(to_lower(a.start[i]), to_lower(b.start[i]));
    return ORDER(a.length, b.length);
}

bool text_is(Text text, const char *word) {
    for (size_t i = 0; i < text.length; i++)
        if (!word[i] || to_lower(text.start[i]) != to_lower(word[i]))
            return false;
    return !word[text.length];
}

bool text_is_among(Text text, const char *words) {
    for (Text rest = text_of(words); rest.length;)
        if (text_compare_folded(text_split(&rest, ' '), text) == 0)
            return true;
    return false;
}

// If `c` fits the character, ? or set that starts `pattern`, what follows that; otherwise NULL.
static const char *match_character(char c, const char *pattern) {
    if (*pattern != '[')
        return *pattern && (*pattern == '?' || *pattern == c) ? pattern + 1 : NULL;
    bool is_negated = pattern[1] == '!', is_member = false;
    const char *first = pattern + 1 + is_negated, *at = first;
    for (; *at && (*at != ']' || at == first); at++) {
        uint8_t lowest = (uint8_t)*at;
        if (at[1] == '-' && at[2] && at[2] != ']')
            at += 2;
        is_member |= (uint8_t)c >= lowest && (uint8_t)c <= (uint8_t)*at;
    }
    return *at && is_member != is_negated ? at + 1 : NULL;
}

// After a mismatch only the latest star need take more, so the time is never exponential.
bool text_matches(Text text, const char *pattern) {
    const char *after_star = NULL;
    for (size_t i = 0, star_end = 0; i < text.length;) {
        if (*pattern == '*') {
            after_star = ++pattern;
            star_end = i;
        } else if ((pattern = match_character(text.start[i++], pattern)) == NULL) {
            if (!after_star)
                return false;
            pattern = after_star;
            i = ++star_end;
        }
    }
    return !pattern[strspn(pattern, "*")];
}

bool text_contains(Text text, char c) {
    return text.length && memchr(text.start, c, text.length);
}

Text text_trim(Text text) {
    while (text.length && is_blank(text.start[0]))
        text = text_from(text, 1);
    while (text.length && is_blank(text.start[text.length - 1]))
        text.length--;
    return text;
}

Text text_split(Text *rest, char separator) {
    const char *end = memchr(rest->start, separator, rest->length);
    Text first = end ? text_between(rest->start, end) : *rest;
    *rest = text_from(*rest, first.length + (end != NULL));
    return first;
}

enum { LONGEST_COMPARED = 60 };

// Edits that turn one word into the other. Swapping two neighbours is the commonest slip, so it
// costs 1 where the other edits cost 2; a change of case is free.
static size_t edit_distance(Text a, Text b) {
    uint8_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= a.length; i++)
        for (size_t j = 0; j <= b.length; j++) {
            if (!i || !j) {
                cost[i][j] = (uint8_t)(2 * (i + j));
                continue;
            }
            char x = to_lower(a.start[i - 1]), y = to_lower(b.start[j - 1]);
            int best = MIN(cost[i - 1][j], cost[i][j - 1]) + 2;
            best = MIN(best, cost[i - 1][j - 1] + (x == y ? 0 : 2));
            if (i > 1 && j > 1 && x == to_lower(b.start[j - 2]) && y == to_lower(a.start[i - 2]))
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    return cost[a.length][b.length];
}

void suggestion_offer(Suggestion *suggestion, Text word) {
    Text wanted = suggestion->wanted;
    size_t longer = MAX(word.length, wanted.length), shorter = MIN(word.length, wanted.length);
    size_t allowed = longer < 3 ? 1 : longer < 6 ? 2 : 4;
    if (longer > LONGEST_COMPARED || 2 * (longer - shorter) > allowed)
        return;
    size_t distance = edit_distance(wanted, word);
    if (distance <= allowed && (!suggestion->best.length || distance < suggestion->distance)) {
        suggestion->best = word;
        suggestion->distance = distance;
    }
}

size_t text_count_digits(Text text, size_t from, uint32_t radix) {
    size_t end = from;
    while (end < text.length && digit_value(text.start[end]) < radix)
        end++;
    return end - from;
}
