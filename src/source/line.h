// A line of source or of an expansion, and a place within it.
#ifndef TRIAS_SOURCE_LINE_H
#define TRIAS_SOURCE_LINE_H

#include "source/decode.h"

typedef struct Line {
    const char *start; // the text is followed by an LF, perhaps after a CR
    const File *file;
    struct Line *parent;   // the line that included or expanded this one
    struct Line *kept;     // the lasting copy, once there is one
    const char *expansion; // the macro or directive that produced it; NULL if read from a file
    uint32_t length, number;
    uint32_t order;    // its position among all the lines of a pass
    bool is_rewritten; // the text is in a buffer that the next line will reuse
} Line;

// How far a line lies beyond one that is kept and differs in nothing else, so that it need not be
// kept itself. All zeros is that line.
typedef struct {
    uint16_t bytes;
    uint8_t lines, length;
} LineDistance;

typedef struct {
    Line *line; // NULL for what concerns no line
    uint32_t column;
} Place;

static inline Text line_text(const Line *line) {
    return (Text){line->start, line->length};
}

static inline Line line_beyond(const Line *kept, LineDistance distance) {
    Line line = *kept;
    if (distance.lines) {
        line.start += distance.bytes;
        line.length = distance.length;
        line.number += distance.lines;
        line.order += distance.lines;
        line.kept = NULL;
    }
    return line;
}

// Where the line's text begins, for a message about the line as a whole.
static inline Place line_place(Line *line) {
    return (Place){line, (uint32_t)(text_trim(line_text(line)).start - line->start)};
}

// The line being read is overwritten by the next. This gives a copy, with its chain of parents,
// that lasts as long as the arena. Only lines that something refers to are ever copied.
Line *line_keep(Line *line, Arena *arena);
// False if the line is too far from the kept one, or of another kind.
bool find_line_distance(const Line *kept, const Line *line, LineDistance *distance);
// The line of a file that an expanded line stems from.
Line *line_outermost_call(Line *line);

#endif
