#include "source/line.h"

Line *line_keep(Line *line, Arena *arena) {
    if (!line || line->kept)
        return line ? line->kept : NULL;
    Line *copy = NEW(arena, Line);
    *copy = *line;
    if (line->is_rewritten)
        copy->start = arena_copy(arena, line->start, line->length + 1);
    copy->parent = line_keep(line->parent, arena);
    copy->kept = line->kept = copy;
    return copy;
}

bool find_line_distance(const Line *kept, const Line *line, LineDistance *distance) {
    uint32_t lines = line->order - kept->order;
    uintptr_t bytes = (uintptr_t)line->start - (uintptr_t)kept->start;
    bool is_alike =
        !line->is_rewritten && !kept->is_rewritten && line->file == kept->file &&
        line->expansion == kept->expansion &&
        (line->parent ? kept->parent && kept->parent == line->parent->kept : !kept->parent);
    if (!is_alike || line->number - kept->number != lines || lines > UINT8_MAX ||
        bytes > UINT16_MAX || line->length > UINT8_MAX)
        return false;
    *distance = (LineDistance){(uint16_t)bytes, (uint8_t)lines, (uint8_t)line->length};
    return true;
}

Line *line_outermost_call(Line *line) {
    while (line->expansion && line->parent)
        line = line->parent;
    return line;
}
