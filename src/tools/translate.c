#include "tools/translate.h"

#include "tools/rewrite_file.h"

typedef struct {
    Assembler *original;
    FileSet *files;
    const File *file;
    Settings *settings;
    Buffer *out;
} Translation;

static const LineRecord *next_with_bytes(const Program *program, size_t *index) {
    while (*index < program->records.count && !program->records.items[*index].size)
        ++*index;
    return *index < program->records.count ? &program->records.items[(*index)++] : NULL;
}

// The first statement whose size or place differs, or failing that, the first whose bytes do.
// A change of size moves every label, and would otherwise be blamed on an earlier line.
static const LineRecord *first_difference(const Program *before, const Program *after) {
    const LineRecord *changed = NULL;
    for (size_t i = 0, j = 0;;) {
        const LineRecord *old = next_with_bytes(before, &i), *new = next_with_bytes(after, &j);
        if (!old || !new)
            return new ? new : old ? &LAST(after->records) : changed;
        if (old->size != new->size || old->location.address != new->location.address)
            return new;
        if (!changed && memcmp(record_bytes(before, old), record_bytes(after, new), old->size) != 0)
            changed = new;
    }
}

// Returns NULL if the translation gives the same bytes.
static Assembler *attempt(const Translation *job, RewriteOptions options) {
    job->out->length = 0;
    rewrite_file(job->original, job->file, options, job->out);
    files_add(job->files, job->file->path, buffer_text(job->out));
    Assembler *trial = assemble(job->settings, job->files);
    Diagnostics *diagnostics = assembly_diagnostics(trial);
    const LineRecord *changed =
        diagnostics->error_count
            ? NULL
            : first_difference(assembled_program(job->original), assembled_program(trial));
    if (changed)
        report_error(diagnostics, record_place(changed, &diagnostics->arena),
                     "this would give other bytes in %s syntax", syntax_title(options.syntax));
    if (!diagnostics->error_count &&
        !text_equal(buffer_text(&assembled_program(job->original)->printed),
                    buffer_text(&assembled_program(trial)->printed)))
        report_error(diagnostics, (Place){0}, "the translation would print other values");
    if (diagnostics->error_count)
        return trial;
    assembler_free(trial);
    return NULL;
}

static bool succeeds(const Translation *job, RewriteOptions options) {
    Assembler *failure = attempt(job, options);
    if (failure)
        assembler_free(failure);
    return !failure;
}

// A program that switches from Intel's syntax to Zilog's is for the later CPU.
static Cpu target_of(const Program *program) {
    return program->cpu == CPU_8080 && program->cpus_used & BIT(CPU_Z80) ? CPU_Z80 : program->cpu;
}

// Adds as few directives as will do.
static bool succeeds_somehow(const Translation *job, RewriteOptions options) {
    for (uint32_t additions = 0; additions < 8; additions++) {
        options.names_syntax = additions & 1;
        options.names_cpu = additions & 2;
        options.fences_includes = additions & 4;
        if (succeeds(job, options))
            return true;
    }
    return false;
}

Assembler *translate(Assembler *original, FileSet *files, Syntax syntax, Settings *trial_settings,
                     Buffer *out) {
    Translation job = {original, files, assembled_program(original)->main_file, trial_settings,
                       out};
    RewriteOptions options = {.syntax = syntax,
                              .cpu = target_of(assembled_program(original)),
                              .dialect = trial_settings->dialect};
    trial_settings->syntax = SYNTAX_AUTO;
    trial_settings->warnings.enabled = 0;
    trial_settings->reserves_registers = true;
    if (succeeds_somehow(&job, options))
        return NULL;
    // With the choices made by options, no line is added, and the errors have the original's
    // numbers.
    trial_settings->syntax = syntax;
    trial_settings->cpu = trial_settings->cpu == CPU_NONE ? options.cpu : trial_settings->cpu;
    Assembler *failure = attempt(&job, options);
    if (failure)
        report_error(assembly_diagnostics(failure), (Place){0},
                     "nothing is written, since the translation into %s syntax, shown above, does "
                     "not give the same bytes",
                     syntax_title(syntax));
    return failure;
}
