#include "asm/read/lookahead.h"

#include "syntax/bounds.h"

enum { NAMES_THAT_FIT_THE_CACHE = 1 << 14, CACHE_LINE = 64 };

// A word's name lies just after it.
static void fetch_words(const Lookahead *lookahead, const HashTable *table) {
    for (size_t i = 0; i < lookahead->count; i++) {
        HashSearch search = hash_search(table, lookahead->hashes[i]);
        const char *word = hash_next(&search);
        for (size_t line = 0; word && line < 3; line++)
            PREFETCH(word + line * CACHE_LINE);
    }
}

static void fetch_slots(Lookahead *lookahead, const HashTable *table, const char *at) {
    while (*at != '\n' && *at != ';' && lookahead->count < COUNT_OF(lookahead->hashes)) {
        Text word = word_at(at);
        if (word.length >= sizeof(uint32_t) && !is_digit(*at))
            hash_expect(table, lookahead->hashes[lookahead->count++] = hash_text(word));
        at += MAX(word.length, 1);
    }
}

void look_ahead(Lookahead *lookahead, const Words *words, Text rest) {
    if (words->table.count <= NAMES_THAT_FIT_THE_CACHE)
        return;
    fetch_words(lookahead, &words->table);
    lookahead->count = 0;
    text_split(&rest, '\n');
    if (rest.length)
        fetch_slots(lookahead, &words->table, rest.start);
}
