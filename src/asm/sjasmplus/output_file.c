#include "asm/sjasmplus/output_file.h"

#include <errno.h>

#include "asm/sjasmplus/device.h"
#include "base/system.h"
#include "source/path.h"
#include "syntax/bounds.h"

// A source from elsewhere must not be able to write wherever it likes.
const char *take_output_name(Room *room, Text *list) {
    Pass *pass = room->pass;
    Text name = take_file_name(pass, list);
    if (!name.length)
        return NULL;
    path_join(&pass->scratch, text_of(""), name);
    Buffer path = {0};
    append_as_saved(&path, buffer_text(&pass->scratch));
    const char *kept = arena_text(&pass->arena, buffer_text(&path)).start,
               *root = room->settings->output_root;
    buffer_free(&path);
    if (room->settings->output_is_named ||
        (!text_is(name, "-") && system_path_lies_in(kept, root ? root : ".")))
        return kept;
    if (system_reserves_name(kept))
        error_at(pass, place_of(pass, name.start),
                 "'%.*s' names a device on this system, and a source may write only files",
                 SHOWN(name));
    else
        error_at(pass, place_of(pass, name.start),
                 "'%.*s' lies outside %s, where a source may not write; see --output-root",
                 SHOWN(name), root ? "the output's root" : "the working folder");
    return NULL;
}

// It is found as an input is, but in a set of its own, since no input may be written.
static void read_older_file(Room *room, const char *path, Buffer *out) {
    const FileSet *inputs = room->includes->files;
    FileSet apart = {inputs->supplier, .is_sealed = inputs->is_sealed};
    const File *file = files_read(&apart, path);
    if (file)
        buffer_append(out, buffer_text(&file->bytes));
    else if (errno != ENOENT)
        refuse(room->pass, "cannot read '%s' to add to it: %s", path, file_error_text(errno));
    files_free(&apart);
}

static NamedFile *file_named(Room *room, const char *path) {
    FOR_EACH (NamedFile, file, room->program->files)
        if (strcmp(file->path, path) == 0)
            return file;
    PUSH(room->program->files, (NamedFile){.path = path});
    return &LAST(room->program->files);
}

Buffer *open_named_file(Room *room, const char *path, FileStart start) {
    size_t known = room->program->files.count;
    NamedFile *file = file_named(room, path);
    Buffer *contents = &file->contents;
    bool is_new = room->program->files.count > known;
    if (is_new)
        file->place = kept_place(room->pass, operation_place(room->pass));
    if (is_new && room->settings->output_is_named)
        report_warning(&room->pass->diagnostics, WARNING_IGNORED, operation_place(room->pass),
                       "'%s' is not written, because -o names the output", path);
    if (start == FILE_EMPTIED)
        contents->length = 0;
    else if (is_new && !room->settings->output_is_named)
        read_older_file(room, path, contents);
    return contents;
}

// Puts what has been emitted since into the open file. With that it is no longer the whole image.
static Buffer *flush_stream(Room *room) {
    Stream *stream = &room->stream;
    if (stream->is_plain)
        room->program->output_name = NULL;
    stream->is_plain = false;
    if (!stream->path)
        return NULL;
    rely_on_bytes(room);
    Text bytes = settled_bytes(room, stream->from);
    Buffer *file = &file_named(room, stream->path)->contents;
    buffer_pad(file, stream->position + bytes.length, 0);
    if (bytes.length)
        memcpy(file->data + stream->position, bytes.start, bytes.length);
    stream->from += bytes.length;
    stream->position += bytes.length;
    return file;
}

static bool check_size(Room *room, size_t size) {
    const Stream *stream = &room->stream;
    return !stream->size || size <= (size_t)stream->size ||
           error_at(room->pass, stream->size_place,
                    "the output has %zu bytes, which is more than this", size);
}

static void close_stream(Room *room) {
    Buffer *file = flush_stream(room);
    if (file && check_size(room, file->length))
        buffer_pad(file, (size_t)room->stream.size, room->layout->fill);
    room->stream =
        (Stream){.size = file ? 0 : room->stream.size, .size_place = room->stream.size_place};
}

static const char *default_output_name(Room *room) {
    Pass *pass = room->pass;
    pass->scratch.length = 0;
    buffer_printf(&pass->scratch, "%.*s.out",
                  SHOWN(path_stem(room->program->modules.items->file->path)));
    return arena_text(&pass->arena, buffer_text(&pass->scratch)).start;
}

// Under -o all the bytes go there. Until a source does more than name one file for all of them,
// that is the image, which -f may give a format.
void name_output(Room *room) {
    Pass *pass = room->pass;
    Program *program = room->program;
    Stream *stream = &room->stream;
    Text list = pass->scanner.statement.text;
    const char *path = list.length || !program->modules.count ? take_output_name(room, &list)
                                                              : default_output_name(room);
    Text mode = trim_blanks(list);
    if (!path)
        return;
    if (mode.length && !text_is_among(mode, "t r a"))
        report_warning(&pass->diagnostics, WARNING_IGNORED, place_of(pass, mode.start),
                       "this is ignored: the mode is t, r or a");
    if (program->image.banks_end)
        refuse(pass, "this makes the output a stream, which cannot have banks");
    program->image.is_stream = true;
    bool keeps_contents = text_is_among(mode, "r a");
    bool is_only_one = !program->image.bytes.length && !program->files.count && !keeps_contents;
    if (room->settings->output_is_named || is_only_one) {
        *stream = (Stream){program->output_name = path, .size = stream->size,
                           .size_place = stream->size_place, .is_plain = true};
        return;
    }
    close_stream(room);
    size_t length =
        open_named_file(room, path, keeps_contents ? FILE_CONTINUED : FILE_EMPTIED)->length;
    stream->path = path;
    stream->from = program->image.bytes.length;
    stream->position = text_is(mode, "a") ? length : 0;
}

void end_output(Room *room) {
    if (!room->settings->output_is_named && room->stream.path)
        close_stream(room);
}

void set_output_size(Room *room) {
    Pass *pass = room->pass;
    room->stream.size_place = kept_place(pass, operation_place(pass));
    layout_value_in(room->guesses, operand_at(pass, 0), "the size of the output",
                    (Span){0, IMAGE_LIMIT}, &room->stream.size);
}

// With a sign, it counts from where the file is.
void seek_output(Room *room) {
    Pass *pass = room->pass;
    Expr expr = operand_at(pass, 0);
    if (room->settings->output_is_named || !flush_stream(room)) {
        report_warning(&pass->diagnostics, WARNING_IGNORED, operation_place(pass),
                       "this is ignored, since no 'output' is being written");
        return;
    }
    int64_t offset,
        base = is_one_of(pass->line->start[expr.column], "+-") ? (int64_t)room->stream.position : 0;
    if (layout_value_in(room->guesses, expr, "this offset", (Span){-base, IMAGE_LIMIT - base},
                        &offset))
        room->stream.position = (size_t)(base + offset);
}

void finish_output(Room *room) {
    Image *image = &room->program->image;
    if (room->stream.path && !room->stream.is_plain)
        close_stream(room);
    else if (room->stream.size && check_size(room, image->bytes.length))
        image_pad_stream(image, (size_t)room->stream.size, room->layout->fill);
}

// FILE,START[,LENGTH]. Without a device, memory is what has been emitted at those addresses.
void save_memory(Room *room) {
    Text list = room->pass->scanner.statement.text;
    const char *path = take_output_name(room, &list);
    int64_t start = -1, length = 0;
    if (!path || !take_number(room, &list, "an address", (Span){0, PAGE_SIZE - 1}, &start) ||
        (start < 0 && !refuse(room->pass, "expected 'savebin FILE,START[,LENGTH]'")) ||
        !take_number(room, &list, "the length", (Span){0, PAGE_SIZE - start}, &length))
        return;
    Range range = {(uint32_t)start, (uint32_t)(length ? start + length : PAGE_SIZE)};
    Buffer *out = open_named_file(room, path, FILE_EMPTIED);
    Image image = room->program->image;
    room->has_missed_device |= !room->device;
    rely_on_bytes(room);
    if (room->device && image.is_stream) {
        append_memory(out, room->device, range.start, range.end - range.start);
    } else {
        settled_bytes(room, 0);
        image.bytes = room->settled;
        image_flatten(&image, range, room->layout->fill, out);
    }
}

// FILE,PAGE,OFFSET,LENGTH
void save_pages(Room *room) {
    Text list = room->pass->scanner.statement.text;
    const Device *device = needed_device(room);
    const char *path = device ? take_output_name(room, &list) : NULL;
    int64_t page = 0, offset = 0, length = -1;
    if (!path || !take_number(room, &list, "the page", (Span){0, device->page_count - 1}, &page))
        return;
    int64_t before = page * device->page_size,
            after = (int64_t)device->page_count * device->page_size - before;
    if (!take_number(room, &list, "the offset", (Span){-before, after - 1}, &offset) ||
        !take_number(room, &list, "the length", (Span){0, after - offset}, &length))
        return;
    if (length < 0)
        refuse(room->pass, "expected 'savedev FILE,PAGE,OFFSET,LENGTH'");
    else
        buffer_bytes(open_named_file(room, path, FILE_EMPTIED), device->memory + before + offset,
                     (size_t)length);
}
