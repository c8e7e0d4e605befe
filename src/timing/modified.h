// Finds the instructions that a program writes over, as far as its constants show.
#ifndef TRIAS_TIMING_MODIFIED_H
#define TRIAS_TIMING_MODIFIED_H

#include "timing/code_map.h"

void mark_modified_code(CodeMap *map);

#endif
