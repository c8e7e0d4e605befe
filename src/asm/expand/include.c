#include "asm/expand/include.h"

#include <errno.h>
#include <inttypes.h>

#include "asm/layout/counter.h"
#include "asm/read/reader.h"
#include "asm/value/guess.h"
#include "source/path.h"
#include "syntax/bounds.h"

// An empty file of CP/M is one record of padding.
enum { EMPTY_RECORD = 128 };

// False if the pass has read the file before.
static bool note_input(Assembler *as, const File *file) {
    for (size_t i = 0; i < as->program.inputs.count; i++)
        if (as->program.inputs.items[i] == file)
            return false;
    PUSH(as->program.inputs, file);
    return true;
}

static void push_file(Assembler *as, File *file, Place place) {
    file_decode(file, as->settings->input_charset);
    // Growing by steps would copy the records several times over.
    enum { SHORT_LINE = 16, MOST_RESERVED = 1 << 18 };
    if (as->program.keeps_records)
        RESERVE(as->program.records,
                as->program.records.count + MIN(file->text.length / SHORT_LINE, MOST_RESERVED));
    Frame *frame = prepare_frame(as, FRAME_FILE);
    frame->body = (Body){file->text, file, 1};
    frame->is_counted = !note_input(as, file); // reading it again is a kind of expansion
    for (size_t i = 0;
         as->dialect->expansion.includes_see_parameters && i < as->frame->bindings.count; i++)
        PUSH(frame->bindings, as->frame->bindings.items[i]);
    push_frame(as, NULL, place.line);
    if (file->looks_binary && !text_trim(file->text).length && file->bytes.length > EMPTY_RECORD)
        refuse_binary(as, place, file);
}

void read_source(Assembler *as, const char *path) {
    File *file = files_read(as->files, path);
    if (file) {
        if (as->settings->sources.count && path == as->settings->sources.items[0])
            as->program.main_file = file;
        push_file(as, file, (Place){0});
        return;
    }
    as->is_aborted = true;
    error_at(as, (Place){0}, "cannot read '%s': %s", path, file_error_text(errno));
}

Text take_file_name(Assembler *as, Text *list) {
    const char *start = list->start, *end = text_end(*list),
               *closed = list->length ? skip_file_name(start) : NULL;
    // Only ASM80's "$include(file)" has brackets around the name.
    if (closed > end || (*start == '(' && as->line->start[as->scanner.statement.column] != '$'))
        closed = NULL;
    bool is_enclosed = closed || (list->length && is_one_of(*start, "\"'<"));
    if (closed)
        *list = text_between(closed, end);
    Text bare = trim_blanks(text_split(list, ',')),
         name = closed ? text_between(start + 1, closed - 1) : bare;
    if (name.length && is_enclosed == (closed != NULL) && !(closed && bare.length))
        return name;
    error_at(as, place_of(as, start), "expected the name of a file");
    return text_of("");
}

typedef VECTOR(Text) Folders;

static const File *calling_file(const Assembler *as) {
    return line_outermost_call(as->line)->file;
}

// Where the dialect's own assembler would not look, trias looks last.
static Folders folders_to_search(const Assembler *as) {
    SearchOrder order = as->dialect->expansion.search_order;
    Strings given = as->settings->include_folders;
    Folders folders = {0};
    if (order == SEARCH_WORKING_FIRST)
        PUSH(folders, text_of(""));
    else if (order == SEARCH_BESIDE_FIRST)
        PUSH(folders, path_folder(as->line->file->path));
    else if (as->scanner.statement.text.start[0] != '<')
        PUSH(folders, path_folder(calling_file(as)->path));
    for (size_t i = 0; i < given.count; i++)
        PUSH(folders,
             text_of(
                 given.items[as->dialect->expansion.last_folder_wins ? given.count - 1 - i : i]));
    if (order != SEARCH_WORKING_FIRST)
        PUSH(folders, text_of(""));
    if (order != SEARCH_BESIDE_FIRST || calling_file(as) != as->line->file) {
        PUSH(folders, path_folder(calling_file(as)->path));
        PUSH(folders, path_folder(as->line->file->path));
    }
    return folders;
}

static File *search(Assembler *as, Text name, bool ignores_case, int *error) {
    Folders folders = folders_to_search(as);
    Buffer path = {0};
    File *file = NULL;
    for (size_t i = 0; !file && *error == ENOENT && i < folders.count; i++) {
        Text folder = folders.items[i];
        path_join(&path, !folder.length && text_is(name, "-") ? text_of(".") : folder, name);
        file = (ignores_case ? files_read_in_any_case : files_read)(as->files, path.data);
        if (!file && errno != ENOTDIR && errno != EISDIR)
            *error = errno;
    }
    buffer_free(&path);
    free(folders.items);
    return file;
}

// On disk the name may have the source's bytes, or be in UTF-8; and either may differ in case.
static File *search_any_spelling(Assembler *as, Text name, const char *extension, int *error) {
    Buffer spelling = {0};
    File *file = NULL;
    for (int attempt = 0; attempt < 4 && !file; attempt += is_ascii(name) ? 2 : 1) {
        spelling.length = 0;
        (attempt % 2 ? append_as_read : append_as_saved)(&spelling, name);
        buffer_string(&spelling, extension);
        file = search(as, buffer_text(&spelling), attempt >= 2, error);
    }
    buffer_free(&spelling);
    return file;
}

// The `extension`, if there is one, is tried first.
static File *find_file(Assembler *as, Text name, const char *extension) {
    if (!name.length)
        return NULL;
    int error = ENOENT;
    File *file = extension ? search_any_spelling(as, name, extension, &error) : NULL;
    if (!file)
        file = search_any_spelling(as, name, "", &error);
    if (!file && error == ENOENT)
        error_at(as, place_of(as, name.start),
                 "cannot find '%.*s' beside this file, in an -I folder or in the working folder",
                 SHOWN(name));
    else if (!file)
        error_at(as, place_of(as, name.start), "cannot read '%.*s': %s", SHOWN(name),
                 file_error_text(error));
    as->is_missing_a_file |= !file;
    return file;
}

static void include(Assembler *as, const char *extension) {
    Text list = as->scanner.statement.text, name = take_file_name(as, &list);
    if (list.length)
        error_at(as, place_of(as, list.start), "'include' takes one file");
    File *file = find_file(as, name, extension);
    if (file)
        push_file(as, file, place_of(as, name.start));
}

void include_source(Assembler *as) {
    include(as, NULL);
}

void include_library(Assembler *as) {
    include(as, ".lib");
}

// Takes a count of bytes, of at most `available`, from the list, if it has one.
static bool take_count(Assembler *as, Text *list, int64_t available, int64_t *count) {
    Text item = take_item(&as->language, list);
    if (!item.length)
        return true;
    return layout_value_of_text(as, item, count) &&
           ((*count >= 0 && *count <= available) ||
            error_at(as, place_of(as, item.start),
                     "%" PRId64 " is outside the file, which has %" PRId64 " bytes from here",
                     *count, available));
}

void include_binary(Assembler *as) {
    Text list = as->scanner.statement.text;
    const File *file = find_file(as, take_file_name(as, &list), NULL);
    if (!file)
        return;
    note_input(as, file);
    int64_t skipped = 0, length = (int64_t)file->bytes.length;
    if (!take_count(as, &list, length, &skipped))
        return;
    length -= skipped;
    if (!take_count(as, &list, length, &length))
        return;
    if (list.length)
        error_at(as, place_of(as, list.start),
                 "'incbin' takes a file, a number of bytes to skip, and a length");
    emit_bytes(as, (Text){file->bytes.data + skipped, (size_t)length});
    if (current_record(as))
        current_record(as)->is_bulk = true;
}
