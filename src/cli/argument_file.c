#include "cli/argument_file.h"

#include "source/decode.h"

// "-m z80" and "--cpu z80" can mean nothing but two arguments. "-Imy files" is one.
static size_t lone_option_length(Text line) {
    size_t length = 0;
    while (length < line.length && !is_blank(line.start[length]) && line.start[length] != '=')
        length++;
    bool is_option = length >= 2 && line.start[0] == '-' && (length == 2 || line.start[1] == '-');
    return is_option && length < line.length && is_blank(line.start[length]) ? length : 0;
}

// What follows such an option reaches to the next one.
static size_t value_length(Text rest) {
    size_t length = 0;
    while (length < rest.length && !((!length || is_blank(rest.start[length - 1])) &&
                                     text_matches(text_from(rest, length), "-[-a-zA-Z]*")))
        length++;
    return length;
}

static const char *as_saved(Arena *arena, Text text) {
    Buffer bytes = {0};
    append_as_saved(&bytes, text);
    const char *kept = arena_text(arena, buffer_text(&bytes)).start;
    buffer_free(&bytes);
    return kept;
}

bool read_argument_file(FileSet *files, const char *argument, Strings *arguments) {
    if (argument[0] != '@' || !argument[1] || system_path_exists(argument))
        return false;
    File *file = files_read(files, argument + 1);
    if (!file)
        return false;
    file_decode(file, NULL);
    VECTOR(const char *) list = {0};
    for (Text rest = file->text; rest.length;) {
        Text line = text_trim(take_line(&rest));
        for (size_t length; (length = lone_option_length(line));) {
            PUSH(list, as_saved(&files->arena, (Text){line.start, length}));
            line = text_trim(text_from(line, length));
            length = value_length(line);
            if (length)
                PUSH(list, as_saved(&files->arena, text_trim((Text){line.start, length})));
            line = text_from(line, length);
        }
        if (line.length)
            PUSH(list, as_saved(&files->arena, line));
    }
    *arguments = (Strings){arena_copy(&files->arena, list.items, list.count * sizeof *list.items),
                           list.count};
    free(list.items);
    return true;
}
