#include "syntax/name.h"

#include "isa/code.h"

static inline Name *find(const Names *names, Text text, uint32_t hash) {
    HashSearch search = hash_search(&names->table, hash);
    for (Name *name; (name = hash_next(&search));) {
        PREFETCH(name); // its value lies in another cache line than its text
        if (text_equal(text, name_text(name)) ||
            (names->dialect->folds_case && text_is(text, name->text)))
            return name;
    }
    return NULL;
}

static Name *add(Names *names, Text text, uint32_t hash) {
    Name *name = arena_allocate(&names->arena, offsetof(Name, text) + text.length + 1);
    name->length = (uint32_t)text.length;
    memcpy(name->text, text.start, text.length);
    hash_insert(&names->table, name, hash);
    return name;
}

Name *name_intern(Names *names, Text text) {
    uint32_t hash = hash_text(text);
    Name *name = find(names, text, hash);
    return name ? name : add(names, text, hash);
}

static Text significant_part(Names *names, Text word) {
    const Dialect *dialect = names->dialect;
    if (dialect->ignores_dollars && text_contains(text_from(word, 1), '$')) {
        names->scratch.length = 0;
        for (size_t i = 0; i < word.length; i++)
            if (!i || word.start[i] != '$')
                buffer_char(&names->scratch, word.start[i]);
        word = buffer_text(&names->scratch);
    }
    word.length = MIN(word.length, dialect->significant_characters);
    return word;
}

Name *name_of_word(Names *names, Text word) {
    return name_intern(names, names->dialect->significant_characters ? significant_part(names, word)
                                                                     : word);
}

Name *name_lookup(const Names *names, Text text) {
    return find(names, text, hash_text(text));
}

Name *name_find(Names *names, Text word) {
    return name_lookup(names, names->dialect->significant_characters ? significant_part(names, word)
                                                                     : word);
}

typedef struct {
    Text text;
    Directive directive;
} DirectiveSpelling;

void names_start(Names *names, const Dialect *dialect) {
    *names = (Names){.dialect = dialect};
    for (Directive directive = 0; directive < DIRECTIVE_COUNT; directive++)
        for (Text rest = text_of(directives[directive].spellings); rest.length;) {
            Text spelling = text_split(&rest, ' ');
            if (directives[directive].traits & IS_FOREIGN &&
                !(dialect->own_directives && text_is_among(spelling, dialect->own_directives)))
                continue;
            DirectiveSpelling *entry =
                arena_copy(&names->arena, &(DirectiveSpelling){spelling, directive}, sizeof *entry);
            hash_insert(&names->directive_spellings, entry, hash_text(spelling));
        }
}

void names_free(Names *names) {
    hash_free(&names->table);
    hash_free(&names->directive_spellings);
    arena_free(&names->arena);
    buffer_free(&names->scratch);
}

static Directive directive_named(const Names *names, Text word) {
    HashSearch search = hash_search(&names->directive_spellings, hash_text(word));
    for (const DirectiveSpelling *spelling; (spelling = hash_next(&search));)
        if (text_compare_folded(word, spelling->text) == 0)
            return spelling->directive;
    return DIRECTIVE_NONE;
}

void name_find_operation(Names *names, Name *name) {
    Text word = name_text(name);
    bool has_prefix = word.length > 1 && is_one_of(word.start[0], ".#");
    name->directive = (uint8_t)directive_named(names, text_from(word, has_prefix));
    // Without its dot, "set" is a mnemonic until its operands are counted.
    if (text_is(word, ".set"))
        name->directive = DIRECTIVE_ASSIGN;
    name->is_likely_label =
        word.start[0] == '.' || (directives[name->directive].traits & LIKELY_LABEL &&
                                 !text_is_among(word, unlikely_labels));
    name->mnemonic = mnemonic_named(word);
    name->knows_operation = true;
}

void name_find_register(Name *name) {
    Text word = text_from(name_text(name), name->text[0] == '.');
    Register pair;
    name->reg = (uint8_t)register_named(word);
    name->page = page_of_pair(word, &pair);
    name->paged_pair = (uint8_t)pair;
    name->knows_register = true;
}
