#include "source/file.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "source/charset.h"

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

static File *add(FileSet *set, const char *path, const File *contents) {
    File *file = arena_copy(&set->arena, contents, sizeof *contents);
    file->path = arena_text(&set->arena, text_of(path)).start;
    PUSH(set->files, file);
    return file;
}

File *files_read(FileSet *set, const char *path) {
    bool is_stdin = strcmp(path, "-") == 0;
    const char *name = is_stdin ? standard_input : path;
    for (size_t i = set->files.count; i--;)
        if (strcmp(set->files.items[i]->path, name) == 0)
            return set->files.items[i];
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
        buffer_free(&file->decoded);
    }
    free(set->files.items);
    arena_free(&set->arena);
}

const char *file_error_text(int error) {
    return error == EFBIG ? "it is larger than the limit of 256 MiB" : strerror(error);
}

// UTF-16 shows in its byte-order mark or, without one, in the zero half of each ASCII character.
static Encoding detect_encoding(Text bytes) {
    const uint8_t *b = (const uint8_t *)bytes.start;
    if (bytes.length >= 2 && b[0] + b[1] == 0xFE + 0xFF)
        return b[0] == 0xFF ? ENCODING_UTF16_LITTLE : ENCODING_UTF16_BIG;
    size_t sample = MIN(bytes.length, 256) / 2, little = 0, big = 0;
    for (size_t i = 0; i < sample; i++) {
        little += !b[2 * i + 1] && b[2 * i] >= '\t' && b[2 * i] < 0x7F;
        big += !b[2 * i] && b[2 * i + 1] >= '\t' && b[2 * i + 1] < 0x7F;
    }
    if (sample < 2 || MAX(little, big) * 4 <= sample * 3)
        return ENCODING_BYTES;
    return little > big ? ENCODING_UTF16_LITTLE : ENCODING_UTF16_BIG;
}

// CP/M ends a text with Ctrl-Z, and fills the last record with anything, often zeros.
static Text without_padding(Text text) {
    text = text_split(&text, '\x1A');
    while (text.length && !text.start[text.length - 1])
        text.length--;
    return text;
}

static bool looks_binary(Text text, size_t whole_length) {
    enum { SAMPLE = 512 };
    size_t controls = 0, blanks = 0, sample = MIN(text.length, SAMPLE);
    for (size_t i = 0; i < sample; i++) {
        char c = text.start[i];
        blanks += c == ' ' || c == '\t';
        controls += (uint8_t)c < ' ' && !is_blank(c) && !is_one_of(c, "\n\a\b\033");
    }
    bool ends_by_chance = !blanks && text.length < SAMPLE && whole_length > text.length + SAMPLE;
    return text_contains(text, '\0') || controls > 1 + sample / 32 || ends_by_chance;
}

// The next CR that is a line end by itself.
static const char *find_bare_return(Text text) {
    const char *end = text_end(text), *at = text.start;
    while ((at = memchr(at, '\r', (size_t)(end - at))) && at + 1 < end && at[1] == '\n')
        at++;
    return at;
}

bool file_decode(File *file) {
    if (file->text.start)
        return true;
    Buffer *store = &file->bytes;
    file->encoding = detect_encoding(buffer_text(store));
    if (file->encoding != ENCODING_BYTES) {
        file->decoded.length = 0;
        utf16_to_utf8(&file->decoded, buffer_text(store), file->encoding == ENCODING_UTF16_BIG);
        store = &file->decoded;
    }
    Text whole = {buffer_terminated(store), store->length};
    Text text = without_padding(whole);
    if (looks_binary(text, whole.length) || (whole.length > 128 && !text.length && !whole.start[0]))
        return false;
    // The text is changed in place, so the file's own bytes serve only if it needs no change.
    if (store == &file->bytes && (text.length < whole.length || find_bare_return(text))) {
        store = &file->decoded;
        buffer_append(store, text);
        text.start = buffer_terminated(store);
    }
    if (store == &file->decoded)
        for (const char *at = text.start;
             (at = find_bare_return(text_between(at, text_end(text))));)
            store->data[at - text.start] = '\n';
    store->data[text.length] = '\n';
    file->text_offset = text.length >= 3 && memcmp(text.start, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    file->text = text_from(text, file->text_offset);
    return true;
}

Text take_line(Text *rest) {
    Text line = text_split(rest, '\n');
    if (line.length && line.start[line.length - 1] == '\r')
        line.length--;
    return line;
}
