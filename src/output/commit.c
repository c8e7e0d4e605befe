#include "output/commit.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "source/path.h"

enum { LINK_LIMIT = 40, NEW_FILE_MODE = 0666, PERMISSION_BITS = 07777 };

static const int fatal_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,
                                    SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};

typedef enum { TO_FILE, TO_DEVICE, TO_DESCRIPTOR } Route;

typedef struct {
    const Output *output;
    Route route;
    int descriptor;   // for TO_DESCRIPTOR
    Buffer path;      // with symbolic links followed
    Buffer temporary; // empty unless that file exists
    Buffer backup;    // likewise: the older file, until all are in place
    bool exists, is_replaced;
    struct stat status; // of the target, or of its folder if it does not exist
} Target;

// The functions that act on a target return 0 or an errno.

// The N of /dev/fd/N, or -1.
static int named_descriptor(const char *path) {
    Text folder = path_folder(path);
    const char *number = text_end(folder);
    size_t digits = strspn(number, "0123456789");
    return text_is_among(folder, "/dev/fd/ /proc/self/fd/") && digits && digits < 10 &&
                   !number[digits]
               ? (int)strtol(number, NULL, 10)
               : -1;
}

static int follow_links(Buffer *path) {
    char destination[PATH_MAX];
    for (int links = 0; links < LINK_LIMIT; links++) {
        ssize_t length = readlink(buffer_terminated(path), destination, sizeof destination);
        if (length <= 0 || named_descriptor(path->data) >= 0)
            return 0;
        path->length = destination[0] == '/' ? 0 : path_folder(path->data).length;
        buffer_append(path, (Text){destination, (size_t)length});
    }
    return ELOOP;
}

static bool is_same_file(const struct stat *a, dev_t device, ino_t inode) {
    return a->st_dev == device && a->st_ino == inode;
}

static int inspect_folder(Target *target) {
    Buffer folder = {0};
    buffer_append(&folder, path_folder(target->path.data));
    buffer_char(&folder, '.');
    const char *path = buffer_terminated(&folder);
    int error =
        access(path, W_OK | X_OK) == 0 && (target->exists || stat(path, &target->status) == 0)
            ? 0
            : errno;
    buffer_free(&folder);
    return error;
}

static bool is_open_as(const struct stat *status, int descriptor) {
    struct stat opened;
    return fstat(descriptor, &opened) == 0 && is_same_file(status, opened.st_dev, opened.st_ino);
}

// A file that the caller has opened for us is written where it stands: it may be a log.
static int find_descriptor(const Target *target) {
    int named = named_descriptor(target->path.data);
    if (strcmp(target->output->path, "-") == 0)
        return STDOUT_FILENO;
    if (named >= 0 || !target->exists)
        return named;
    return is_open_as(&target->status, STDOUT_FILENO)   ? STDOUT_FILENO
           : is_open_as(&target->status, STDERR_FILENO) ? STDERR_FILENO
                                                        : -1;
}

static int inspect(Target *target) {
    const char *path = target->output->path;
    buffer_string(&target->path, path);
    int error = follow_links(&target->path);
    target->exists = stat(path, &target->status) == 0;
    if (!target->exists && errno != ENOENT)
        error = errno;
    target->descriptor = find_descriptor(target);
    if (target->descriptor >= 0) {
        target->route = TO_DESCRIPTOR;
        target->exists = true;
        return fstat(target->descriptor, &target->status) == 0 ? 0 : errno;
    }
    if (target->exists && S_ISDIR(target->status.st_mode))
        return EISDIR;
    if (target->exists && access(path, W_OK) != 0)
        return errno;
    if (target->exists && !S_ISREG(target->status.st_mode)) {
        target->route = TO_DEVICE;
        return 0;
    }
    return error ? error : inspect_folder(target);
}

bool is_standard_output(const Output *output) {
    Target target = {.output = output};
    // A device such as /dev/null is the same file whoever opens it.
    bool is_standard =
        inspect(&target) == 0 && target.route == TO_DESCRIPTOR &&
        (S_ISCHR(target.status.st_mode)
             ? strcmp(output->path, "-") == 0 || named_descriptor(target.path.data) == STDOUT_FILENO
             : is_open_as(&target.status, STDOUT_FILENO));
    buffer_free(&target.path);
    return is_standard;
}

// Devices such as /dev/null can take any number of outputs.
static bool collide(const Target *a, const Target *b) {
    if (strcmp(a->output->path, "-") == 0 && strcmp(b->output->path, "-") == 0)
        return true;
    if (a->exists != b->exists || !is_same_file(&a->status, b->status.st_dev, b->status.st_ino))
        return false;
    return a->exists ? !S_ISCHR(a->status.st_mode)
                     : strcmp(text_end(path_folder(a->path.data)),
                              text_end(path_folder(b->path.data))) == 0;
}

static const char *find_conflict(const Target *targets, size_t index, const FileSet *inputs) {
    const Target *target = &targets[index];
    for (size_t i = 0; target->exists && i < inputs->files.count; i++)
        if (inputs->files.items[i]->is_regular &&
            is_same_file(&target->status, inputs->files.items[i]->device,
                         inputs->files.items[i]->inode))
            return "it is also an input";
    for (size_t i = 0; i < index; i++)
        if (collide(&targets[i], target))
            return "it is also another output";
    return NULL;
}

static int write_all(int descriptor, Text bytes) {
    while (bytes.length) {
        ssize_t count = write(descriptor, bytes.start, bytes.length);
        if (count < 0 && errno != EINTR)
            return errno;
        bytes = text_from(bytes, count > 0 ? (size_t)count : 0);
    }
    return 0;
}

static int write_and_close(int descriptor, const Target *target) {
    int error = write_all(descriptor, buffer_text(&target->output->contents));
    return close(descriptor) != 0 && !error ? errno : error;
}

static int write_directly(Target *target) {
    if (target->route != TO_DEVICE)
        return target->route == TO_FILE
                   ? 0
                   : write_all(target->descriptor, buffer_text(&target->output->contents));
    int descriptor = open(target->output->path, O_WRONLY);
    return descriptor < 0 ? errno : write_and_close(descriptor, target);
}

static int write_temporary(Target *target) {
    int descriptor = -1;
    for (unsigned attempt = 0; target->route == TO_FILE && descriptor < 0; attempt++) {
        buffer_append(&target->temporary, path_folder(target->path.data));
        buffer_printf(&target->temporary, ".trias-%ld-%u", (long)getpid(), attempt);
        descriptor =
            open(buffer_terminated(&target->temporary), O_WRONLY | O_CREAT | O_EXCL, NEW_FILE_MODE);
        if (descriptor < 0)
            target->temporary.length = 0;
        if (descriptor < 0 && errno != EEXIST)
            return errno;
    }
    if (descriptor >= 0 && target->exists)
        fchmod(descriptor, target->status.st_mode & PERMISSION_BITS);
    return descriptor < 0 ? 0 : write_and_close(descriptor, target);
}

// A link leaves the file in its place meanwhile. But not every file system has links, and one to
// another user's file might not be ours to remove.
static int keep_older_file(Target *target) {
    if (target->route != TO_FILE || !target->exists)
        return 0;
    buffer_printf(&target->backup, "%s~", target->temporary.data);
    const char *path = target->path.data, *backup = buffer_terminated(&target->backup);
    if ((target->status.st_uid == geteuid() && link(path, backup) == 0) ||
        rename(path, backup) == 0)
        return 0;
    target->backup.length = 0;
    return errno;
}

static int move_into_place(Target *target) {
    if (target->route != TO_FILE)
        return 0;
    if (rename(target->temporary.data, target->path.data) != 0)
        return errno;
    target->temporary.length = 0;
    target->is_replaced = true;
    return 0;
}

static void restore(Target *target, Diagnostics *diagnostics) {
    if (target->backup.length && rename(target->backup.data, target->path.data) != 0) {
        report_note(diagnostics, (Place){0}, "the older '%s' is kept as '%s'", target->output->path,
                    target->backup.data);
        target->backup.length = 0;
    } else if (target->is_replaced && !target->exists) {
        unlink(target->path.data);
    }
}

static void remove_file(const Buffer *path) {
    if (path->length)
        unlink(path->data);
}

static bool refuse(const Target *target, const char *reason, Diagnostics *diagnostics) {
    if (strcmp(target->output->path, "-") == 0)
        report_error(diagnostics, (Place){0}, "cannot write to standard output: %s", reason);
    else
        report_error(diagnostics, (Place){0}, "cannot write '%s': %s", target->output->path,
                     reason);
    return false;
}

static bool for_all(Target *targets, size_t count, int (*action)(Target *),
                    Diagnostics *diagnostics) {
    for (Target *target = targets; target < targets + count; target++) {
        int error = action(target);
        if (error)
            return refuse(target, strerror(error), diagnostics);
    }
    return true;
}

static bool is_interrupted(void) {
    sigset_t pending;
    sigpending(&pending);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++) {
        struct sigaction action;
        if (sigismember(&pending, fatal_signals[i]) == 1 &&
            sigaction(fatal_signals[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL)
            return true;
    }
    return false;
}

// Signals wait while temporary files exist, and take effect once those are gone. The last file
// needs no backup, since nothing can fail after it.
static bool replace_files(Target *targets, size_t count, Diagnostics *diagnostics) {
    sigset_t held, previous;
    sigemptyset(&held);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaddset(&held, fatal_signals[i]);
    sigprocmask(SIG_BLOCK, &held, &previous);
    bool is_done = for_all(targets, count, write_temporary, diagnostics) &&
                   (!is_interrupted() || refuse(targets, "interrupted by a signal", diagnostics)) &&
                   for_all(targets, count - 1, keep_older_file, diagnostics) &&
                   for_all(targets, count, move_into_place, diagnostics);
    for (Target *target = targets; target < targets + count; target++) {
        if (!is_done)
            restore(target, diagnostics);
        remove_file(&target->temporary);
        remove_file(&target->backup);
    }
    sigprocmask(SIG_SETMASK, &previous, NULL);
    return is_done;
}

// Pipes go before files: a write to one can block for ever, so signals must not be held then.
bool commit_outputs(const Output *outputs, size_t count, const FileSet *inputs,
                    Diagnostics *diagnostics) {
    Target *targets = allocate(count, sizeof *targets);
    for (size_t i = 0; i < count; i++)
        targets[i].output = &outputs[i];
    bool is_good = for_all(targets, count, inspect, diagnostics);
    for (size_t i = 0; is_good && i < count; i++) {
        const char *conflict = find_conflict(targets, i, inputs);
        is_good = !conflict || refuse(&targets[i], conflict, diagnostics);
    }
    is_good = is_good && for_all(targets, count, write_directly, diagnostics) &&
              (!count || replace_files(targets, count, diagnostics));
    for (size_t i = 0; i < count; i++) {
        buffer_free(&targets[i].path);
        buffer_free(&targets[i].temporary);
        buffer_free(&targets[i].backup);
    }
    free(targets);
    return is_good;
}
