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
