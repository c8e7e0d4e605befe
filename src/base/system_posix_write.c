// The writing half of system.h for POSIX. A file is written beside its place, and then renamed.
#include "base/system.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LINK_LIMIT = 40, NEW_FILE_MODE = 0666, PERMISSION_BITS = 07777 };

typedef enum { TO_FILE, TO_DEVICE, TO_DESCRIPTOR } Route;

struct Outlet {
    const char *name; // as the user gave it
    Route route;
    int descriptor;   // the caller's for TO_DESCRIPTOR, and otherwise ours while it is open
    Buffer path;      // with symbolic links followed
    Buffer temporary; // empty unless that file exists
    Buffer backup;    // likewise: the older file, until all are in place
    bool exists, is_replaced;
    struct stat status; // of the file, or of its folder if it does not exist
};

// The part up to and including the last slash.
static Text folder_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return text_between(path, slash ? slash + 1 : path);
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

static bool is_same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static int inspect_folder(Outlet *outlet) {
    Buffer folder = {0};
    buffer_append(&folder, folder_of(outlet->path.data));
    buffer_char(&folder, '.');
    const char *path = buffer_terminated(&folder);
    int error =
        access(path, W_OK | X_OK) == 0 && (outlet->exists || stat(path, &outlet->status) == 0)
            ? 0
            : errno;
    buffer_free(&folder);
    return error;
}

static bool is_open_as(const struct stat *status, int descriptor) {
    struct stat opened;
    return fstat(descriptor, &opened) == 0 && is_same_file(status, &opened);
}

// A file that the caller has opened for us is written where it stands: it may be a log.
static int find_descriptor(const Outlet *outlet) {
    int named = named_descriptor(outlet->path.data);
    if (strcmp(outlet->name, "-") == 0)
        return STDOUT_FILENO;
    if (named >= 0 || !outlet->exists)
        return named;
    return is_open_as(&outlet->status, STDOUT_FILENO)   ? STDOUT_FILENO
           : is_open_as(&outlet->status, STDERR_FILENO) ? STDERR_FILENO
                                                        : -1;
}

static int inspect(Outlet *outlet) {
    const char *path = outlet->name;
    buffer_string(&outlet->path, path);
    int error = follow_links(&outlet->path);
    outlet->exists = stat(path, &outlet->status) == 0;
    if (!outlet->exists && errno != ENOENT)
        error = errno;
    outlet->descriptor = find_descriptor(outlet);
    if (outlet->descriptor >= 0) {
        outlet->route = TO_DESCRIPTOR;
        outlet->exists = true;
        return fstat(outlet->descriptor, &outlet->status) == 0 ? 0 : errno;
    }
    if (outlet->exists && S_ISDIR(outlet->status.st_mode))
        return EISDIR;
    if (outlet->exists && access(path, W_OK) != 0)
        return errno;
    if (outlet->exists && !S_ISREG(outlet->status.st_mode)) {
        outlet->route = TO_DEVICE;
        return 0;
    }
    return error ? error : inspect_folder(outlet);
}

int outlet_find(const char *path, Outlet **found) {
    *found = allocate(1, sizeof **found);
    **found = (Outlet){.name = path};
    return inspect(*found);
}

void outlet_free(Outlet *outlet) {
    if (!outlet)
        return;
    buffer_free(&outlet->path);
    buffer_free(&outlet->temporary);
    buffer_free(&outlet->backup);
    free(outlet);
}

// A device such as /dev/null is the same file whoever opens it.
bool outlet_is_standard_output(const Outlet *outlet) {
    if (outlet->route != TO_DESCRIPTOR)
        return false;
    if (!S_ISCHR(outlet->status.st_mode))
        return is_open_as(&outlet->status, STDOUT_FILENO);
    return strcmp(outlet->name, "-") == 0 || named_descriptor(outlet->path.data) == STDOUT_FILENO;
}

bool outlet_is_file(const Outlet *outlet, FileIdentity file) {
    return outlet->exists && (uint64_t)outlet->status.st_dev == file.volume &&
           outlet->status.st_ino == file.number;
}

bool outlets_collide(const Outlet *a, const Outlet *b) {
    if (strcmp(a->name, "-") == 0 && strcmp(b->name, "-") == 0)
        return true;
    if (a->exists != b->exists || !is_same_file(&a->status, &b->status))
        return false;
    return a->exists
               ? !S_ISCHR(a->status.st_mode)
               : strcmp(text_end(folder_of(a->path.data)), text_end(folder_of(b->path.data))) == 0;
}

bool outlet_is_stream(const Outlet *outlet) {
    return outlet->route != TO_FILE;
}

static int open_temporary(Outlet *outlet) {
    for (unsigned attempt = 0;; attempt++) {
        buffer_append(&outlet->temporary, folder_of(outlet->path.data));
        buffer_printf(&outlet->temporary, ".trias-%ld-%u", (long)getpid(), attempt);
        outlet->descriptor =
            open(buffer_terminated(&outlet->temporary), O_WRONLY | O_CREAT | O_EXCL, NEW_FILE_MODE);
        if (outlet->descriptor >= 0)
            break;
        outlet->temporary.length = 0;
        if (errno != EEXIST)
            return errno;
    }
    if (outlet->exists)
        fchmod(outlet->descriptor, outlet->status.st_mode & PERMISSION_BITS);
    return 0;
}

int outlet_open(Outlet *outlet) {
    if (outlet->route == TO_FILE)
        return open_temporary(outlet);
    if (outlet->route == TO_DEVICE)
        outlet->descriptor = open(outlet->name, O_WRONLY);
    return outlet->descriptor < 0 ? errno : 0;
}

int outlet_write(Outlet *outlet, Text bytes) {
    while (bytes.length) {
        ssize_t count = write(outlet->descriptor, bytes.start, bytes.length);
        if (count < 0 && errno != EINTR)
            return errno;
        bytes = text_from(bytes, count > 0 ? (size_t)count : 0);
    }
    return 0;
}

int outlet_close(Outlet *outlet) {
    return outlet->route == TO_DESCRIPTOR || close(outlet->descriptor) == 0 ? 0 : errno;
}

// A link leaves the file in its place meanwhile. But not every file system has links, and one to
// another user's file might not be ours to remove.
int outlet_keep_older_file(Outlet *outlet) {
    if (outlet->route != TO_FILE || !outlet->exists)
        return 0;
    buffer_printf(&outlet->backup, "%s~", outlet->temporary.data);
    const char *path = outlet->path.data, *backup = buffer_terminated(&outlet->backup);
    if ((outlet->status.st_uid == geteuid() && link(path, backup) == 0) ||
        rename(path, backup) == 0)
        return 0;
    outlet->backup.length = 0;
    return errno;
}

int outlet_move_into_place(Outlet *outlet) {
    if (outlet->route != TO_FILE)
        return 0;
    if (rename(outlet->temporary.data, outlet->path.data) != 0)
        return errno;
    outlet->temporary.length = 0;
    outlet->is_replaced = true;
    return 0;
}

const char *outlet_restore(Outlet *outlet) {
    if (outlet->backup.length && rename(outlet->backup.data, outlet->path.data) != 0) {
        outlet->backup.length = 0;
        return outlet->backup.data;
    }
    if (outlet->is_replaced && !outlet->exists)
        unlink(outlet->path.data);
    return NULL;
}

void outlet_remove_leftovers(Outlet *outlet) {
    if (outlet->temporary.length)
        unlink(outlet->temporary.data);
    if (outlet->backup.length)
        unlink(outlet->backup.data);
}
