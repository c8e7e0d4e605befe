// Going to a definition, finding references, and a file's outline.
#include "server/kinds.h"
#include "server/request.h"

static int compare_occurrences(const void *left, const void *right) {
    Spot a = (*(const Occurrence *const *)left)->spot,
         b = (*(const Occurrence *const *)right)->spot;
    int order = strcmp(a.sheet->real_path, b.sheet->real_path);
    return order ? order
                 : ORDER(a.text.start - a.sheet->file->text.start,
                         b.text.start - b.sheet->file->text.start);
}

typedef VECTOR(const Occurrence *) Found;

// Frees what was found.
static json_t *locations_of(Found *found) {
    json_t *locations = json_array();
    SORT(*found, compare_occurrences);
    for (size_t i = 0; i < found->count; i++)
        if (!i || compare_occurrences(&found->items[i - 1], &found->items[i]))
            json_array_append_new(
                locations, sheet_location(found->items[i]->spot.sheet, found->items[i]->spot.text));
    free(found->items);
    return locations;
}

// A word that stands for one symbol leads to that alone, unless its definition is a shared word.
json_t *answer_definition(Request *request) {
    const Index *index = project_index(request->project);
    const Occurrence *asked = occurrence_at(index, request->sheet, request->range.start);
    if (!asked)
        return NULL;
    Found found = {0};
    for (int is_wide = asked->is_shared; is_wide < 2 && !found.count; is_wide++)
        for (size_t i = 0; i < index->occurrences.count; i++) {
            const Occurrence *other = index->occurrences.items[i];
            if (other->is_definition && (is_wide ? is_same_group(other->entity, asked->entity)
                                                 : other->entity == asked->entity))
                PUSH(found, other);
        }
    return locations_of(&found);
}

json_t *answer_references(Request *request) {
    const Index *index = project_index(request->project);
    const Occurrence *asked = occurrence_at(index, request->sheet, request->range.start);
    if (!asked)
        return NULL;
    bool wants_definitions = !json_is_false(
        json_object_get(json_object_get(request->parameters, "context"), "includeDeclaration"));
    Found found = {0};
    for (size_t i = 0; i < index->occurrences.count; i++) {
        const Occurrence *other = index->occurrences.items[i];
        if (is_same_group(other->entity, asked->entity) &&
            (wants_definitions || !other->is_definition))
            PUSH(found, other);
    }
    return locations_of(&found);
}

typedef struct {
    const Entity *entity;
    json_t *symbol;
    size_t parent; // its place among the entries, counted from 1; 0 for none
} OutlineEntry;

typedef struct {
    const Sheet *sheet;
    json_t *top;
    VECTOR(OutlineEntry) entries;
    size_t last_place; // the latest label or module, likewise
} Outliner;

static void extend_entry(const Outliner *outliner, size_t entry, uint32_t last_line) {
    Text last = sheet_line(outliner->sheet, last_line);
    Point end = sheet_point(outliner->sheet, text_end(last)), old;
    for (; entry; entry = outliner->entries.items[entry - 1].parent) {
        json_t *range = json_object_get(outliner->entries.items[entry - 1].symbol, "range");
        if (read_point(json_object_get(range, "end"), &old) && old.line < end.line)
            json_object_set_new(range, "end", json_point(end));
    }
}

// The entry for the entity's owner, if it is `entry` or one around that.
static size_t owning_entry(const Outliner *outliner, size_t entry, const Entity *entity) {
    while (entry && outliner->entries.items[entry - 1].entity != entity->owner)
        entry = outliner->entries.items[entry - 1].parent;
    return entry;
}

// A label reaches to the next label or module, whatever constants stand between.
static void add_entry(Outliner *outliner, const Occurrence *definition) {
    const Sheet *sheet = outliner->sheet;
    const Entity *entity = definition->entity;
    Text name = definition->spot.text;
    uint32_t number = sheet_line_number(sheet, name.start);
    size_t parent = owning_entry(outliner, outliner->entries.count, entity);
    parent = parent ? parent : owning_entry(outliner, outliner->last_place, entity);
    json_t *symbol =
        json_pack("{sosisosos[]}", "name", json_text(name), "kind", kinds_of(entity).in_outline,
                  "range", sheet_range(sheet, sheet_line(sheet, number)), "selectionRange",
                  sheet_range(sheet, name), "children");
    PUSH(outliner->entries, (OutlineEntry){entity, symbol, parent});
    json_array_append_new(
        parent ? json_object_get(outliner->entries.items[parent - 1].symbol, "children")
               : outliner->top,
        symbol);
    extend_entry(outliner, outliner->entries.count, MAX(number, entity->mention->last_line));
    if (entity->mention->kind == NAMES_MODULE || is_label(entity)) {
        extend_entry(outliner, outliner->last_place, number - 1);
        outliner->last_place = outliner->entries.count;
    }
}

json_t *answer_document_symbol(Request *request) {
    const Index *index = project_index(request->project);
    Found found = {0};
    for (size_t i = 0; i < index->occurrences.count; i++) {
        const Occurrence *occurrence = index->occurrences.items[i];
        if (occurrence->spot.sheet == request->sheet && occurrence->is_definition &&
            !is_macros_own(occurrence->entity->mention))
            PUSH(found, occurrence);
    }
    SORT(found, compare_occurrences);
    Outliner outliner = {request->sheet, .top = json_array()};
    for (size_t i = 0; i < found.count; i++)
        add_entry(&outliner, found.items[i]);
    extend_entry(&outliner, outliner.last_place, UINT32_MAX);
    free(outliner.entries.items);
    free(found.items);
    return outliner.top;
}
