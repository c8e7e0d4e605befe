// What the language server is given by the program that runs it.
#ifndef TRIAS_SERVER_HOST_H
#define TRIAS_SERVER_HOST_H

#include "asm/settings.h"
#include "listing/listing.h"

// What a command line asks for.
typedef struct {
    Settings settings;
    Columns columns;
    const char *complaint; // NULL if the usage is right
    void *options;         // the host's own, which hold all this
} Flags;

typedef struct {
    const char *version;
    Flags (*read_flags)(FileSet *files, Strings arguments);
    void (*free_flags)(Flags *flags);
    // Whether another message is on its way, so that assembling can wait for that.
    bool (*has_input)(void);
    bool is_sealed; // only the open documents exist
} Host;

#endif
