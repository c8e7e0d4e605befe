#include "source/file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "source/path.h"

static const char standard_input[] = "<stdin>";

// Mapping a large file spares a copy and most of the page faults. The LF that must follow the text
// needs room in the last page.
static bool map_file(int descriptor, size_t size, File *file) {
    enum { WORTH_MAPPING = 1 << 16 };
    if (size < WORTH_MAPPING || !file->is_named_on_disk ||
        size % (size_t)sysconf(_SC_PAGESIZE) == 0)
        return false;
    void *map = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE, descriptor, 0);
    file->is_mapped = map != MAP_FAILED;
    if (file->is_mapped)
        file->bytes = (Buffer){map, size, size + 1};
    return file->is_mapped;
}

// Returns 0 or an errno.
static int read_all(int descriptor, File *file) {
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return errno;
    if (status.st_size > FILE_SIZE_LIMIT)
        return EFBIG;
    file->is_regular = S_ISREG(status.st_mode);
    file->device = status.st_dev;
    file->inode = status.st_ino;
    if (map_file(descriptor, (size_t)status.st_size, file))
        return 0;
    Buffer *bytes = &file->bytes;
    for (size_t room = (size_t)status.st_size + 2; bytes->length <= FILE_SIZE_LIMIT;) {
        ssize_t count = read(descriptor, buffer_extend(bytes, room), room);
        bytes->length -= room - (count > 0 ? (size_t)count : 0);
        if (count == 0)
            return 0;
        if (count < 0 && errno != EINTR)
            return errno;
        room = bytes->capacity - bytes->length - 1;
        room = room ? MIN(room, (size_t)1 << 24) : 1 << 16;
    }
    return EFBIG;
}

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
    errno = ENOENT;
    int descriptor = set->is_sealed ? -1 : is_stdin ? STDIN_FILENO : open(path, O_RDONLY);
    if (descriptor < 0)
        return NULL;
    File file = {.is_named_on_disk = !is_stdin};
    int error = read_all(descriptor, &file);
    if (!is_stdin)
        close(descriptor);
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
        if (file->is_mapped)
            munmap(file->bytes.data, file->bytes.length);
        else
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
