// Every word of the source is interned once. Nothing is reserved, so a word may be a keyword and
// much else besides, and its position picks the meaning.
#ifndef TRIAS_SYNTAX_WORD_H
#define TRIAS_SYNTAX_WORD_H

#include "base/arena.h"
#include "base/hash.h"
#include "isa/cpu.h"
#include "syntax/dialect.h"
#include "syntax/directive.h"

typedef struct {
    // What the program has made of it. Each belongs to one stage of the assembler; the front end
    // only looks whether there is a macro.
    struct Name *name;
    struct Macro *macro;
    struct Define *define;

    // As a keyword; filled in when first asked for.
    bool knows_operation : 1, knows_register : 1;
    bool is_likely_label : 1; // though it is a directive
    uint8_t directive, reg, page, paged_pair;
    uint8_t suffix; // the prefix that the end of "ld.lil" stands for
    uint16_t mnemonic;

    uint32_t length;
    char text[];
} Word;

// Each module has a table of its own, and one more has the names that link them.
enum { LINK_TABLE = UINT16_MAX };

// Most words of a source are registers and mnemonics of up to three letters, which a small cache
// finds sooner than the table does.
enum { SHORT_WORD_BITS = 8 };

typedef struct {
    uint32_t key; // its bytes and its length
    uint16_t table_number;
    Word *word;
} ShortWord;

typedef struct {
    const WordRules *rules;
    Cpu cpu;
    VECTOR(Word *) extensions; // those that are mnemonics only on some CPUs
    HashTable table;           // the one in hand
    uint16_t table_number;
    VECTOR(HashTable) tables; // that of the links comes first
    HashTable directive_spellings;
    Arena arena;
    Buffer scratch;
    ShortWord short_words[1 << SHORT_WORD_BITS];
} Words;

void words_start(Words *words, const WordRules *rules);
void words_free(Words *words);
// Returns the number of the table that was in hand.
uint16_t words_use_table(Words *words, uint16_t number);
void words_use_cpu(Words *words, Cpu cpu);
// Interns the text as it is, but for letter case where the dialect ignores it.
Word *word_intern(Words *words, Text text);
// word_of, without its cache.
Word *word_of_any_length(Words *words, Text text);
// Like word_of, but NULL for a word that has not been seen.
Word *word_find(Words *words, Text text);
// Like word_intern, but NULL for a text that has not been seen.
Word *word_lookup(const Words *words, Text text);
// Where the case of a macro's name does not count, this word has the macro too.
Word *word_in_lower_case(Words *words, const Word *word);

void offer_macros(const Words *words, Suggestion *suggestion);

// The word from its last dot on; empty if it has none.
Text word_suffix(const Word *word);
// The eZ80's mnemonic in a word such as "ld.lil", whatever the CPU; otherwise 0.
uint16_t suffixed_mnemonic(const Word *word);
void word_find_operation(Words *words, Word *word);
void word_find_register(Word *word);

// Interns a word of the source, without the characters that the dialect ignores.
static inline Word *word_of(Words *words, Text text) {
    if (!text.length || text.length >= sizeof(uint32_t))
        return word_of_any_length(words, text);
    uint32_t key = (uint32_t)(text_pack(text) << 8 | text.length);
    ShortWord *known = &words->short_words[key * 0x9E3779B1U >> (32 - SHORT_WORD_BITS)];
    if (known->key != key || known->table_number != words->table_number)
        *known = (ShortWord){key, words->table_number, word_of_any_length(words, text)};
    return known->word;
}

static inline Text word_text(const Word *word) {
    return (Text){word->text, word->length};
}

// Fills in `mnemonic`, `suffix` and `directive`.
static inline Word *as_operation(Words *words, Word *word) {
    if (!word->knows_operation)
        word_find_operation(words, word);
    return word;
}

static inline bool is_keyword(Words *words, Word *word) {
    as_operation(words, word);
    return word->macro || word->directive || word->mnemonic;
}

// Fills in `reg`, `page` and `paged_pair`. A leading dot is passed over.
static inline Word *as_register(Word *word) {
    if (!word->knows_register)
        word_find_register(word);
    return word;
}

#endif
