// What system_shared.c and the files for one system need of each other. Nothing else includes this.
#ifndef TRIAS_BASE_SYSTEM_SHARED_H
#define TRIAS_BASE_SYSTEM_SHARED_H

#include "base/system.h"

typedef enum { TO_FILE, TO_DEVICE, TO_DESCRIPTOR } Route;

struct Outlet {
    const char *name; // as the user gave it
    Route route;
    int descriptor;        // the caller's for TO_DESCRIPTOR, and otherwise ours while it is open
    Buffer path;           // with symbolic links followed
    Buffer temporary;      // empty unless that file exists
    Buffer backup;         // likewise: the older file, until all are in place
    FileIdentity identity; // of the file, or of its folder if it does not exist
    uint32_t permissions;
    bool exists, is_nameless, is_replaced, is_standard_output;
    bool is_shareable; // a terminal, or a device like /dev/null
    bool is_ours;      // its owner is the user
};

static inline bool is_same_file(FileIdentity a, FileIdentity b) {
    return a.volume == b.volume && a.number == b.number;
}

// Appends what is left to read. `expected` is the size of a regular file, and 0 for any other.
int read_to_end(int descriptor, size_t expected, size_t limit, Buffer *bytes);

// Each system has its own of the rest.

// Fills in an outlet of which only the name is known.
int outlet_inspect(Outlet *outlet);
// These set the descriptor. The first gives EEXIST if the temporary name is taken; to a file that
// is open without a name, it only gives that one.
int outlet_create_temporary(Outlet *outlet);
bool outlet_create_nameless(Outlet *outlet);
int outlet_open_device(Outlet *outlet);
// Makes the backup a second name of the file, if that can be done.
bool outlet_link_backup(const Outlet *outlet);

// Replaces any file that is there.
int rename_file(const char *from, const char *to);
void remove_file(const char *path);
// Whether two names within one folder would be one file.
bool is_same_name(const char *a, const char *b);

#endif
