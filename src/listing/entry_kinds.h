// Tells the routines from the labels inside them, in sources that have no local labels.
//
// The entries cut the code into pieces. One that is called, or whose address is taken, starts a
// routine. A routine takes in the pieces after it that it reaches, unless other code jumps to them.
#ifndef TRIAS_LISTING_ENTRY_KINDS_H
#define TRIAS_LISTING_ENTRY_KINDS_H

#include "listing/branches.h"
#include "machine/profile.h"
#include "timing/routine.h"

// Of two that apply, the later one holds.
typedef enum { ENTRY_INNER, ENTRY_ENTERED, ENTRY_CALLED } EntryKind;

// One for each of `routines->list`, for the caller to free. `profile` may be NULL.
EntryKind *classify_entries(const Program *program, const Routines *routines,
                            const Branches *branches, const Profile *profile);

#endif
