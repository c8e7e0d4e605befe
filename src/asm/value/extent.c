#include "asm/value/extent.h"

#include "asm/value/scope.h"

void define_size(Definitions *definitions, const Name *name, int64_t size) {
    Name *constant =
        definitions->names->measures_labels ? size_name(definitions->scopes, name) : NULL;
    if (constant && !is_defined(definitions->names, constant))
        define_number(definitions, constant, SYMBOL_CONSTANT, size);
}

static void close_from(Extents *extents, size_t level) {
    for (; extents->open.count && LAST(extents->open).level >= level; extents->open.count--)
        define_size(extents->definitions, LAST(extents->open).label,
                    extents->reach - LAST(extents->open).start);
}

// Each file and macro has two levels: one for ordinary labels, and one for local ones.
static size_t level_of(const Reader *reader) {
    size_t level = 0;
    for (const Frame *frame = reader->frame; frame->outer; frame = frame->outer)
        level += frame->kind == FRAME_FILE || frame->kind == FRAME_MACRO ? 2 : 0;
    return level;
}

void extents_before_statement(Extents *extents, uint32_t column) {
    const Definitions *definitions = extents->definitions;
    const char *start = definitions->pass->line->start + column;
    extents->level = level_of(definitions->scopes->reader);
    extents->address = definitions->position->address;
    extents->emitted = definitions->program->image.bytes.length;
    extents->label_count = definitions->label_count;
    extents->is_skipped = definitions->scopes->reader->is_skipping;
    bool is_marked = column && start[-1] == ':' && *start == ':' && !extents->is_skipped;
    close_from(extents, extents->level + (is_marked ? 0 : 2));
    definitions->pass->scanner.statement.directive = DIRECTIVE_NONE; // an empty one is not parsed
}

static void note_label(Extents *extents, const Name *label) {
    if (is_digit(label->symbol.text[0]))
        return;
    size_t level = extents->level + label->symbol.is_local;
    if (label->symbol.kind == SYMBOL_LABEL || extents->definitions->scopes->rules->equ_opens_scope)
        close_from(extents, level);
    if (label->symbol.kind == SYMBOL_LABEL)
        PUSH(extents->open, (Extent){label, extents->reach, level});
}

void extents_after_statement(Extents *extents) {
    const Definitions *definitions = extents->definitions;
    int64_t moved = definitions->position->address - extents->address;
    if (definitions->label_count != extents->label_count)
        note_label(extents, definitions->last_label);
    switch (extents->is_skipped ? DIRECTIVE_NONE : definitions->pass->scanner.statement.directive) {
    case DIRECTIVE_ORG:
    case DIRECTIVE_PART_ORIGIN:
    case DIRECTIVE_MODULE:
    case DIRECTIVE_BANK:
    case DIRECTIVE_SECTION:
    case DIRECTIVE_SEGMENT:
    case DIRECTIVE_AREA:
    case DIRECTIVE_COMMON:
    case DIRECTIVE_ABSOLUTE:
    case DIRECTIVE_VIRTUAL:
    case DIRECTIVE_END_VIRTUAL: close_from(extents, 0); break;
    case DIRECTIVE_MAP_PAGES: close_from(extents, moved ? 0 : SIZE_MAX); break;
    case DIRECTIVE_END_MODULE: close_from(extents, extents->level); break;
    case DIRECTIVE_PHASE:
    case DIRECTIVE_DEPHASE:
    case DIRECTIVE_FOREIGN_PHASE:
    case DIRECTIVE_FOREIGN_DEPHASE:
    case DIRECTIVE_NEXT_PHASE:
    case DIRECTIVE_NO_PHASE: break;
    default: // the address goes back where a slot runs on into its next page
        extents->reach +=
            moved >= 0 ? moved
                       : (int64_t)(definitions->program->image.bytes.length - extents->emitted);
    }
}

void extents_finish(Extents *extents) {
    close_from(extents, 0);
    free(extents->open.items);
}
