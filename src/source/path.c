#include "source/path.h"

#include "base/system.h"

Text path_folder(const char *path) {
    return system_folder_of(text_of(path));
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

bool path_is_absolute(Text path) {
    size_t drive = path.length > 2 && is_letter(path.start[0]) && path.start[1] == ':' ? 2 : 0;
    return path.length && is_slash(path.start[drive]);
}

void path_join(Buffer *path, Text folder, Text name) {
    path->length = 0;
    if (folder.length && !path_is_absolute(name)) {
        buffer_append(path, folder);
        if (system_folder_of(folder).length < folder.length)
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

void path_simplify(Buffer *path) {
    Buffer simple = {0};
    Text rest = buffer_text(path);
    buffer_repeat(&simple, '/', MIN(strspn(buffer_terminated(path), "/"), 2));
    if (text_matches(rest, "[a-zA-Z]:/*")) { // a drive, which ".." does not leave
        buffer_append(&simple, (Text){rest.start, strlen("c:/")});
        rest = text_from(rest, simple.length);
    }
    for (size_t root = simple.length; rest.length;) {
        Text name = text_split(&rest, '/');
        if (text_is(name, "..")) {
            while (simple.length > root && simple.data[--simple.length] != '/')
                continue;
        } else if (name.length && !text_is(name, ".")) {
            buffer_string(&simple, simple.length > root ? "/" : "");
            buffer_append(&simple, name);
        }
    }
    buffer_free(path);
    *path = simple;
    buffer_terminated(path);
}
