// Collects errors and warnings. They are held back until the end, because a pass whose layout did
// not settle is thrown away with all it reported, and because patches are judged out of order.
#ifndef TRIAS_SOURCE_DIAGNOSTIC_H
#define TRIAS_SOURCE_DIAGNOSTIC_H

#include "base/hash.h"
#include "source/line.h"
#include "source/warning.h"

enum { ERROR_LIMIT = 50, WARNING_LIMIT = 100 };

typedef struct Note {
    struct Note *next;
    Place place;
    const char *text;
} Note;

typedef struct {
    Place place;
    const char *text;
    const char *fix; // what the word at the place was likely meant to be, or NULL
    Note *notes;
    size_t sequence;
    bool is_error;
    Warning warning; // WARNING_COUNT for a plain error
} Diagnostic;

typedef struct {
    WarningPolicy policy;
    Arena arena; // also holds the kept lines, which is what lets a report outlive its line
    VECTOR(Diagnostic *) list;
    HashTable seen;
    Diagnostic *latest; // takes the notes; NULL if the last report was dropped
    size_t error_count; // repeats included
    size_t kept_warnings;
    VECTOR(const char *) local_names; // as the source wrote them, by the number in "??0001"
    Buffer scratch;
} Diagnostics;

void report_error(Diagnostics *diagnostics, Place place, const char *format, ...) PRINTF_LIKE(3);
void report_error_list(Diagnostics *diagnostics, Place place, const char *format,
                       va_list arguments);
void report_warning(Diagnostics *diagnostics, Warning warning, Place place, const char *format, ...)
    PRINTF_LIKE(4);
// Adds to the latest report. A note without a line is shown at the report's own place.
void report_note(Diagnostics *diagnostics, Place place, const char *format, ...) PRINTF_LIKE(3);
// Gives the latest report a text to put in place of its word, unless that is empty.
void report_fix(Diagnostics *diagnostics, const char *format, ...) PRINTF_LIKE(2);

// If `text` starts with a name that `local` made, "??0001", takes it and gives the one written.
const char *take_local_name(const Diagnostics *diagnostics, Text *text);

static inline bool warning_is_enabled(const Diagnostics *diagnostics, Warning warning) {
    return diagnostics->policy.enabled >> warning & 1;
}

// Puts the list in source order.
void diagnostics_sort(Diagnostics *diagnostics);
// Drops the reports, but not the kept lines.
void diagnostics_forget(Diagnostics *diagnostics);
// Makes sure that the next error is shown: one about a limit explains all the others.
void diagnostics_make_room(Diagnostics *diagnostics);
// Forgets everything but the policy.
void diagnostics_clear(Diagnostics *diagnostics);

#endif
