#include "server/index.h"

#include "server/guess.h"
#include "syntax/bounds.h"

Text leading_marks(Text name) {
    size_t length = 0;
    while (length + 1 < name.length && is_one_of(name.start[length], ".@"))
        length++;
    return (Text){name.start, length};
}

// A module and a label of one name own the same names, so they count as one.
static NameKind family_of(NameKind kind) {
    return kind == NAMES_MODULE ? NAMES_SYMBOL : kind;
}

Entity *entity_named(const Index *index, NameKind kind, uint16_t module, Text name) {
    HashSearch search = hash_search(&index->by_name, hash_text(name));
    Entity *public = NULL;
    for (Entity *entity; (entity = hash_next(&search));) {
        const Symbol *symbol = entity->mention->symbol;
        if (family_of(entity->mention->kind) != family_of(kind) ||
            !is_same_word(index->project, text_of(symbol->text), name))
            continue;
        if (symbol->module == module)
            return entity;
        public = symbol->is_exported ? entity : public;
    }
    return public;
}

static Entity *new_entity(Index *index, const Mention *mention) {
    Entity *entity = NEW(&index->project->arena, Entity);
    *entity = (Entity){mention, .own_name = without_marks(mention->word), .partner = entity};
    PUSH(index->entities, entity);
    return entity;
}

static Entity *entity_of(Index *index, const Mention *mention) {
    Text name = text_of(mention->symbol->text);
    Entity *entity = entity_named(index, mention->kind, mention->symbol->module, name);
    if (!entity || entity->mention->symbol != mention->symbol) {
        entity = new_entity(index, mention);
        hash_insert(&index->by_name, entity, hash_text(name));
    } else if (mention->is_definition && !entity->mention->is_definition) {
        entity->mention = mention;
        entity->own_name = entity->owner ? entity->own_name : without_marks(mention->word);
    }
    return entity;
}

// A dot that only stands in a name, as in CP/M's "rd.sec", parts nothing.
static void find_owner(const Index *index, Entity *entity) {
    const Symbol *symbol = entity->mention->symbol;
    Text name = text_of(symbol->text);
    for (size_t length = name.length; length-- > 1 && !entity->owner && !symbol->is_hidden;) {
        Entity *owner =
            name.start[length] == '.'
                ? entity_named(index, NAMES_SYMBOL, symbol->module, (Text){name.start, length})
                : NULL;
        if (owner && (symbol->is_local || owner->mention->kind == NAMES_MODULE ||
                      !entity->mention->is_definition)) {
            entity->owner = owner;
            entity->own_name = text_from(name, length + 1);
        }
    }
}

Entity *add_entity(Index *index, const Mention *definition) {
    Entity *entity = entity_of(index, definition);
    find_owner(index, entity);
    return entity;
}

static Entity *group_of(const Entity *entity) {
    while (entity->partner != entity)
        entity = entity->partner;
    return entity->partner;
}

bool is_same_group(const Entity *a, const Entity *b) {
    return group_of(a) == group_of(b);
}

// The older group takes in the newer, which keeps the ways short.
static void join(Entity *older, Entity *newer) {
    older->partner = group_of(older);
    newer->partner = group_of(newer)->partner = older->partner;
}

static uint32_t hash_start(const char *start) {
    return hash_mix(0, (uintptr_t)start);
}

Occurrence *occurrence_starting(const Index *index, const char *start) {
    HashSearch search = hash_search(&index->by_spot, hash_start(start));
    Occurrence *occurrence;
    while ((occurrence = hash_next(&search)) && occurrence->spot.text.start != start)
        continue;
    return occurrence;
}

const Occurrence *occurrence_at(const Index *index, const Sheet *sheet, const char *at) {
    const char *first = sheet_line_around(sheet, at).start, *start = at;
    const Occurrence *occurrence;
    while (!(occurrence = occurrence_starting(index, start)) && start > first)
        start--;
    return occurrence && at <= text_end(occurrence->spot.text) ? occurrence : NULL;
}

static void add_occurrence(Index *index, Spot spot, Entity *entity, bool is_definition) {
    Occurrence *occurrence = occurrence_starting(index, spot.text.start);
    if (!occurrence) {
        occurrence = NEW(&index->project->arena, Occurrence);
        *occurrence = (Occurrence){.spot = spot, .entity = entity};
        PUSH(index->occurrences, occurrence);
        hash_insert(&index->by_spot, occurrence, hash_start(spot.text.start));
    }
    occurrence->is_definition |= is_definition;
    occurrence->is_shared |= occurrence->entity != entity;
    join(occurrence->entity, entity);
}

void add_occurrences(Index *index, Spot word, Entity *entity, bool is_definition) {
    for (; entity->owner; entity = entity->owner, is_definition = false) {
        size_t length = entity->own_name.length;
        if (without_marks(word.text).length <= length + 1)
            break;
        Text own = text_from(word.text, word.text.length - length);
        if (own.start[-1] != '.' || !is_same_word(index->project, own, entity->own_name))
            break;
        add_occurrence(index, (Spot){word.sheet, own}, entity, is_definition);
        word.text.length -= length + 1;
    }
    add_occurrence(index, word, entity, is_definition);
}

// The assembler never sees a parameter in a body, only its argument.
static void add_parameter(Index *index, const Mention *mention) {
    Spot declared = find_in_line(index->project, mention->place, mention->word);
    if (!declared.sheet || occurrence_starting(index, declared.text.start))
        return;
    Entity *entity = new_entity(index, mention);
    add_occurrence(index, declared, entity, true);
    const char *end = text_end(sheet_line(declared.sheet, mention->last_line));
    for (Text word = declared.text;
         (word = next_word(index->project, declared.sheet, text_end(word), end)).length;)
        if (is_same_word(index->project, word, mention->word))
            add_occurrence(index, (Spot){declared.sheet, word}, entity, false);
}

static bool is_parameter(const Index *index, Spot spot) {
    const Occurrence *occurrence = occurrence_starting(index, spot.text.start);
    return occurrence && occurrence->entity->mention->kind == NAMES_PARAMETER;
}

// A word that was put together from parts is nowhere.
static void place_mention(Index *index, const Mention *mention, Entity *entity) {
    for (Place place = mention->place; place.line; place = calling_place(place)) {
        Spot spot = find_in_line(index->project, place, mention->word);
        if (spot.sheet && !is_parameter(index, spot)) {
            add_occurrences(index, spot, entity, mention->is_definition);
            return;
        }
    }
}

Index *project_index(Project *project) {
    if (project->index)
        return project->index;
    Index *index = project->index = NEW(&project->arena, Index);
    index->project = project;
    const Mention *mentions = project->program->mentions.list.items;
    size_t count = project->program->mentions.list.count;
    Entity **meanings = allocate(count, sizeof(Entity *));
    for (size_t i = 0; i < count; i++)
        meanings[i] = mentions[i].kind == NAMES_PARAMETER ? NULL : entity_of(index, &mentions[i]);
    for (size_t i = 0; i < index->entities.count; i++)
        find_owner(index, index->entities.items[i]);
    for (size_t i = 0; i < count; i++)
        if (!meanings[i])
            add_parameter(index, &mentions[i]);
    for (size_t i = 0; i < count; i++)
        if (meanings[i])
            place_mention(index, &mentions[i], meanings[i]);
    free(meanings);
    guess_other_names(index);
    return index;
}

void index_free(Index *index) {
    if (!index)
        return;
    free(index->entities.items);
    free(index->occurrences.items);
    free(index->unknown.items);
    hash_free(&index->by_name);
    hash_free(&index->by_spot);
    buffer_free(&index->scratch);
}
