// Tells an image's code from its data, and marks the addresses that need a label.
//
// Without entries, all that reads as code is code. With them, control is followed, through jump
// tables too. Nothing says how long a table is, so each is read an entry at a time, with the code
// that this leads to followed in between, until it meets something else or an unlikely address.
#ifndef TRIAS_TOOLS_FIND_CODE_H
#define TRIAS_TOOLS_FIND_CODE_H

#include "tools/survey.h"

void find_code(const Survey *survey, const uint32_t *entries, size_t entry_count);

#endif
