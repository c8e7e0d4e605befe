#include "server/sheet.h"

#include "source/decode.h"

// Steps over a line end and the next line's margin, as the file has them.
static Point after_bytes(Point point, Text bytes) {
    for (size_t i = 0; i < bytes.length; i++)
        if (bytes.start[i] != '\n' && bytes.start[i] != '\r')
            point.column++;
        else if (!i || bytes.start[i] == '\r' || bytes.start[i - 1] != '\r')
            point = (Point){point.line + 1, 0};
    return point;
}

static Point first_point(const Sheet *sheet) {
    Text head = sheet->file->head;
    bool has_mark = head.length >= 3 && head.start[0] == '\xEF';
    return (Point){0, (uint32_t)(has_mark ? head.length - 3 + sheet->shows_mark : head.length)};
}

void sheet_find_lines(Sheet *sheet) {
    Buffer end = {0};
    Point start = first_point(sheet);
    for (Text rest = sheet->file->text;;) {
        Text line = take_line(&rest);
        PUSH(sheet->lines, (SheetLine){line, start});
        if (text_end(line) == rest.start)
            break;
        end.length = 0;
        if (sheet->file->decoded.data)
            append_as_saved(&end, text_between(text_end(line), rest.start));
        start = end.length ? after_bytes(start, buffer_text(&end)) : (Point){start.line + 1, 0};
    }
    buffer_free(&end);
}

void sheet_free(Sheet *sheet) {
    json_decref(sheet->uri);
    free(sheet->lines.items);
}

const SheetLine *sheet_line(const Sheet *sheet, uint32_t number) {
    return &sheet->lines.items[MIN(MAX(number, 1), sheet->lines.count) - 1];
}

// The last line that starts at or before both.
static const SheetLine *find_line(const Sheet *sheet, const char *at, uint32_t editor_line) {
    size_t low = 0, high = sheet->lines.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        const SheetLine *line = &sheet->lines.items[middle];
        *(line->text.start <= at && line->start.line <= editor_line ? &low : &high) = middle;
    }
    return &sheet->lines.items[low];
}

uint32_t sheet_line_number(const Sheet *sheet, const char *at) {
    return (uint32_t)(find_line(sheet, at, UINT32_MAX) - sheet->lines.items) + 1;
}

const char *sheet_at(const Sheet *sheet, Point point) {
    const SheetLine *line = find_line(sheet, text_end(sheet->file->text), point.line);
    Text rest = line->text;
    uint32_t wanted = line->start.line < point.line ? UINT32_MAX : point.column;
    for (uint32_t column = line->start.column; column < wanted && rest.length;)
        column += take_columns(&rest);
    return rest.start;
}

Point sheet_point(const Sheet *sheet, const char *at) {
    const SheetLine *line = find_line(sheet, at, UINT32_MAX);
    Point point = line->start;
    Text before = text_between(line->text.start, MIN(at, text_end(line->text)));
    if (!sheet->file->decoded.data)
        return (Point){point.line, (uint32_t)before.length};
    while (before.length)
        point.column += take_columns(&before);
    return point;
}

json_t *sheet_range(const Sheet *sheet, Text part) {
    return json_range(sheet_point(sheet, part.start), sheet_point(sheet, text_end(part)));
}

json_t *sheet_location(const Sheet *sheet, Text part) {
    return json_pack("{sOso}", "uri", sheet->uri, "range", sheet_range(sheet, part));
}
