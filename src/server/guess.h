// Finds the names that the assembler did not resolve: those in skipped branches, in macros that
// nothing calls, in defines, and in lines with errors. They are looked up in the scopes around
// them.
#ifndef TRIAS_SERVER_GUESS_H
#define TRIAS_SERVER_GUESS_H

#include "server/index.h"

void guess_other_names(Index *index);

#endif
