#include "asm/expand/include.h"

#include <errno.h>
#include <inttypes.h>

#include "asm/emit/counter.h"
#include "asm/expand/reader.h"
#include "asm/parse/lexical.h"
#include "asm/value/guess.h"
#include "source/path.h"

// False if the pass has read the file before.
static bool note_input(Assembler *as, const File *file) {
    for (size_t i = 0; i < as->program.inputs.count; i++)
        if (as->program.inputs.items[i] == file)
            return false;
    PUSH(as->program.inputs, file);
    return true;
}

static void push_file(Assembler *as, File *file, Place place) {
    if (!file_decode(file)) {
        as->is_aborted = true;
        error_at(as, place, "'%s' is a binary file, not source text; %s", file->path,
                 place.line ? "'incbin' includes its bytes"
                            : "--disassemble turns one into source");
        return;
    }
    // Growing by steps would copy the records several times over.
    enum { SHORT_LINE = 16, MOST_RESERVED = 1 << 18 };
    if (as->program.keeps_records)
        RESERVE(as->program.records,
                as->program.records.count + MIN(file->text.length / SHORT_LINE, MOST_RESERVED));
    Frame *frame = prepare_frame(as, FRAME_FILE);
    frame->body = (Body){file->text, file, 1};
    frame->is_counted = !note_input(as, file); // reading it again is a kind of expansion
    push_frame(as, NULL, place.line);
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

// A backslash is a folder separator here, so the name is not read as a string.
Text take_file_name(Assembler *as, Text *list) {
    const char *start = list->start, *end = text_end(*list);
    bool is_enclosed = list->length && is_one_of(*start, "\"'<");
    const char *close =
        is_enclosed ? memchr(start + 1, *start == '<' ? '>' : *start, list->length - 1) : NULL;
    if (close)
        *list = text_between(close + 1, end);
    Text bare = trim_blanks(text_split(list, ',')),
         name = close ? text_between(start + 1, close) : bare;
    if (name.length && is_enclosed == (close != NULL) && !(close && bare.length))
        return name;
    error_at(as, place_of(as, start), "expected the name of a file");
    return text_of("");
}

// The including file's folder comes first, then the -I folders, then the working folder.
static Text search_folder(const Assembler *as, size_t index) {
    Strings folders = as->settings->include_folders;
    return !index ? path_folder(as->line->file->path)
                  : text_of(index <= folders.count ? folders.items[index - 1] : "");
}

static File *search(Assembler *as, Text name, bool ignores_case, int *error) {
    Buffer path = {0};
    File *file = NULL;
    for (size_t i = 0; !file && *error == ENOENT && i < as->settings->include_folders.count + 2;
         i++) {
        Text folder = search_folder(as, i);
        path_join(&path, !folder.length && text_is(name, "-") ? text_of(".") : folder, name);
        if (ignores_case && !path_match_case(&path))
            continue;
        file = files_read(as->files, path.data);
        if (!file && errno != ENOTDIR && errno != EISDIR)
            *error = errno;
    }
    buffer_free(&path);
    return file;
}

static File *search_in_any_case(Assembler *as, Text name, int *error) {
    File *file = search(as, name, false, error);
    return file || as->files->is_sealed ? file : search(as, name, true, error);
}

// The `extension`, if there is one, is tried first.
static File *find_file(Assembler *as, Text name, const char *extension) {
    if (!name.length)
        return NULL;
    int error = ENOENT;
    File *file = NULL;
    if (extension) {
        as->scratch.length = 0;
        buffer_append(&as->scratch, name);
        buffer_string(&as->scratch, extension);
        file = search_in_any_case(as, buffer_text(&as->scratch), &error);
    }
    if (!file)
        file = search_in_any_case(as, name, &error);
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
