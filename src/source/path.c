#include "source/path.h"

#include "base/system.h"

Text path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    return text_between(path, slash ? slash + 1 : path);
}

Text path_stem(const char *path) {
    const char *name = text_end(path_folder(path)), *dot = strrchr(name, '.');
    return dot && dot != name ? text_between(name, dot) : text_of(name);
}

Text path_extension(const char *path) {
    const char *dot = text_end(path_stem(path));
    return text_of(*dot ? dot + 1 : dot);
}

static bool is_slash(char c) {
    return c == '/' || c == '\\';
}

void path_join(Buffer *path, Text folder, Text name) {
    path->length = 0;
    if (folder.length && !(name.length && is_slash(name.start[0]))) {
        buffer_append(path, folder);
        if (folder.start[folder.length - 1] != '/')
            buffer_char(path, '/');
    }
    for (size_t i = 0; i < name.length; i++)
        buffer_char(path, (char)(is_slash(name.start[i]) ? '/' : name.start[i]));
    buffer_terminated(path);
}

// The known path that is `path` in some case from `folder_length` on. Of several it takes the
// first in ASCII order, so that the choice does not hang on the order of the folder.
static const char *find_entry(const HashTable *entries, Text path, size_t folder_length) {
    HashSearch search = hash_search(entries, hash_text(path));
    const char *best = NULL;
    for (const char *entry; (entry = hash_next(&search));)
        if (text_is(path, entry) && memcmp(entry, path.start, folder_length) == 0 &&
            (!best || strcmp(entry, best) < 0))
            best = entry;
    return best;
}

static void add_entry(HashTable *entries, Arena *arena, Text path) {
    hash_insert(entries, (char *)arena_text(arena, path).start, hash_text(path));
}

// A folder's own path among the entries shows that it has been read.
static void read_folder(HashTable *entries, Arena *arena, Buffer *path) {
    size_t length = path->length;
    if (find_entry(entries, buffer_text(path), length))
        return;
    add_entry(entries, arena, buffer_text(path));
    Buffer names = {0};
    system_list_folder(length ? buffer_terminated(path) : ".", &names);
    for (Text rest = buffer_text(&names); rest.length; path->length = length) {
        buffer_append(path, text_split(&rest, '\0'));
        add_entry(entries, arena, buffer_text(path));
    }
    buffer_free(&names);
}

bool path_match_case(const char *path, HashTable *entries, Arena *arena, Buffer *matched) {
    for (Text rest = text_of(path); rest.length;) {
        size_t folder_length = matched->length;
        Text name = text_split(&rest, '/');
        buffer_append(matched, name);
        if (name.length && !system_path_exists(buffer_terminated(matched))) {
            matched->length = folder_length;
            read_folder(entries, arena, matched);
            buffer_append(matched, name);
            const char *entry = find_entry(entries, buffer_text(matched), folder_length);
            if (!entry)
                return false;
            memcpy(matched->data, entry, matched->length);
        }
        if (rest.length)
            buffer_char(matched, '/');
    }
    return true;
}

bool path_escapes(Text name) {
    if (name.length && (is_slash(name.start[0]) || text_contains(name, ':')))
        return true;
    for (size_t start = 0, end = 0; end <= name.length; end++)
        if (end == name.length || is_slash(name.start[end])) {
            if (text_is((Text){name.start + start, end - start}, ".."))
                return true;
            start = end + 1;
        }
    return false;
}
