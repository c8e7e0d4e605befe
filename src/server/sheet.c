#include "server/sheet.h"

#include "base/search.h"
#include "source/decode.h"
#include "syntax/bounds.h"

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
    size_t mark = has_byte_order_mark(head) ? strlen(BYTE_ORDER_MARK) : 0;
    return (Point){0, (uint32_t)(head.length - mark + (mark && sheet->shows_mark))};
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

void sheet_blank_comments(Sheet *sheet, const Language *language) {
    if (!language->lines->c_comments && !language->lines->brace_comments)
        return;
    const char *copied = sheet->file->text.start;
    uint32_t depth = 0;
    FOR_EACH (const SheetLine, line, sheet->lines) {
        buffer_append(&sheet->code, text_between(copied, line->text.start));
        blank_comments(language, line->text, &depth, &sheet->code);
        copied = text_end(line->text);
    }
    buffer_char(&sheet->code, '\n');
}

void sheet_free(Sheet *sheet) {
    buffer_free(&sheet->code);
    json_decref(sheet->uri);
    free(sheet->lines.items);
}

Text sheet_line(const Sheet *sheet, uint32_t number) {
    return sheet->lines.items[MIN(MAX(number, 1), sheet->lines.count) - 1].text;
}

// The last line that starts at or before both.
static const SheetLine *find_line(const Sheet *sheet, const char *at, uint32_t editor_line) {
    const SheetLine *lines = sheet->lines.items;
    size_t after;
    BISECT(after, sheet->lines.count,
           lines[after].text.start <= at && lines[after].start.line <= editor_line);
    return &lines[MAX(after, 1) - 1];
}

uint32_t sheet_line_number(const Sheet *sheet, const char *at) {
    return (uint32_t)(find_line(sheet, at, UINT32_MAX) - sheet->lines.items) + 1;
}

Text sheet_line_around(const Sheet *sheet, const char *at) {
    return find_line(sheet, at, UINT32_MAX)->text;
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
