// Input files. Each is read once, however many passes and includes ask for it.
#ifndef TRIAS_SOURCE_FILE_H
#define TRIAS_SOURCE_FILE_H

#include "base/arena.h"
#include "base/buffer.h"
#include "base/hash.h"
#include "base/system.h"

enum { FILE_SIZE_LIMIT = 256 << 20 };

typedef enum { ENCODING_BYTES, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG } Encoding;

typedef struct {
    const char *path; // as it is shown in messages
    Buffer bytes;     // exactly what was read
    FileOrigin origin;
    size_t input_number;   // its place among the inputs of the last pass that read it
    bool is_hidden;        // by a later file of the same name
    bool is_named_on_disk; // by `path`

    // Set by file_decode.
    Encoding encoding;
    Buffer narrowed;   // UTF-16 as UTF-8
    Buffer decoded;    // used only if `bytes` cannot serve as the text
    Text text;         // lines end in LF or CR LF, and an LF follows the last byte
    Text head, tail;   // the bytes around it: a byte-order mark, and all from a Ctrl-Z on
    bool hides_text;   // in its tail
    bool looks_binary; // so if it cannot be read, that is likely why
} File;

// Paths and the like, which something else owns.
typedef struct {
    const char *const *items;
    size_t count;
} Strings;

// Stands in for the disk. `read` fills in the file's bytes, and gives 0 or an errno.
typedef struct {
    void *owner;
    int (*read)(void *owner, const char *path, File *file);
} FileSupplier;

typedef struct {
    FileSupplier supplier; // if it has an owner
    Arena arena;
    VECTOR(File *) files;
    HashTable by_path;
    HashTable spellings; // the entries of the folders that were searched without regard to case
    bool is_sealed;      // only files added from memory exist
} FileSet;

// The file at `path`, or standard input for "-". NULL, with errno set, if it cannot be read.
File *files_read(FileSet *set, const char *path);
// The same, for a path that may be right only in another letter case.
File *files_read_in_any_case(FileSet *set, const char *path);
// A file with these contents. It hides any earlier file of the same name.
File *files_add(FileSet *set, const char *path, Text contents);
void files_free(FileSet *set);

// Why files_read failed, given its errno.
const char *file_error_text(int error);

#endif
