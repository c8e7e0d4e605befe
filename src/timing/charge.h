// Adds the time of one instruction to a path.
#ifndef TRIAS_TIMING_CHARGE_H
#define TRIAS_TIMING_CHARGE_H

#include "timing/timer.h"

void charge(Timer *timer, Path *path, Site *site, bool is_taken);

#endif
