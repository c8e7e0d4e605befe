// The part of system.h that is the same everywhere, since Windows's C library has POSIX's
// descriptors too. A file is written beside its place, and then renamed.
#include "base/system_shared.h"

#include <errno.h>
#include <unistd.h>

enum { MOST_AT_ONCE = 1 << 24 };

int read_to_end(int descriptor, size_t expected, size_t limit, Buffer *bytes) {
    for (size_t room = expected + 2; bytes->length <= limit;) {
        ssize_t count = read(descriptor, buffer_extend(bytes, room), (unsigned)room);
        bytes->length -= room - (count > 0 ? (size_t)count : 0);
        // A regular file that gives its size, when asked for more, has ended.
        if (count == 0 || (count > 0 && bytes->length == expected))
            return 0;
        if (count < 0 && errno != EINTR)
            return errno;
        room = bytes->capacity - bytes->length - 1;
        room = room ? MIN(room, MOST_AT_ONCE) : 1 << 16;
    }
    return EFBIG;
}

int outlet_find(const char *path, Outlet **found) {
    *found = allocate(1, sizeof **found);
    **found = (Outlet){.name = path};
    return outlet_inspect(*found);
}

void outlet_free(Outlet *outlet) {
    if (!outlet)
        return;
    buffer_free(&outlet->path);
    buffer_free(&outlet->temporary);
    buffer_free(&outlet->backup);
    free(outlet);
}

bool outlet_is_standard_output(const Outlet *outlet) {
    return outlet->is_standard_output;
}

bool outlet_is_file(const Outlet *outlet, FileIdentity file) {
    return outlet->exists && is_same_file(outlet->identity, file);
}

static Text folder_of(const Outlet *outlet) {
    return system_folder_of(buffer_text(&outlet->path));
}

bool outlets_collide(const Outlet *a, const Outlet *b) {
    if (strcmp(a->name, "-") == 0 && strcmp(b->name, "-") == 0)
        return true;
    if (a->exists != b->exists || !is_same_file(a->identity, b->identity))
        return false;
    return a->exists ? !a->is_shareable
                     : is_same_name(text_end(folder_of(a)), text_end(folder_of(b)));
}

bool outlet_is_stream(const Outlet *outlet) {
    return outlet->route != TO_FILE;
}

// Loading the code of printf for this alone would cost a small run a fiftieth of its time.
static int create_temporary(Outlet *outlet) {
    int error = EEXIST;
    for (unsigned attempt = 0; error == EEXIST; attempt++) {
        buffer_append(&outlet->temporary, folder_of(outlet));
        buffer_string(&outlet->temporary, ".trias-");
        buffer_decimal(&outlet->temporary, getpid());
        buffer_char(&outlet->temporary, '-');
        buffer_decimal(&outlet->temporary, attempt);
        buffer_terminated(&outlet->temporary);
        error = outlet_create_temporary(outlet);
        if (error)
            outlet->temporary.length = 0;
    }
    return error;
}

int outlet_open(Outlet *outlet) {
    return outlet->route == TO_FILE     ? create_temporary(outlet)
           : outlet->route == TO_DEVICE ? outlet_open_device(outlet)
                                        : 0;
}

int outlet_open_nameless(Outlet *outlet) {
    outlet->is_nameless = outlet->route == TO_FILE && outlet_create_nameless(outlet);
    return outlet->is_nameless ? 0 : outlet_open(outlet);
}

int outlet_write(Outlet *outlet, Text bytes) {
    while (bytes.length) {
        ssize_t count =
            write(outlet->descriptor, bytes.start, (unsigned)MIN(bytes.length, MOST_AT_ONCE));
        if (count < 0 && errno != EINTR)
            return errno;
        bytes = text_from(bytes, count > 0 ? (size_t)count : 0);
    }
    return 0;
}

int outlet_close(Outlet *outlet) {
    int error = outlet->is_nameless ? create_temporary(outlet) : 0;
    return outlet->route == TO_DESCRIPTOR || close(outlet->descriptor) == 0 ? error : errno;
}

// A link is better, since it leaves the file in its place meanwhile.
int outlet_keep_older_file(Outlet *outlet) {
    if (outlet->route != TO_FILE || !outlet->exists)
        return 0;
    buffer_printf(&outlet->backup, "%s~", outlet->temporary.data);
    const char *backup = buffer_terminated(&outlet->backup);
    int error = outlet_link_backup(outlet) ? 0 : rename_file(outlet->path.data, backup);
    if (error)
        outlet->backup.length = 0;
    return error;
}

int outlet_move_into_place(Outlet *outlet) {
    if (outlet->route != TO_FILE)
        return 0;
    int error = rename_file(outlet->temporary.data, outlet->path.data);
    if (error)
        return error;
    outlet->temporary.length = 0;
    outlet->is_replaced = true;
    return 0;
}

const char *outlet_restore(Outlet *outlet) {
    if (outlet->backup.length && rename_file(outlet->backup.data, outlet->path.data) != 0) {
        outlet->backup.length = 0;
        return outlet->backup.data;
    }
    if (outlet->is_replaced && !outlet->exists)
        remove_file(outlet->path.data);
    return NULL;
}

void outlet_remove_leftovers(Outlet *outlet) {
    if (outlet->temporary.length)
        remove_file(outlet->temporary.data);
    if (outlet->backup.length)
        remove_file(outlet->backup.data);
}
