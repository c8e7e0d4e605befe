// File names, including those written for DOS and CP/M.
#ifndef TRIAS_SOURCE_PATH_H
#define TRIAS_SOURCE_PATH_H

#include "base/arena.h"
#include "base/buffer.h"
#include "base/hash.h"

// The part up to and including the last slash; empty if there is none.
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
// Whether `name` is absolute or has a ".." in it, and so may leave the folder it is relative to.
bool path_escapes(Text name);

#endif
