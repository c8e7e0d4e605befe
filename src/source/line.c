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

Line *line_outermost_call(Line *line) {
    while (line->expansion && line->parent)
        line = line->parent;
    return line;
}
