#include "syntax/word.h"

#include "isa/code.h"

static inline Word *find(const Words *words, Text text, uint32_t hash) {
    HashSearch search = hash_search(&words->table, hash);
    for (Word *word; (word = hash_next(&search));) {
        PREFETCH(word); // its value lies in another cache line than its text
        if (text_equal(text, word_text(word)) ||
            (words->rules->folds_case && text_is(text, word->text)))
            return word;
    }
    return NULL;
}

static Word *add(Words *words, Text text, uint32_t hash) {
    Word *word = arena_allocate(&words->arena, offsetof(Word, text) + text.length + 1);
    word->length = (uint32_t)text.length;
    memcpy(word->text, text.start, text.length);
    hash_insert(&words->table, word, hash);
    return word;
}

Word *word_intern(Words *words, Text text) {
    uint32_t hash = hash_text(text);
    Word *word = find(words, text, hash);
    return word ? word : add(words, text, hash);
}

static Text significant_part(Words *words, Text text) {
    const WordRules *rules = words->rules;
    if (rules->ignores_dollars && text_contains(text_from(text, 1), '$')) {
        words->scratch.length = 0;
        for (size_t i = 0; i < text.length; i++)
            if (!i || text.start[i] != '$')
                buffer_char(&words->scratch, text.start[i]);
        text = buffer_text(&words->scratch);
    }
    text.length = MIN(text.length, rules->significant_characters);
    return text;
}

Word *word_of_any_length(Words *words, Text text) {
    return word_intern(words,
                       words->rules->significant_characters ? significant_part(words, text) : text);
}

Word *word_lookup(const Words *words, Text text) {
    return find(words, text, hash_text(text));
}

Word *word_find(Words *words, Text text) {
    return word_lookup(words,
                       words->rules->significant_characters ? significant_part(words, text) : text);
}

Word *word_in_lower_case(Words *words, const Word *word) {
    words->scratch.length = 0;
    for (size_t i = 0; i < word->length; i++)
        buffer_char(&words->scratch, to_lower(word->text[i]));
    return word_intern(words, buffer_text(&words->scratch));
}

typedef struct {
    Text text;
    Directive directive;
} DirectiveSpelling;

static Directive directive_named(const Words *words, Text text) {
    HashSearch search = hash_search(&words->directive_spellings, hash_text(text));
    for (const DirectiveSpelling *spelling; (spelling = hash_next(&search));)
        if (text_compare_folded(text, spelling->text) == 0)
            return spelling->directive;
    return DIRECTIVE_NONE;
}

static void add_spelling(Words *words, Text spelling, Directive directive) {
    DirectiveSpelling *entry =
        arena_copy(&words->arena, &(DirectiveSpelling){spelling, directive}, sizeof *entry);
    hash_insert(&words->directive_spellings, entry, hash_text(spelling));
}

void words_start(Words *words, const WordRules *rules) {
    *words = (Words){.rules = rules};
    for (const Alias *alias = rules->aliases; alias && alias->spellings; alias++)
        for (Text rest = text_of(alias->spellings); rest.length;)
            add_spelling(words, text_split(&rest, ' '), alias->directive);
    for (Directive directive = 0; directive < DIRECTIVE_COUNT; directive++)
        for (Text rest = text_of(directives[directive].spellings); rest.length;) {
            Text spelling = text_split(&rest, ' ');
            bool is_known =
                !(directives[directive].traits & IS_FOREIGN) ||
                (rules->own_directives && text_is_among(spelling, rules->own_directives));
            if (is_known && !(rules->aliases && directive_named(words, spelling)))
                add_spelling(words, spelling, directive);
        }
}

static HashTable *table_at(Words *words, uint16_t number) {
    size_t index = (uint16_t)(number + 1);
    while (words->tables.count <= index)
        PUSH(words->tables, (HashTable){0});
    return &words->tables.items[index];
}

uint16_t words_use_table(Words *words, uint16_t number) {
    uint16_t earlier = words->table_number;
    *table_at(words, earlier) = words->table;
    words->table = *table_at(words, number);
    words->table_number = number;
    return earlier;
}

void words_free(Words *words) {
    words_use_table(words, 0);
    FOR_EACH (HashTable, table, words->tables)
        hash_free(table);
    free(words->tables.items);
    free(words->extensions.items);
    hash_free(&words->directive_spellings);
    arena_free(&words->arena);
    buffer_free(&words->scratch);
}

Text word_suffix(const Word *word) {
    const char *dot = strrchr(word->text, '.');
    return text_from(word_text(word), dot ? (size_t)(dot - word->text) : word->length);
}

uint16_t suffixed_mnemonic(const Word *word) {
    Text suffix = word_suffix(word);
    if (!suffix.length || !suffix_named(text_from(suffix, 1), false))
        return 0;
    uint16_t mnemonic = mnemonic_named(text_between(word->text, suffix.start));
    return isa_mnemonics[mnemonic].cpus & EZ80_CPUS ? mnemonic : 0;
}

static void find_extension(const Words *words, Word *word) {
    uint16_t suffixed = BIT(words->cpu) & EZ80_CPUS ? suffixed_mnemonic(word) : 0,
             mnemonic = suffixed ? suffixed : mnemonic_named(word_text(word));
    word->mnemonic = is_recognised_on(isa_mnemonics[mnemonic].cpus, words->cpu) ? mnemonic : 0;
    word->suffix =
        suffixed ? suffix_named(text_from(word_suffix(word), 1), words->cpu == CPU_EZ80_ADL) : 0;
}

void words_use_cpu(Words *words, Cpu cpu) {
    bool is_same = cpu == words->cpu;
    words->cpu = cpu;
    for (size_t i = 0; !is_same && i < words->extensions.count; i++)
        find_extension(words, words->extensions.items[i]);
}

void word_find_operation(Words *words, Word *word) {
    Text text = word_text(word);
    bool has_prefix = text.length > 1 && is_one_of(text.start[0], ".#");
    word->directive = (uint8_t)directive_named(words, text_from(text, has_prefix));
    if (has_prefix && !word->directive)
        word->directive = (uint8_t)directive_named(words, text);
    // Without its dot, "set" is a mnemonic until its operands are counted.
    if (text_is(text, ".set"))
        word->directive = DIRECTIVE_ASSIGN;
    word->is_likely_label =
        text.start[0] == '.' || (directives[word->directive].traits & LIKELY_LABEL &&
                                 !text_is_among(text, unlikely_labels));
    word->mnemonic = mnemonic_named(text);
    if (word->mnemonic ? !is_recognised_on(isa_mnemonics[word->mnemonic].cpus, CPU_NONE)
                       : suffixed_mnemonic(word)) {
        PUSH(words->extensions, word);
        find_extension(words, word);
    }
    word->knows_operation = true;
}

void word_find_register(Word *word) {
    Text text = text_from(word_text(word), word->text[0] == '.');
    Register pair;
    word->reg = (uint8_t)register_named(text);
    word->page = page_of_pair(text, &pair);
    word->paged_pair = (uint8_t)pair;
    word->knows_register = true;
}

void offer_macros(const Words *words, Suggestion *suggestion) {
    size_t slot = 0;
    for (const Word *word; (word = hash_visit(&words->table, &slot));)
        if (word->macro)
            suggestion_offer(suggestion, word_text(word));
}
