#include "asm/expand/include.h"

#include <errno.h>
#include <inttypes.h>

#include "asm/layout/layout.h"
#include "asm/read/reader.h"
#include "asm/value/guess.h"
#include "source/charset.h"
#include "source/path.h"
#include "syntax/bounds.h"

// An empty file of CP/M is one record of padding.
enum { EMPTY_RECORD = 128 };

void includes_start(Includes *includes, Layout *layout, const ExpansionRules *rules, FileSet *files,
                    Strings folders, const char *charset) {
    *includes = (Includes){.pass = layout->pass,
                           .program = layout->program,
                           .reader = layout->reader,
                           .guesses = layout->guesses,
                           .layout = layout,
                           .rules = rules,
                           .files = files,
                           .folders = folders,
                           .charset = charset};
}

bool note_input(Includes *includes, const File *file) {
    Program *program = includes->program;
    if (file->input_number < program->inputs.count &&
        program->inputs.items[file->input_number] == file)
        return false;
    ((File *)file)->input_number = program->inputs.count;
    PUSH(program->inputs, file);
    return true;
}

static void push_file(Includes *includes, File *file, Place place) {
    file_decode(file, includes->charset);
    if (includes->program->keeps_records)
        expect_records(includes->program, file->text);
    Frame *frame = prepare_frame(includes->reader, FRAME_FILE);
    frame->body = (Body){file->text, file, 1};
    frame->is_counted = !note_input(includes, file); // reading it again is a kind of expansion
    for (size_t i = 0;
         includes->rules->includes_see_parameters && i < includes->reader->frame->bindings.count;
         i++)
        PUSH(frame->bindings, includes->reader->frame->bindings.items[i]);
    push_frame(includes->reader, NULL, place.line);
    if (file->looks_binary && !text_trim(file->text).length && file->bytes.length > EMPTY_RECORD)
        refuse_binary(includes->pass, place, file);
}

const File *read_source(Includes *includes, const char *path) {
    File *file = files_read(includes->files, path);
    if (file) {
        push_file(includes, file, (Place){0});
        return file;
    }
    includes->pass->is_aborted = true;
    error_at(includes->pass, (Place){0}, "cannot read '%s': %s", path, file_error_text(errno));
    return NULL;
}

typedef VECTOR(Text) Folders;

static const File *calling_file(const Pass *pass) {
    return line_outermost_call(pass->line)->file;
}

// Where the dialect's own assembler would not look, trias looks last.
static Folders folders_to_search(const Includes *includes) {
    Pass *pass = includes->pass;
    SearchOrder order = includes->rules->search_order;
    Strings given = includes->folders;
    Folders folders = {0};
    if (order == SEARCH_WORKING_FIRST)
        PUSH(folders, text_of(""));
    else if (order == SEARCH_BESIDE_FIRST)
        PUSH(folders, path_folder(pass->line->file->path));
    else if (pass->scanner.statement.text.start[0] != '<')
        PUSH(folders, path_folder(calling_file(pass)->path));
    for (size_t i = 0; i < given.count; i++)
        PUSH(folders,
             text_of(given.items[includes->rules->last_folder_wins ? given.count - 1 - i : i]));
    if (order != SEARCH_WORKING_FIRST)
        PUSH(folders, text_of(""));
    if (order != SEARCH_BESIDE_FIRST || calling_file(pass) != pass->line->file) {
        PUSH(folders, path_folder(calling_file(pass)->path));
        PUSH(folders, path_folder(pass->line->file->path));
    }
    return folders;
}

static File *search(Includes *includes, Text name, bool ignores_case, int *error) {
    Folders folders = folders_to_search(includes);
    Buffer path = {0};
    File *file = NULL;
    for (size_t i = 0; !file && *error == ENOENT && i < folders.count; i++) {
        Text folder = folders.items[i];
        path_join(&path, !folder.length && text_is(name, "-") ? text_of(".") : folder, name);
        file = (ignores_case ? files_read_in_any_case : files_read)(includes->files, path.data);
        if (!file && errno != ENOTDIR && errno != EISDIR)
            *error = errno;
    }
    buffer_free(&path);
    free(folders.items);
    return file;
}

// On disk the name may have the source's bytes, or be in UTF-8; and either may differ in case.
static File *search_any_spelling(Includes *includes, Text name, const char *extension, int *error) {
    Buffer spelling = {0};
    File *file = NULL;
    for (int attempt = 0; attempt < 4 && !file; attempt += is_ascii(name) ? 2 : 1) {
        spelling.length = 0;
        (attempt % 2 ? append_as_read : append_as_saved)(&spelling, name);
        buffer_string(&spelling, extension);
        file = search(includes, buffer_text(&spelling), attempt >= 2, error);
    }
    buffer_free(&spelling);
    return file;
}

File *find_file(Includes *includes, Text name, const char *extension) {
    Pass *pass = includes->pass;
    if (!name.length)
        return NULL;
    int error = ENOENT;
    File *file = extension ? search_any_spelling(includes, name, extension, &error) : NULL;
    if (!file)
        file = search_any_spelling(includes, name, "", &error);
    if (!file && error == ENOENT)
        error_at(pass, place_of(pass, name.start),
                 "cannot find '%.*s' beside this file, in an -I folder or in the working folder",
                 SHOWN(name));
    else if (!file)
        error_at(pass, place_of(pass, name.start), "cannot read '%.*s': %s", SHOWN(name),
                 file_error_text(error));
    pass->is_missing_a_file |= !file;
    return file;
}

static void include(Includes *includes, const char *extension) {
    Pass *pass = includes->pass;
    Text list = pass->scanner.statement.text, name = take_file_name(pass, &list);
    if (list.length)
        error_at(pass, place_of(pass, list.start), "'include' takes one file");
    File *file = find_file(includes, name, extension);
    if (file)
        push_file(includes, file, place_of(pass, name.start));
}

void include_source(Includes *includes) {
    include(includes, NULL);
}

void include_library(Includes *includes) {
    include(includes, ".lib");
}

// Takes a count of bytes, of at most `available`, from the list, if it has one.
static bool take_count(Includes *includes, Text *list, int64_t available, int64_t *count) {
    Pass *pass = includes->pass;
    Text item = take_item(&pass->language, list);
    if (!item.length)
        return true;
    return layout_value_of_text(includes->guesses, item, count) &&
           ((*count >= 0 && *count <= available) ||
            error_at(pass, place_of(pass, item.start),
                     "%" PRId64 " is outside the file, which has %" PRId64 " bytes from here",
                     *count, available));
}

const File *find_input(Includes *includes, Text name) {
    const File *file = find_file(includes, name, NULL);
    if (file)
        note_input(includes, file);
    return file;
}

void include_binary(Includes *includes) {
    Pass *pass = includes->pass;
    Text list = pass->scanner.statement.text;
    const File *file = find_input(includes, take_file_name(pass, &list));
    if (!file)
        return;
    if (includes->layout->owes_padding)
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, operation_place(pass),
                       "the padding of 'ds' or 'align' comes before this file, where ez80asm 2.1 "
                       "puts it after; use 'blkb'");
    int64_t skipped = 0, length = (int64_t)file->bytes.length;
    if (!take_count(includes, &list, length, &skipped))
        return;
    length -= skipped;
    if (!take_count(includes, &list, length, &length))
        return;
    if (list.length)
        error_at(pass, place_of(pass, list.start),
                 "'incbin' takes a file, a number of bytes to skip, and a length");
    emit_bulk(includes->layout, (Text){file->bytes.data + skipped, (size_t)length});
}
