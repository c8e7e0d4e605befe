// Finds the code that the program writes over, wherever in the program that is done.
#ifndef TRIAS_TIMING_MODIFIED_H
#define TRIAS_TIMING_MODIFIED_H

#include "timing/code_map.h"

void mark_modified_code(CodeMap *map);

#endif
