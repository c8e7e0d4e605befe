// File names, including those written for DOS and CP/M.
#ifndef TRIAS_SOURCE_PATH_H
#define TRIAS_SOURCE_PATH_H

#include "base/arena.h"
#include "base/buffer.h"
#include "base/hash.h"

// The part up to and including the system's last separator; empty if there is none.
Text path_folder(const char *path);
// The last component without its extension.
Text path_stem(const char *path);
// The extension without its dot; empty if there is none.
Text path_extension(const char *path);
// Sets `path` to `name` within `folder`, with backslashes turned into slashes.
void path_join(Buffer *path, Text folder, Text name);
// Appends `path`, with each component that exists only in another letter case respelt. False if
// one is missing. `entries`, which lie in `arena`, remember the folders that had to be read.
bool path_match_case(const char *path, HashTable *entries, Arena *arena, Buffer *matched);
// Whether it starts at a root or a drive.
bool path_is_absolute(Text path);
// Takes out each "." and "..", and doubled slashes, without looking at the disk.
void path_simplify(Buffer *path);

#endif
