// Input files. Each is read once, however many passes and includes ask for it.
#ifndef TRIAS_SOURCE_FILE_H
#define TRIAS_SOURCE_FILE_H

#include <sys/types.h>

#include "base/arena.h"
#include "base/buffer.h"

enum { FILE_SIZE_LIMIT = 256 << 20 };

typedef enum { ENCODING_BYTES, ENCODING_UTF16_LITTLE, ENCODING_UTF16_BIG } Encoding;

typedef struct {
    const char *path; // as it is shown in messages
    Buffer bytes;     // exactly what was read
    bool is_mapped;
    bool is_regular;       // so `device` and `inode` identify it
    bool is_named_on_disk; // by `path`
    dev_t device;
    ino_t inode;

    // Set by file_decode.
    Encoding encoding;
    Buffer decoded;     // used only if `bytes` cannot serve as the text
    size_t text_offset; // the length of a byte-order mark
    Text text;          // lines end in LF or CR LF, and an LF follows the last byte
} File;

typedef struct {
    Arena arena;
    VECTOR(File *) files;
    bool is_sealed; // only files added from memory exist
} FileSet;

// The file at `path`, or standard input for "-". NULL, with errno set, if it cannot be read.
File *files_read(FileSet *set, const char *path);
// A file with these contents. It hides any earlier file of the same name.
File *files_add(FileSet *set, const char *path, Text contents);
void files_free(FileSet *set);

// Why files_read failed, given its errno.
const char *file_error_text(int error);
// Prepares file->text. False if the file is not text.
bool file_decode(File *file);
// Removes the next line from `rest` and returns it without its line end.
Text take_line(Text *rest);

#endif
