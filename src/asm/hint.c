#include "asm/hint.h"

#include "asm/assemble.h"

// Beyond this, nine more runs would make the error slow to come.
enum { LINE_BUDGET = 500000 };

// A dialect that lets a real fault pass with a warning is no cure for it.
static bool objects_to(const Diagnostics *diagnostics, const Line *line) {
    for (size_t i = 0; i < diagnostics->list.count; i++) {
        const Diagnostic *other = diagnostics->list.items[i];
        bool counts = other->is_error || other->warning == WARNING_AMBIGUOUS ||
                      other->warning == WARNING_TRUNCATION;
        if (counts && other->place.line && other->place.line->file == line->file &&
            other->place.line->number == line->number)
            return true;
    }
    return false;
}

typedef struct {
    size_t error_count;
    size_t first_cured; // index into the failed run's diagnostics; SIZE_MAX if none
} Trial;

static Trial try_dialect(const Assembler *failed, const Dialect *dialect) {
    Settings settings = *failed->settings;
    settings.dialect = dialect;
    settings.keeps_records = false;
    settings.is_trial = true;
    settings.warnings = (WarningPolicy){DEFAULT_WARNINGS, false};
    Assembler *as = assemble(&settings, failed->files);
    const Diagnostics *original = &failed->diagnostics;
    Trial trial = {as->diagnostics.error_count, SIZE_MAX};
    if (!as->is_aborted && trial.error_count < original->error_count)
        for (size_t i = MIN(original->list.count, ERROR_LIMIT); i--;) {
            const Diagnostic *error = original->list.items[i];
            if (error->warning == WARNING_COUNT && error->place.line &&
                !objects_to(&as->diagnostics, error->place.line))
                trial.first_cured = i;
        }
    assembler_free(as);
    return trial;
}

void suggest_dialects(Assembler *failed) {
    Diagnostics *diagnostics = &failed->diagnostics;
    if (failed->dialect != &dialects[0] || failed->is_aborted || failed->is_missing_a_file ||
        failed->memory->lines_read > LINE_BUDGET)
        return;
    diagnostics_sort(diagnostics);
    Trial best = {SIZE_MAX, SIZE_MAX};
    const char *names[DIALECT_COUNT];
    size_t count = 0;
    for (size_t i = 1; i < DIALECT_COUNT; i++) {
        Trial trial = try_dialect(failed, &dialects[i]);
        if (trial.first_cured == SIZE_MAX || trial.error_count > best.error_count)
            continue;
        if (trial.error_count < best.error_count) {
            best = trial;
            count = 0;
        }
        if (trial.first_cured == best.first_cured)
            names[count++] = dialects[i].name;
    }
    if (!count)
        return;
    Buffer list = {0};
    for (size_t i = 0; i < count; i++) {
        buffer_list_separator(&list, i, count, "or");
        buffer_string(&list, names[i]);
    }
    diagnostics->latest = diagnostics->list.items[best.first_cured];
    report_note(diagnostics, (Place){0}, "%s with --dialect %s",
                best.error_count ? "this line is accepted" : "the source assembles",
                buffer_terminated(&list));
    buffer_free(&list);
}
