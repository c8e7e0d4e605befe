#include "source/path.h"

#include <dirent.h>
#include <unistd.h>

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

// Appends the entry of the folder `path` that is `name` in some case. Of several it takes the first
// in ASCII order, so that the choice does not hang on the order of the folder.
static bool append_entry(Buffer *path, Text name) {
    size_t start = path->length;
    DIR *folder = opendir(start ? buffer_terminated(path) : ".");
    if (!folder)
        return false;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        bool is_first = path->length == start;
        if (text_is(name, entry->d_name) &&
            (is_first || memcmp(entry->d_name, path->data + start, name.length) < 0)) {
            path->length = start;
            buffer_string(path, entry->d_name);
        }
    }
    closedir(folder);
    return path->length > start;
}

bool path_match_case(Buffer *path) {
    Buffer matched = {0};
    bool found = true;
    for (Text rest = buffer_text(path); found && rest.length;) {
        Text name = text_split(&rest, '/');
        buffer_append(&matched, name);
        if (name.length && access(buffer_terminated(&matched), F_OK) != 0) {
            matched.length -= name.length;
            found = append_entry(&matched, name);
        }
        if (rest.length)
            buffer_char(&matched, '/');
    }
    buffer_terminated(&matched);
    buffer_free(path);
    *path = matched;
    return found;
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
