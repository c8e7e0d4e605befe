// The assembler's errors and warnings as the protocol's diagnostics, and their fixes as actions.
#ifndef TRIAS_SERVER_PROBLEMS_H
#define TRIAS_SERVER_PROBLEMS_H

#include "server/workspace.h"

// An object with a list for the URI of each open document, and of each other file that has any.
json_t *gather_problems(const Workspace *workspace);

#endif
