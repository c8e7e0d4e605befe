#include "source/file.h"

#include <errno.h>

#include "source/path.h"

static const char standard_input[] = "<stdin>";

static File *find(const FileSet *set, const char *path) {
    HashSearch search = hash_search(&set->by_path, hash_text(text_of(path)));
    for (File *file; (file = hash_next(&search));)
        if (!file->is_hidden && strcmp(file->path, path) == 0)
            return file;
    return NULL;
}

static File *add(FileSet *set, const char *path, const File *contents) {
    File *earlier = find(set, path);
    if (earlier)
        earlier->is_hidden = true;
    File *file = arena_copy(&set->arena, contents, sizeof *contents);
    file->path = arena_text(&set->arena, text_of(path)).start;
    PUSH(set->files, file);
    hash_insert(&set->by_path, file, hash_text(text_of(path)));
    return file;
}

File *files_read(FileSet *set, const char *path) {
    bool is_stdin = strcmp(path, "-") == 0;
    const char *name = is_stdin ? standard_input : path;
    File *known = find(set, name);
    if (known)
        return known;
    File file = {.is_named_on_disk = !is_stdin};
    int error = set->supplier.owner ? set->supplier.read(set->supplier.owner, name, &file)
                : set->is_sealed    ? ENOENT
                                    : system_read_file(is_stdin ? NULL : path, FILE_SIZE_LIMIT,
                                                    &file.bytes, &file.origin);
    if (!error)
        return add(set, name, &file);
    buffer_free(&file.bytes);
    errno = error;
    return NULL;
}

File *files_read_in_any_case(FileSet *set, const char *path) {
    Buffer matched = {0};
    bool exists = !set->is_sealed && path_match_case(path, &set->spellings, &set->arena, &matched);
    errno = ENOENT;
    File *file = exists ? files_read(set, buffer_terminated(&matched)) : NULL;
    buffer_free(&matched);
    return file;
}

File *files_add(FileSet *set, const char *path, Text contents) {
    File file = {0};
    buffer_append(&file.bytes, contents);
    buffer_terminated(&file.bytes);
    return add(set, path, &file);
}

void files_free(FileSet *set) {
    for (size_t i = 0; i < set->files.count; i++) {
        File *file = set->files.items[i];
        buffer_free(&file->bytes);
        buffer_free(&file->narrowed);
        buffer_free(&file->decoded);
    }
    hash_free(&set->by_path);
    hash_free(&set->spellings);
    free(set->files.items);
    arena_free(&set->arena);
}

const char *file_error_text(int error) {
    return error == EFBIG ? "it is larger than the limit of 256 MiB" : strerror(error);
}
