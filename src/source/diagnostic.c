#include "source/diagnostic.h"

// Enough that the first few in source order are among them in any real program.
enum { KEPT_LIMIT = 100000, KEPT_WARNING_LIMIT = 5000 };

// Every round of a repeat has the same position.
static bool same_position(const Line *a, const Line *b) {
    for (; a && b; a = a->parent, b = b->parent)
        if (a->file != b->file || a->number != b->number)
            return false;
    return a == b;
}

static bool is_repeat(const Diagnostics *diagnostics, uint32_t hash, Place place,
                      const char *text) {
    HashSearch search = hash_search(&diagnostics->seen, hash);
    for (const Diagnostic *earlier; (earlier = hash_next(&search));)
        if (same_position(earlier->place.line, place.line) && strcmp(earlier->text, text) == 0)
            return true;
    return false;
}

static Text format_text(Diagnostics *diagnostics, const char *format, va_list arguments) {
    diagnostics->scratch.length = 0;
    buffer_vprintf(&diagnostics->scratch, format, arguments);
    return text_of(buffer_terminated(&diagnostics->scratch));
}

static Place kept(Diagnostics *diagnostics, Place place) {
    return (Place){line_keep(place.line, &diagnostics->arena), place.column};
}

static void report(Diagnostics *diagnostics, Warning warning, Place place, const char *format,
                   va_list arguments) {
    bool is_error = warning == WARNING_COUNT || diagnostics->policy.are_errors;
    diagnostics->error_count += is_error;
    diagnostics->latest = NULL;
    if (is_error ? diagnostics->list.count >= KEPT_LIMIT
                 : diagnostics->kept_warnings >= KEPT_WARNING_LIMIT)
        return;
    Text text = format_text(diagnostics, format, arguments);
    uint32_t hash = hash_text(text);
    for (const Line *line = place.line; line; line = line->parent)
        hash = hash_mix(hash, line->number);
    if (is_repeat(diagnostics, hash, place, text.start))
        return;
    Diagnostic *diagnostic = NEW(&diagnostics->arena, Diagnostic);
    *diagnostic = (Diagnostic){.place = kept(diagnostics, place),
                               .text = arena_text(&diagnostics->arena, text).start,
                               .sequence = diagnostics->list.count,
                               .is_error = is_error,
                               .warning = warning};
    hash_insert(&diagnostics->seen, diagnostic, hash);
    PUSH(diagnostics->list, diagnostic);
    diagnostics->kept_warnings += !is_error;
    diagnostics->latest = diagnostic;
}

void report_error_list(Diagnostics *diagnostics, Place place, const char *format,
                       va_list arguments) {
    report(diagnostics, WARNING_COUNT, place, format, arguments);
}

void report_error(Diagnostics *diagnostics, Place place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    report_error_list(diagnostics, place, format, arguments);
    va_end(arguments);
}

void report_warning(Diagnostics *diagnostics, Warning warning, Place place, const char *format,
                    ...) {
    diagnostics->latest = NULL;
    if (!warning_is_enabled(diagnostics, warning))
        return;
    va_list arguments;
    va_start(arguments, format);
    report(diagnostics, warning, place, format, arguments);
    va_end(arguments);
}

void report_note(Diagnostics *diagnostics, Place place, const char *format, ...) {
    if (!diagnostics->latest)
        return;
    va_list arguments;
    va_start(arguments, format);
    Text text = format_text(diagnostics, format, arguments);
    va_end(arguments);
    Note **last = &diagnostics->latest->notes;
    while (*last)
        last = &(*last)->next;
    *last = NEW(&diagnostics->arena, Note);
    **last = (Note){NULL, kept(diagnostics, place), arena_text(&diagnostics->arena, text).start};
}

void report_fix(Diagnostics *diagnostics, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    Text text = format_text(diagnostics, format, arguments);
    va_end(arguments);
    if (diagnostics->latest && text.length)
        diagnostics->latest->fix = arena_text(&diagnostics->arena, text).start;
}

const char *take_local_name(const Diagnostics *diagnostics, Text *text) {
    size_t digits = text_count_digits(*text, 2, 16), number = 0;
    if (digits < 4 || digits > 8 || memcmp(text->start, "??", 2) != 0)
        return NULL;
    for (size_t i = 0; i < digits; i++)
        number = 16 * number + digit_value(text->start[2 + i]);
    if (number >= diagnostics->local_names.count)
        return NULL;
    *text = text_from(*text, 2 + digits);
    return diagnostics->local_names.items[number];
}

static uint32_t line_order(const Diagnostic *diagnostic) {
    return diagnostic->place.line ? diagnostic->place.line->order : UINT32_MAX;
}

static int compare_diagnostics(const void *left, const void *right) {
    const Diagnostic *a = *(Diagnostic *const *)left, *b = *(Diagnostic *const *)right;
    if (line_order(a) != line_order(b))
        return ORDER(line_order(a), line_order(b));
    if (a->place.column != b->place.column)
        return ORDER(a->place.column, b->place.column);
    return ORDER(a->sequence, b->sequence);
}

void diagnostics_sort(Diagnostics *diagnostics) {
    SORT(diagnostics->list, compare_diagnostics);
}

void diagnostics_forget(Diagnostics *diagnostics) {
    diagnostics->list.count = diagnostics->error_count = diagnostics->kept_warnings = 0;
    hash_free(&diagnostics->seen);
}

void diagnostics_make_room(Diagnostics *diagnostics) {
    if (diagnostics->error_count >= ERROR_LIMIT)
        diagnostics_forget(diagnostics);
}

void diagnostics_clear(Diagnostics *diagnostics) {
    arena_free(&diagnostics->arena);
    free(diagnostics->list.items);
    free(diagnostics->local_names.items);
    hash_free(&diagnostics->seen);
    buffer_free(&diagnostics->scratch);
    *diagnostics = (Diagnostics){.policy = diagnostics->policy};
}
