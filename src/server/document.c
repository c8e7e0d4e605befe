#include "server/document.h"

#include "source/character.h"
#include "source/charset.h"
#include "source/path.h"

static void append_unescaped(Buffer *out, Text text) {
    for (size_t i = 0; i < text.length; i++) {
        char c = text.start[i];
        if (c == '%' && text_count_digits(text, i + 1, 16) >= 2) {
            c = (char)(16 * digit_value(text.start[i + 1]) + digit_value(text.start[i + 2]));
            i += 2;
        }
        buffer_char(out, c);
    }
}

// "file:///c%3A/a" is "c:/a", and "file://host/a" is "//host/a". False for any other scheme.
static bool read_file_uri(Text uri, Buffer *path) {
    if (!text_is(text_split(&uri, ':'), "file"))
        return false;
    Buffer decoded = {0};
    append_unescaped(&decoded, uri);
    Text rest = buffer_text(&decoded);
    rest = text_from(rest, text_matches(rest, "///*")            ? strlen("//")
                           : text_matches(rest, "//localhost/*") ? strlen("//localhost")
                                                                 : 0);
    buffer_append(path, text_from(rest, text_matches(rest, "/[a-zA-Z]:/*")));
    buffer_free(&decoded);
    return path_is_absolute(buffer_text(path));
}

void write_uri(Buffer *out, const char *path) {
    buffer_string(out, path[0] != '/' ? "file:///" : path[1] == '/' ? "file:" : "file://");
    for (; *path; path++)
        if (digit_value(*path) < 36 || is_one_of(*path, "/-._~:"))
            buffer_char(out, *path);
        else
            buffer_printf(out, "%%%02X", (uint8_t)*path);
}

void find_real_path(const char *path, Buffer *real) {
    if (system_real_path(path, real))
        return;
    buffer_string(real, path);
    path_simplify(real);
}

Document *document_open(Text uri, Text text) {
    Document *document = allocate(1, sizeof *document);
    buffer_append(&document->uri, uri);
    buffer_append(&document->text, text);
    document->is_file = read_file_uri(uri, &document->path);
    if (!document->is_file) {
        document->path.length = 0;
        buffer_char(&document->path, '/');
        for (size_t i = 0; i < uri.length; i++)
            buffer_char(&document->path,
                        (char)(is_one_of(uri.start[i], "/\\") ? '_' : uri.start[i]));
    }
    path_simplify(&document->path);
    find_real_path(document->path.data, &document->real_path);
    buffer_terminated(&document->real_path);
    return document;
}

void document_close(Document *document) {
    buffer_free(&document->uri);
    buffer_free(&document->path);
    buffer_free(&document->real_path);
    buffer_free(&document->text);
    free(document);
}

uint32_t take_columns(Text *text) {
    Text character = take_character(text);
    return utf8_take(&character) > UINT16_MAX ? 2 : 1;
}

static bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

// A point past the end of its line is at that end, and likewise for the text.
static size_t offset_of(Text text, Point point) {
    size_t at = 0;
    for (uint32_t line = 0; line < point.line && at < text.length; at++)
        line += text.start[at] == '\n' ||
                (text.start[at] == '\r' && (at + 1 == text.length || text.start[at + 1] != '\n'));
    Text rest = text_from(text, at);
    for (uint32_t column = 0; column < point.column && rest.length && !is_line_end(rest.start[0]);)
        column += take_columns(&rest);
    return text.length - rest.length;
}

bool document_change(Document *document, const json_t *change) {
    const json_t *range = json_object_get(change, "range"), *text = json_object_get(change, "text");
    Point start = {0, 0}, end = {UINT32_MAX, 0};
    if (!json_is_string(text) ||
        (range && !json_is_null(range) && !read_points(range, &start, &end)))
        return false;
    Text old = buffer_text(&document->text);
    size_t from = offset_of(old, start), to = offset_of(old, end);
    Buffer changed = {0};
    buffer_append(&changed, (Text){old.start, from});
    buffer_append(&changed, text_of_json(text));
    buffer_append(&changed, text_from(old, MAX(from, to)));
    buffer_free(&document->text);
    document->text = changed;
    return true;
}

static bool read_count(const json_t *value, uint32_t *count) {
    *count = (uint32_t)MIN(json_integer_value(value), INT32_MAX);
    return json_is_integer(value) && json_integer_value(value) >= 0;
}

bool read_point(const json_t *position, Point *point) {
    return read_count(json_object_get(position, "line"), &point->line) &&
           read_count(json_object_get(position, "character"), &point->column);
}

bool read_points(const json_t *range, Point *start, Point *end) {
    return read_point(json_object_get(range, "start"), start) &&
           read_point(json_object_get(range, "end"), end);
}

json_t *json_point(Point point) {
    return json_pack("{sIsI}", "line", (json_int_t)point.line, "character",
                     (json_int_t)point.column);
}

json_t *json_range(Point start, Point end) {
    return json_pack("{soso}", "start", json_point(start), "end", json_point(end));
}
