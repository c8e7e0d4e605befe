// The source cases, for Check's runner and for that of Windows. cases.c describes them.
#ifndef TRIAS_TESTS_UNIT_CASES_H
#define TRIAS_TESTS_UNIT_CASES_H

#include "support.h"

typedef struct {
    Text heading, source, result, text, messages;
} Case;

Buffer read_all_cases(void);
// False if none is left.
bool take_case(Text *rest, Case *next);
void run_case(const Case *test);

#endif
