// The writing half of system.h for Windows.
#include "base/system_windows.h"

#include <errno.h>
#include <unistd.h>

static bool is_open_as(const Outlet *outlet, int descriptor) {
    FileStatus opened = status_of_descriptor(descriptor);
    return opened.type == FILE_TYPE_DISK && outlet_is_file(outlet, opened.identity);
}

static void take_status(Outlet *outlet, FileStatus status) {
    outlet->exists = true;
    outlet->identity = status.identity;
    outlet->is_shareable = status.type != FILE_TYPE_DISK;
}

static int use_descriptor(Outlet *outlet, int descriptor) {
    take_status(outlet, status_of_descriptor(descriptor));
    outlet->route = TO_DESCRIPTOR;
    outlet->descriptor = descriptor;
    outlet->is_standard_output = descriptor == STDOUT_FILENO;
    return 0;
}

static int inspect_new_file(Outlet *outlet) {
    Text folder = system_folder_of(text_of(outlet->name));
    const char *name = text_end(folder);
    if (!*name || strpbrk(name, "<>:\"|?*"))
        return EINVAL;
    buffer_append(&outlet->path, folder);
    buffer_char(&outlet->path, '.');
    FileStatus status;
    int error = status_of_path(buffer_terminated(&outlet->path), &status);
    outlet->identity = status.identity;
    outlet->path.length = folder.length;
    buffer_string(&outlet->path, name);
    buffer_terminated(&outlet->path);
    return error || status.attributes & FILE_ATTRIBUTE_DIRECTORY ? error : ENOTDIR;
}

int outlet_inspect(Outlet *outlet) {
    if (strcmp(outlet->name, "-") == 0)
        return use_descriptor(outlet, STDOUT_FILENO);
    // Windows would drop it, and the name would then promise another format than the file has.
    if (text_matches(text_of(outlet->name), "*[. ]"))
        return EINVAL;
    FileStatus status;
    int error = status_of_path(outlet->name, &status);
    if (error)
        return error == ENOENT ? inspect_new_file(outlet) : error;
    take_status(outlet, status);
    if (status.type != FILE_TYPE_DISK) {
        outlet->route = TO_DEVICE;
        return 0;
    }
    // A file that the caller has opened for us is written where it stands: it may be a log.
    for (int descriptor = STDOUT_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        if (is_open_as(outlet, descriptor))
            return use_descriptor(outlet, descriptor);
    if (status.attributes & FILE_ATTRIBUTE_DIRECTORY)
        return EISDIR;
    if (status.attributes & FILE_ATTRIBUTE_READONLY ||
        !system_real_path(outlet->name, &outlet->path))
        return EACCES;
    buffer_terminated(&outlet->path);
    return 0;
}

int outlet_create_temporary(Outlet *outlet) {
    return open_descriptor(outlet->temporary.data, GENERIC_WRITE, CREATE_NEW, &outlet->descriptor);
}

bool outlet_create_nameless(Outlet *outlet) {
    (void)outlet;
    return false;
}

int outlet_open_device(Outlet *outlet) {
    return open_descriptor(outlet->name, GENERIC_WRITE, OPEN_EXISTING, &outlet->descriptor);
}

// A link to a file that another program has open could not be removed again.
bool outlet_link_backup(const Outlet *outlet) {
    (void)outlet;
    return false;
}

// A virus scanner may hold a new file for a moment.
int rename_file(const char *from, const char *to) {
    enum { ATTEMPTS = 8 };
    wchar_t *source = wide_path(from), *target = wide_path(to);
    int error = EACCES;
    for (DWORD attempt = 0; error == EACCES && attempt < ATTEMPTS; attempt++) {
        Sleep(10 * attempt * attempt);
        error = MoveFileExW(source, target, MOVEFILE_REPLACE_EXISTING) ? 0 : last_error();
    }
    free(source);
    free(target);
    return error;
}

void remove_file(const char *path) {
    wchar_t *wide = wide_path(path);
    DeleteFileW(wide);
    free(wide);
}

// Making them absolute drops the dots and blanks that Windows ignores at the end of a name.
bool is_same_name(const char *a, const char *b) {
    wchar_t *first = wide_path(a), *second = wide_path(b);
    bool is_same = CompareStringOrdinal(first, -1, second, -1, TRUE) == CSTR_EQUAL;
    free(first);
    free(second);
    return is_same;
}
