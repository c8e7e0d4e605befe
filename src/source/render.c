#include "source/render.h"

#include "source/charset.h"

enum { CONTEXT = 120, CHAIN_ENDS = 4 };

typedef struct {
    Buffer *out;
    bool in_color;
    const Diagnostics *diagnostics;
} Renderer;

static const char bold[] = "1", red[] = "1;31", magenta[] = "1;35", cyan[] = "1;36",
                  green[] = "1;32", plain[] = "0";

static void set_style(const Renderer *renderer, const char *style) {
    if (renderer->in_color)
        buffer_printf(renderer->out, "\033[%sm", style);
}

static bool is_wide(uint32_t c) {
    return (c >= 0x2E80 && c <= 0xD7A3) || (c >= 0xF900 && c <= 0xFAFF) ||
           (c >= 0xFF01 && c <= 0xFF60);
}

// Moves one character from `text` to `out`, and returns its width on a terminal.
static size_t render_character(Buffer *out, Text *text) {
    Buffer read = {0};
    append_as_read(&read, take_character(text));
    uint32_t c;
    size_t start = out->length;
    bool is_safe = utf8_decode(buffer_text(&read), &c) && !is_control(c);
    if (is_safe)
        buffer_append(out, buffer_text(&read));
    else
        buffer_printf(out, "<%02X>", c);
    buffer_free(&read);
    return is_safe ? 1U + is_wide(c) : out->length - start;
}

// Whether it is all tabs and printable ASCII. A listing asks this of every line, so it takes eight
// bytes at a time, and each test leaves its answer in the top bit of each byte.
static bool is_plain(Text text) {
    const uint64_t ones = 0x0101010101010101U, tops = 0x80 * ones;
    uint64_t chunk = ' ' * ones, has_other = 0;
    if (text.length < sizeof chunk)
        memcpy(&chunk, text.start, text.length);
    for (size_t i = 0; i < text.length; i += sizeof chunk) {
        if (text.length >= sizeof chunk)
            memcpy(&chunk, text.start + MIN(i, text.length - sizeof chunk), sizeof chunk);
        uint64_t is_printable = chunk + (0x80 - ' ') * ones,
                 is_not_tab = (chunk ^ '\t' * ones) + 0x7F * ones;
        has_other |= chunk | (chunk + ones) | (~is_printable & is_not_tab);
    }
    return !(has_other & tops);
}

void render_safely(Buffer *out, Text text) {
    if (is_plain(text))
        buffer_append(out, text);
    else
        while (text.length)
            render_character(out, &text);
}

// Takes the "#198" that tells apart the private labels of one name, unless the line itself has it.
static bool take_instance_number(Text *text, const Line *line) {
    size_t length = 1 + text_count_digits(*text, 1, 10);
    if (!line || text->start[0] != '#' || length == 1 || length == text->length ||
        !is_one_of(text->start[length], "'."))
        return false;
    for (size_t i = 0; i + length <= line->length; i++)
        if (memcmp(line->start + i, text->start, length) == 0)
            return false;
    *text = text_from(*text, length);
    return true;
}

// Shows a message about the line, or a part of it, with each name as the source wrote it. `indent`,
// if there is one, gets blanks of the same width.
static void render_as_written(const Renderer *renderer, Text text, const Line *line,
                              Buffer *indent) {
    while (text.length) {
        char filler = text.start[0] == '\t' ? '\t' : ' ';
        const char *name = take_local_name(renderer->diagnostics, &text);
        size_t width = name ? strlen(name) : 0;
        if (name)
            buffer_string(renderer->out, name);
        else if (!take_instance_number(&text, line))
            width = render_character(renderer->out, &text);
        if (indent)
            buffer_repeat(indent, filler, width);
    }
}

void render_message(Buffer *out, const Diagnostics *diagnostics, const char *text,
                    const Line *line) {
    render_as_written(&(Renderer){out, false, diagnostics}, text_of(text), line, NULL);
}

static void render_excerpt(const Renderer *renderer, Place place) {
    Buffer *out = renderer->out, indent = {0};
    Text line = line_text(place.line);
    size_t column = MIN(place.column, line.length);
    size_t from = column > CONTEXT ? column - CONTEXT : 0, to = MIN(line.length, column + CONTEXT);
    buffer_printf(out, "%5u | %s", place.line->number, from ? "..." : "");
    buffer_repeat(&indent, ' ', from ? 3 : 0);
    render_as_written(renderer, (Text){line.start + from, column - from}, NULL, &indent);
    render_as_written(renderer, (Text){line.start + column, to - column}, NULL, NULL);
    buffer_printf(out, "%s\n      | %s", to < line.length ? "..." : "", buffer_terminated(&indent));
    set_style(renderer, green);
    buffer_char(out, '^');
    set_style(renderer, plain);
    buffer_char(out, '\n');
    buffer_free(&indent);
}

static void render_heading(const Renderer *renderer, Place place, const char *kind,
                           const char *style) {
    set_style(renderer, bold);
    render_safely(renderer->out, text_of(place.line ? place.line->file->path : "trias"));
    if (place.line)
        buffer_printf(
            renderer->out, ":%u:%zu", place.line->number,
            length_as_saved((Text){place.line->start, MIN(place.column, place.line->length)}) + 1);
    buffer_string(renderer->out, ": ");
    set_style(renderer, style);
    buffer_printf(renderer->out, "%s: ", kind);
    set_style(renderer, plain);
}

static void render_caller(const Renderer *renderer, const Line *line) {
    Place place = line_place(line->parent);
    render_heading(renderer, place, "note", cyan);
    if (line->expansion)
        buffer_printf(renderer->out, "in the expansion of '%.200s'\n", line->expansion);
    else
        buffer_string(renderer->out, "in the file included here\n");
    render_excerpt(renderer, place);
}

// A long chain is runaway recursion, whose two ends say it all.
static void render_chain(const Renderer *renderer, const Line *line) {
    size_t length = 0;
    for (const Line *link = line; link->parent; link = link->parent)
        length++;
    for (size_t i = 0; i < length; i++, line = line->parent)
        if (i < CHAIN_ENDS || i + CHAIN_ENDS >= length || length == 2 * CHAIN_ENDS + 1) {
            render_caller(renderer, line);
        } else if (i == CHAIN_ENDS) {
            render_heading(renderer, (Place){line->parent, 0}, "note", cyan);
            buffer_printf(renderer->out, "%zu more levels are not shown\n",
                          length - (size_t)2 * CHAIN_ENDS);
        }
}

static void render_diagnostic(const Renderer *renderer, const Diagnostic *diagnostic) {
    Buffer *out = renderer->out;
    bool is_error = diagnostic->is_error;
    render_heading(renderer, diagnostic->place, is_error ? "error" : "warning",
                   is_error ? red : magenta);
    render_as_written(renderer, text_of(diagnostic->text), diagnostic->place.line, NULL);
    if (diagnostic->warning != WARNING_COUNT)
        buffer_printf(out, " [-W%s]", warning_name(diagnostic->warning));
    buffer_char(out, '\n');
    if (diagnostic->place.line) {
        render_excerpt(renderer, diagnostic->place);
        render_chain(renderer, diagnostic->place.line);
    }
    for (const Note *note = diagnostic->notes; note; note = note->next) {
        render_heading(renderer, note->place.line ? note->place : diagnostic->place, "note", cyan);
        render_as_written(renderer, text_of(note->text), diagnostic->place.line, NULL);
        buffer_char(out, '\n');
        if (note->place.line)
            render_excerpt(renderer, note->place);
    }
}

static void render_limit(const Renderer *renderer, int limit, const char *what) {
    render_heading(renderer, (Place){0}, "note", cyan);
    buffer_printf(renderer->out, "only the first %d %s are shown\n", limit, what);
}

void render_diagnostics(Buffer *out, Diagnostics *diagnostics, bool in_color) {
    Renderer renderer = {out, in_color, diagnostics};
    size_t errors = 0, warnings = 0;
    diagnostics_sort(diagnostics);
    for (size_t i = 0; i < diagnostics->list.count && errors <= ERROR_LIMIT; i++) {
        const Diagnostic *diagnostic = diagnostics->list.items[i];
        if (diagnostic->is_error ? ++errors <= ERROR_LIMIT : ++warnings <= WARNING_LIMIT)
            render_diagnostic(&renderer, diagnostic);
    }
    if (warnings > WARNING_LIMIT)
        render_limit(&renderer, WARNING_LIMIT, "warnings");
    if (errors > ERROR_LIMIT)
        render_limit(&renderer, ERROR_LIMIT, "errors");
}
