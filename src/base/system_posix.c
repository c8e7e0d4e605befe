// system.h for POSIX, except for writing, which is in system_posix_write.c.
#define _DEFAULT_SOURCE  // NOLINT(bugprone-reserved-identifier): for madvise, where there is one
#define _DARWIN_C_SOURCE // NOLINT(bugprone-reserved-identifier): the same for macOS
#include "base/system_shared.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <limits.h>
#include <locale.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif
#ifdef __APPLE__
#include <xlocale.h>
#endif

static const int fatal_signals[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM,
                                    SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU};

void system_start(void) {
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool system_shows_color(void) {
    const char *terminal = getenv("TERM");
    return !(terminal && strcmp(terminal, "dumb") == 0) && isatty(STDERR_FILENO);
}

bool system_input_is_terminal(void) {
    return isatty(STDIN_FILENO);
}

bool system_input_is_ready(void) {
    return poll(&(struct pollfd){STDIN_FILENO, POLLIN, 0}, 1, 0) > 0;
}

// A SignalSet has a bit for each of `fatal_signals`. Returns those that were not blocked before.
static SignalSet mask_signals(int how, SignalSet signals) {
    sigset_t chosen, previous;
    sigemptyset(&chosen);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        if (signals >> i & 1)
            sigaddset(&chosen, fatal_signals[i]);
    sigprocmask(how, &chosen, &previous);
    for (size_t i = 0; i < COUNT_OF(fatal_signals); i++)
        if (sigismember(&previous, fatal_signals[i]) == 1)
            signals &= ~(1U << i);
    return signals;
}

SignalSet system_hold_signals(void) {
    return mask_signals(SIG_BLOCK, UINT32_MAX);
}

void system_release_signals(SignalSet held) {
    mask_signals(SIG_UNBLOCK, held);
}

bool system_has_fatal_signal(void) {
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

void *system_allocate_huge_pages(size_t size) {
#ifdef MADV_HUGEPAGE
    size = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    void *memory = aligned_alloc(HUGE_PAGE, size);
    if (memory)
        madvise(memory, size, MADV_HUGEPAGE);
    return memory;
#else
    (void)size;
    return NULL;
#endif
}

#if defined __GLIBC__ && defined MADV_HUGEPAGE
static bool is_tight(int resource) {
    enum { ROOMY = 64 * HUGE_PAGE };
    struct rlimit limit;
    return getrlimit(resource, &limit) != 0 || limit.rlim_cur < ROOMY;
}

// The heap starts a page below a huge page's boundary, since malloc writes there before the advice
// can be given. The first malloc makes it long enough, and no free may shorten it again. The gap
// differs from run to run, so it must not count against a tight limit.
void system_prepare_heap(void) {
    enum { PAGE = 4096, USUAL_STEP = 128 << 10 };
    char *end = sbrk(0);
    size_t gap = (0 - ((uintptr_t)end + PAGE)) % HUGE_PAGE;
    if (is_tight(RLIMIT_AS) || is_tight(RLIMIT_DATA) || sbrk((intptr_t)gap) != end)
        return;
    mallopt(M_TRIM_THRESHOLD, 2 * HUGE_PAGE);
    mallopt(M_TOP_PAD, HUGE_PAGE);
    void *volatile first = malloc(1);
    mallopt(M_TOP_PAD, USUAL_STEP);
    madvise(end + gap + PAGE, HUGE_PAGE, MADV_HUGEPAGE);
    free(first);
}
#else
void system_prepare_heap(void) {
}
#endif

static int read_open_file(int descriptor, size_t limit, Buffer *bytes, FileOrigin *origin) {
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return errno;
    if (status.st_size > (off_t)limit)
        return EFBIG;
    origin->identity = (FileIdentity){(uint64_t)status.st_dev, status.st_ino};
    origin->is_regular = S_ISREG(status.st_mode);
    return read_to_end(descriptor, origin->is_regular ? (size_t)status.st_size : 0, limit, bytes);
}

int system_read_file(const char *path, size_t limit, Buffer *bytes, FileOrigin *origin) {
    int descriptor = path ? open(path, O_RDONLY) : STDIN_FILENO;
    if (descriptor < 0)
        return errno;
    int error = read_open_file(descriptor, limit, bytes, origin);
    if (path)
        close(descriptor);
    return error;
}

Text system_folder_of(Text path) {
    while (path.length && text_end(path)[-1] != '/')
        path.length--;
    return path;
}

bool system_path_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool system_path_is_regular(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool system_real_path(const char *path, Buffer *real) {
    char *resolved = realpath(path, NULL);
    bool exists = resolved != NULL;
    buffer_string(real, exists ? resolved : "");
    free(resolved);
    return exists;
}

bool system_change_folder(const char *path) {
    return chdir(path) == 0;
}

// What does not exist yet is judged by the folder that it would be made in. NULL if that is not
// there either, or if it is a link that leads nowhere.
static char *resolved_place(const char *path) {
    struct stat status;
    if (lstat(path, &status) == 0)
        return realpath(path, NULL);
    const char *slash = strrchr(path, '/');
    Buffer folder = {0};
    buffer_append(&folder, slash ? text_between(path, slash + (slash == path)) : text_of("."));
    char *resolved = slash && strcmp(slash, "/..") != 0 ? resolved_place(buffer_terminated(&folder))
                     : slash                            ? NULL
                                                        : realpath(".", NULL);
    buffer_free(&folder);
    return resolved;
}

bool system_path_lies_in(const char *path, const char *folder) {
    char *place = strlen(path) < PATH_MAX ? resolved_place(path) : NULL,
         *root = realpath(folder, NULL);
    size_t length = root && root[1] ? strlen(root) : 0;
    bool is_inside = place && root && strncmp(place, root, length) == 0 &&
                     (!place[length] || place[length] == '/');
    free(place);
    free(root);
    return is_inside;
}

bool system_reserves_name(const char *path) {
    (void)path;
    return false;
}

void system_spell_path(const char *path, Buffer *out) {
    buffer_string(out, path);
}

void system_list_folder(const char *path, Buffer *names) {
    DIR *folder = opendir(path);
    if (!folder)
        return;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        buffer_string(names, entry->d_name);
        buffer_char(names, '\0');
    }
    closedir(folder);
}

struct Converter {
    iconv_t handle;
    locale_t likenesses; // iconv takes them from the locale, which must not be the user's
};

Converter *converter_open(const char *from, const char *to, bool wants_likenesses) {
    iconv_t handle = iconv_open(to, from);
    if ((intptr_t)handle == -1)
        return NULL;
    Converter *converter = allocate(1, sizeof *converter);
    converter->handle = handle;
    if (wants_likenesses)
        converter->likenesses = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    return converter;
}

int64_t converter_run(Converter *converter, Text text, Buffer *out) {
    char *in = (char *)text.start;
    size_t room = 16 * text.length + 16;
    char *end = buffer_extend(out, room);
    locale_t usual = uselocale(converter->likenesses);
    size_t replaced = iconv(converter->handle, &in, &text.length, &end, &room);
    int cause = errno;
    iconv(converter->handle, NULL, NULL, &end, &room);
    uselocale(usual);
    out->length -= room;
    errno = cause;
    return replaced == (size_t)-1 ? -1 : (int64_t)replaced;
}

void converter_close(Converter *converter) {
    iconv_close(converter->handle);
    if (converter->likenesses)
        freelocale(converter->likenesses);
    free(converter);
}
