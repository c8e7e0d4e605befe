// Searching a sorted array, and a text for its next word.
#ifndef TRIAS_BASE_SEARCH_H
#define TRIAS_BASE_SEARCH_H

#include "base/text.h"

// Sets `index` to the first value below `count` for which `is_before`, an expression that uses it,
// is false; or else to `count`. It must be false for all later values too.
#define BISECT(index, count, is_before)                                                            \
    for (size_t low_ = 0, high_ = (count); (index) = (low_ + high_) / 2, low_ < high_;)            \
    (is_before) ? (low_ = (index) + 1) : (high_ = (index))

// Removes the first word, and the separators before it. Empty if there is none.
static inline Text text_take_word(Text *rest, const char *separators) {
    while (rest->length && is_one_of(rest->start[0], separators))
        *rest = text_from(*rest, 1);
    const char *start = rest->start;
    while (rest->length && !is_one_of(rest->start[0], separators))
        *rest = text_from(*rest, 1);
    return text_between(start, rest->start);
}

#define BLANKS " \t\r\f\v"

#endif
