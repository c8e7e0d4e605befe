// The files that are open in the editor, with the text that it has for them; and the editor's ways
// to name a file and a place.
#ifndef TRIAS_SERVER_DOCUMENT_H
#define TRIAS_SERVER_DOCUMENT_H

#include "server/wire.h"

// Both count from 0, and the column in units of UTF-16.
typedef struct {
    uint32_t line, column;
} Point;

typedef struct {
    Buffer uri;
    Buffer path;      // absolute
    Buffer real_path; // the same under all of the file's names
    Buffer text;
    bool is_file;            // and not one that has never had a name
    struct Project *project; // that answers for it
} Document;

typedef VECTOR(Document *) Documents;

Document *document_open(Text uri, Text text);
void document_close(Document *document);
// Applies one of didChange's changes. False if it is malformed.
bool document_change(Document *document, const json_t *change);

// Of an absolute path. One that names no file yet is taken as it is.
void find_real_path(const char *path, Buffer *real);
void write_uri(Buffer *out, const char *path);

bool read_point(const json_t *position, Point *point);
bool read_points(const json_t *range, Point *start, Point *end);
json_t *json_point(Point point);
json_t *json_range(Point start, Point end);
// Removes the first character of source text, and returns how many columns it takes.
uint32_t take_columns(Text *text);

#endif
