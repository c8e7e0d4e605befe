// Lets an output of any length be made in a short buffer, which is passed on as it fills.
#ifndef TRIAS_BASE_SPOOL_H
#define TRIAS_BASE_SPOOL_H

#include "base/system.h"

typedef struct {
    Outlet *outlet; // open; or NULL, to keep all the bytes pending
    Buffer pending;
    int error; // of the first write that failed, after which the bytes are dropped
} Spool;

// Passes on the pending bytes if they are many. The last stays, for a writer to look back at.
void spool_drain(Spool *spool);
// Passes on all the pending bytes, and then these.
void spool_finish(Spool *spool, Text rest);

#endif
