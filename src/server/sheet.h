// A file of a program as the editor sees it. The assembler's text differs from the editor's in its
// encoding, in what ends a line, and in margins such as line numbers; a sheet converts places.
#ifndef TRIAS_SERVER_SHEET_H
#define TRIAS_SERVER_SHEET_H

#include "server/document.h"
#include "source/file.h"
#include "syntax/scanner.h"

typedef struct {
    Text text;
    Point start;
} SheetLine;

typedef struct {
    const File *file;
    const char *real_path;
    json_t *uri;
    bool shows_mark;         // a byte-order mark is a part of the editor's text
    VECTOR(SheetLine) lines; // never empty
    Buffer code; // the text with its //, /* */ and { } comments blanked, if the dialect has those
} Sheet;

// The file must have been decoded.
void sheet_find_lines(Sheet *sheet);
void sheet_blank_comments(Sheet *sheet, const Language *language);
void sheet_free(Sheet *sheet);

// By the assembler's number. Past the end, the last.
Text sheet_line(const Sheet *sheet, uint32_t number);
// The assembler's number for the line that holds a part of the text.
uint32_t sheet_line_number(const Sheet *sheet, const char *at);
Text sheet_line_around(const Sheet *sheet, const char *at);

// The same part of the text, with no comments but those after a semicolon.
static inline Text sheet_code(const Sheet *sheet, Text part) {
    return sheet->code.length
               ? (Text){sheet->code.data + (part.start - sheet->file->text.start), part.length}
               : part;
}

// Whether the last thing in the part, blanks aside, is one of the other comments.
static inline bool ends_in_comment(const Sheet *sheet, Text part) {
    part = text_trim(part);
    return part.length && text_end(sheet_code(sheet, part))[-1] != text_end(part)[-1];
}

const char *sheet_at(const Sheet *sheet, Point point);
Point sheet_point(const Sheet *sheet, const char *at);
json_t *sheet_range(const Sheet *sheet, Text part);
json_t *sheet_location(const Sheet *sheet, Text part);

#endif
