// Answers cycles(), mincycles() and maxcycles(), or says why there is no figure.
#ifndef TRIAS_TIMING_QUERY_H
#define TRIAS_TIMING_QUERY_H

#include "asm/settings.h"

void answer_queries(const Program *program, Query *queries, size_t count, Diagnostics *diagnostics);

#endif
