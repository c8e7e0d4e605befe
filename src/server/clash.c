#include "server/clash.h"

#include "base/search.h"
#include "server/context.h"

static bool holds(const Mention *macro, Spot spot) {
    return macro_holds(macro, spot.sheet->file, sheet_line_number(spot.sheet, spot.text.start));
}

// What has the lines of the macro to which a parameter or a private label belongs. NULL for any
// other name.
static const Mention *home_of(const Index *index, const Occurrence *occurrence) {
    const Mention *own = occurrence->entity->mention;
    if (own->kind == NAMES_PARAMETER)
        return own;
    if (!own->symbol->is_hidden)
        return NULL;
    uint32_t line = sheet_line_number(occurrence->spot.sheet, occurrence->spot.text.start);
    FOR_EACH (const Mention, macro, index->project->program->mentions.list)
        if (macro->kind == NAMES_MACRO && macro->is_definition &&
            macro_holds(macro, occurrence->spot.sheet->file, line))
            return macro;
    return NULL;
}

// The macro is in that sheet.
static bool holds_any(const Mention *macro, const Sheet *sheet, const Spots *spots) {
    uintptr_t start = (uintptr_t)sheet_line(sheet, macro->place.line->number).start;
    size_t first;
    BISECT(first, spots->count, (uintptr_t)spots->items[first].text.start < start);
    return first < spots->count && holds(macro, spots->items[first]);
}

// NULL stands for the outermost scope.
static bool encloses(const Entity *outer, const Entity *inner) {
    while (inner && inner != outer)
        inner = inner->owner;
    return inner == outer;
}

static bool is_marked(const Entity *entity) {
    return leading_marks(entity->mention->word).length > 0;
}

static bool could_meet(const Entity *a, const Entity *b) {
    const Symbol *one = a->mention->symbol, *other = b->mention->symbol;
    if (one->module != other->module && !one->is_exported && !other->is_exported)
        return false;
    if (one->is_local || other->is_local)
        return a->owner == b->owner && one->is_local == other->is_local;
    return encloses(a->owner, b->owner) || encloses(b->owner, a->owner);
}

Spot find_clash(const Index *index, const Occurrence *renamed, const Spots *spots, Text name) {
    const Entity *entity = renamed->entity;
    const Mention *home = home_of(index, renamed);
    for (size_t i = 0; i < index->occurrences.count; i++) {
        const Occurrence *other = index->occurrences.items[i];
        if (!is_same_word(index->project, without_marks(other->spot.text), name) ||
            is_same_group(other->entity, entity) || is_marked(entity) != is_marked(other->entity))
            continue;
        const Mention *other_home = home_of(index, other);
        if (other_home ? holds_any(other_home, other->spot.sheet, spots)
            : home     ? holds(home, other->spot)
                       : could_meet(entity, other->entity))
            return other->spot;
    }
    FOR_EACH (const Spot, word, index->unknown)
        if (is_same_word(index->project, word->text, name) && !is_marked(entity) &&
            (!home || holds(home, *word)))
            return *word;
    return (Spot){0};
}

// The dot before a member is no part of the unknown word.
static bool is_written_as_local(const Project *project, Spot word) {
    return (word.text.start > word.sheet->file->text.start && word.text.start[-1] == '.') ||
           is_local_word(project, word.text);
}

// A local label that is unknown in its own scope is not that of another.
Spot find_unknown_namesake(const Index *index, const Entity *entity) {
    const Mention *mention = entity->mention;
    FOR_EACH (const Spot, word, index->unknown)
        if (!is_macros_own(mention) && is_same_word(index->project, word->text, entity->own_name) &&
            is_written_as_local(index->project, *word) == mention->symbol->is_local)
            return *word;
    return (Spot){0};
}
