#include "asm/value/mention.h"

#include "syntax/bounds.h"

static Mentions *mentions_of(const Scopes *scopes) {
    return &scopes->reader->program->mentions;
}

// As the line has it, for a dialect may ignore its case, its dollars or its end.
static Text spelling_at(Words *words, Place place, Text word) {
    if (place.column >= place.line->length)
        return word;
    Text written = word_at(place.line->start + place.column);
    const Word *found = written.length ? word_find(words, written) : NULL;
    return found && word_text(found).start == word.start ? written : word;
}

static void add_mention(Scopes *scopes, Mention mention) {
    if (!keeps_mentions(scopes) || !mention.place.line)
        return;
    Pass *pass = scopes->pass;
    mention.place.line = line_keep(mention.place.line, &pass->diagnostics.arena);
    mention.word = arena_text(&pass->arena, spelling_at(pass->words, mention.place, mention.word));
    PUSH(mentions_of(scopes)->list, mention);
}

void mention_use(Scopes *scopes, NameKind kind, const Name *name, Text word, Place place) {
    add_mention(scopes, (Mention){place, word, &name->symbol, .kind = (uint8_t)kind});
}

void mention_definition(Scopes *scopes, NameKind kind, const Name *name, Text word, Place place) {
    add_mention(scopes, (Mention){place, word, &name->symbol, .kind = (uint8_t)kind,
                                  .is_definition = true});
}

void mention_define(Scopes *scopes, Word *word) {
    if (word && keeps_mentions(scopes))
        mention_definition(scopes, NAMES_DEFINE, name_of(scopes->names, word), word_text(word),
                           place_at(scopes->pass, scopes->pass->scanner.statement.end));
}

void extend_definition(Scopes *scopes) {
    if (keeps_mentions(scopes))
        LAST(mentions_of(scopes)->list).last_line = scopes->pass->line->number;
}

void mark_scope(Scopes *scopes) {
    if (keeps_mentions(scopes))
        PUSH(mentions_of(scopes)->scopes,
             (ScopeMark){scopes->reader->line_order,
                         scopes->modules.count ? &LAST(scopes->modules)->symbol : NULL,
                         scopes->label ? &scopes->label->symbol : NULL});
}

// A name that nothing defines is taken in its outermost scope, so that all its uses agree.
static const Name *meaning_of(const Scopes *scopes, const Name *name) {
    while (name->outer && !is_defined(scopes->names, name))
        name = name->outer;
    return name;
}

void resolve_mentions(Scopes *scopes) {
    FOR_EACH (Mention, mention, mentions_of(scopes)->list) {
        if (mention->kind != NAMES_SYMBOL)
            continue;
        const Name *name = meaning_of(scopes, (const Name *)mention->symbol);
        mention->symbol = &name->symbol;
        mention->has_value = is_defined(scopes->names, name) && name->state == VALUE_KNOWN;
        Text word = mention->word;
        const char *local = take_local_name(&scopes->pass->diagnostics, &word);
        if (local && !word.length)
            mention->word = text_of(local);
    }
}
