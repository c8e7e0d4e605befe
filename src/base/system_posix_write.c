// The writing half of system.h for POSIX.
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for what only Linux has
#include "base/system_shared.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LINK_LIMIT = 40, NEW_FILE_MODE = 0666, PERMISSION_BITS = 07777 };

static Text folder_of(const char *path) {
    return system_folder_of(text_of(path));
}

// The N of /dev/fd/N, or -1.
static int named_descriptor(const char *path) {
    Text folder = folder_of(path);
    const char *number = text_end(folder);
    size_t digits = strspn(number, "0123456789");
    return text_is_among(folder, "/dev/fd/ /proc/self/fd/") && digits && digits < 10 &&
                   !number[digits]
               ? (int)strtol(number, NULL, 10)
               : -1;
}

static int follow_links(Buffer *path) {
    char link_text[PATH_MAX];
    for (int links = 0; links < LINK_LIMIT; links++) {
        ssize_t length = readlink(buffer_terminated(path), link_text, sizeof link_text);
        if (length <= 0 || named_descriptor(path->data) >= 0)
            return 0;
        path->length = link_text[0] == '/' ? 0 : folder_of(path->data).length;
        buffer_append(path, (Text){link_text, (size_t)length});
    }
    return ELOOP;
}

static FileIdentity identity_of(const struct stat *status) {
    return (FileIdentity){(uint64_t)status->st_dev, status->st_ino};
}

static void take_status(Outlet *outlet, const struct stat *status) {
    outlet->exists = true;
    outlet->identity = identity_of(status);
    outlet->permissions = status->st_mode & PERMISSION_BITS;
    outlet->is_shareable = S_ISCHR(status->st_mode);
    outlet->is_ours = status->st_uid == geteuid();
}

static const char *name_folder(const Outlet *outlet, Buffer *folder) {
    buffer_append(folder, folder_of(outlet->path.data));
    buffer_char(folder, '.');
    return buffer_terminated(folder);
}

static int inspect_folder(Outlet *outlet) {
    Buffer folder = {0};
    const char *path = name_folder(outlet, &folder);
    struct stat status = {0};
    int error = access(path, W_OK | X_OK) == 0 && stat(path, &status) == 0 ? 0 : errno;
    if (!outlet->exists)
        outlet->identity = identity_of(&status);
    buffer_free(&folder);
    return error;
}

static bool is_open_as(const Outlet *outlet, int descriptor) {
    struct stat opened;
    return fstat(descriptor, &opened) == 0 && outlet_is_file(outlet, identity_of(&opened));
}

// A file that the caller has opened for us is written where it stands: it may be a log.
static int find_descriptor(const Outlet *outlet) {
    int named = named_descriptor(outlet->path.data);
    if (strcmp(outlet->name, "-") == 0)
        return STDOUT_FILENO;
    if (named >= 0 || !outlet->exists)
        return named;
    return is_open_as(outlet, STDOUT_FILENO)   ? STDOUT_FILENO
           : is_open_as(outlet, STDERR_FILENO) ? STDERR_FILENO
                                               : -1;
}

// A device such as /dev/null is the same file whoever opens it.
static bool is_standard_output(const Outlet *outlet) {
    if (!outlet->is_shareable)
        return is_open_as(outlet, STDOUT_FILENO);
    return strcmp(outlet->name, "-") == 0 || named_descriptor(outlet->path.data) == STDOUT_FILENO;
}

static int inspect_descriptor(Outlet *outlet) {
    struct stat status;
    outlet->route = TO_DESCRIPTOR;
    if (fstat(outlet->descriptor, &status) != 0)
        return errno;
    take_status(outlet, &status);
    outlet->is_standard_output = is_standard_output(outlet);
    return 0;
}

int outlet_inspect(Outlet *outlet) {
    const char *path = outlet->name;
    buffer_string(&outlet->path, path);
    int error = follow_links(&outlet->path);
    struct stat status = {0};
    if (stat(path, &status) == 0)
        take_status(outlet, &status);
    else if (errno != ENOENT)
        error = errno;
    outlet->descriptor = find_descriptor(outlet);
    if (outlet->descriptor >= 0)
        return inspect_descriptor(outlet);
    if (outlet->exists && S_ISDIR(status.st_mode))
        return EISDIR;
    if (outlet->exists && access(path, W_OK) != 0)
        return errno;
    if (outlet->exists && !S_ISREG(status.st_mode)) {
        outlet->route = TO_DEVICE;
        return 0;
    }
    return error ? error : inspect_folder(outlet);
}

static int create_file(Outlet *outlet, const char *path, int flags) {
    outlet->descriptor = open(path, O_WRONLY | flags, NEW_FILE_MODE);
    if (outlet->descriptor < 0)
        return errno;
    if (outlet->exists)
        fchmod(outlet->descriptor, (mode_t)outlet->permissions);
    return 0;
}

int outlet_create_temporary(Outlet *outlet) {
    if (!outlet->is_nameless)
        return create_file(outlet, outlet->temporary.data, O_CREAT | O_EXCL);
    char own[sizeof "/proc/self/fd/2147483647"];
    snprintf(own, sizeof own, "/proc/self/fd/%d", outlet->descriptor);
    return linkat(AT_FDCWD, own, AT_FDCWD, outlet->temporary.data, AT_SYMLINK_FOLLOW) ? errno : 0;
}

// Only through /proc can it get a name later.
bool outlet_create_nameless(Outlet *outlet) {
#ifdef O_TMPFILE
    Buffer folder = {0};
    bool is_open = access("/proc/self/fd", X_OK) == 0 &&
                   create_file(outlet, name_folder(outlet, &folder), O_TMPFILE) == 0;
    buffer_free(&folder);
    return is_open;
#else
    (void)outlet;
    return false;
#endif
}

int outlet_open_device(Outlet *outlet) {
    outlet->descriptor = open(outlet->name, O_WRONLY);
    return outlet->descriptor < 0 ? errno : 0;
}

// Not every file system has links, and one to another user's file might not be ours to remove.
bool outlet_link_backup(const Outlet *outlet) {
    return outlet->is_ours && link(outlet->path.data, outlet->backup.data) == 0;
}

// Renaming over a file makes ext4 write the new one to the disk there and then, which is a tenth
// of a small run. An exchange is as whole a step, and does not wait.
static bool replace_by_exchange(const char *from, const char *to) {
#ifdef RENAME_EXCHANGE
    if (renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_EXCHANGE) != 0)
        return false;
    if (unlink(from) == 0)
        return true;
    renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_EXCHANGE); // a folder has taken the name
#endif
    (void)from, (void)to;
    return false;
}

int rename_file(const char *from, const char *to) {
    return replace_by_exchange(from, to) || rename(from, to) == 0 ? 0 : errno;
}

void remove_file(const char *path) {
    unlink(path);
}

bool is_same_name(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}
