// What a routine does whoever calls it, found once so that a proof need not follow every call.
#ifndef TRIAS_TIMING_SUMMARY_H
#define TRIAS_TIMING_SUMMARY_H

#include "timing/walk.h"

// Keeps what the last proof found of the code at `site`, if that will save work.
void keep_summary(Timer *timer, Site *site, const Path *exits);
// The ways out of the routine for this path, from its code or from its summary.
Path *follow_routine(Timer *timer, Site *site, Path *path, CallFrame frame);

#endif
