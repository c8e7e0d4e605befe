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

typedef enum { TO_FILE, TO_DEVICE, TO_STANDARD_OUTPUT } Route;

typedef struct {
    const Output *output;
    Route route;
    Buffer path;      // with symbolic links followed
    Buffer temporary; // empty unless that file exists
    bool exists;
    struct stat status; // of the target, or of its folder if it does not exist
} Target;

// The functions that act on a target return 0 or an errno.

static int follow_links(Buffer *path) {
    char destination[PATH_MAX];
    for (int links = 0; links < LINK_LIMIT; links++) {
        ssize_t length = readlink(buffer_terminated(path), destination, sizeof destination);
        if (length <= 0)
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

static int inspect(Target *target) {
    const char *path = target->output->path;
    struct stat standard;
    bool has_standard = fstat(STDOUT_FILENO, &standard) == 0;
    buffer_string(&target->path, path);
    target->exists = strcmp(path, "-") != 0 && stat(path, &target->status) == 0;
    if (strcmp(path, "-") == 0 ||
        (target->exists && has_standard &&
         is_same_file(&target->status, standard.st_dev, standard.st_ino))) {
        target->route = TO_STANDARD_OUTPUT;
        target->exists = true;
        target->status = standard;
        return has_standard ? 0 : EBADF;
    }
    if (target->exists && S_ISDIR(target->status.st_mode))
        return EISDIR;
    if (target->exists && access(path, W_OK) != 0)
        return errno;
    if (target->exists && !S_ISREG(target->status.st_mode)) {
        target->route = TO_DEVICE;
        return 0;
    }
    int error = follow_links(&target->path);
    return error ? error : inspect_folder(target);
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
                   : write_all(STDOUT_FILENO, buffer_text(&target->output->contents));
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

static int move_into_place(Target *target) {
    if (target->route == TO_FILE && rename(target->temporary.data, target->path.data) != 0)
        return errno;
    target->temporary.length = 0;
    return 0;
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

// Signals wait while temporary files exist, and take effect once those are gone.
static bool replace_files(Target *targets, size_t count, Diagnostics *diagnostics) {
    sigset_t held, previous;
    sigemptyset(&held);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        sigaddset(&held, fatal_signals[i]);
    sigprocmask(SIG_BLOCK, &held, &previous);
    bool is_done = for_all(targets, count, write_temporary, diagnostics) &&
                   (!is_interrupted() || refuse(targets, "interrupted by a signal", diagnostics)) &&
                   for_all(targets, count, move_into_place, diagnostics);
    for (size_t i = 0; i < count; i++)
        if (targets[i].temporary.length)
            unlink(targets[i].temporary.data);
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
              replace_files(targets, count, diagnostics);
    for (size_t i = 0; i < count; i++) {
        buffer_free(&targets[i].path);
        buffer_free(&targets[i].temporary);
    }
    free(targets);
    return is_good;
}
