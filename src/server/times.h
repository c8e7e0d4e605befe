// The listing's times of routines and loops, in a few words.
#ifndef TRIAS_SERVER_TIMES_H
#define TRIAS_SERVER_TIMES_H

#include "listing/listing.h"

// "311 to 359 cycles = 86.88 to 100.3 us", or "-" if the CPU cannot run it.
void write_row_time(Buffer *out, const Listing *listing, const TimedRow *row, size_t column);
// "8 rounds", or nothing if their number is unknown.
void write_row_rounds(Buffer *out, const TimedRow *row);
// A line for each CPU, with the reason for any mark.
void write_row_details(Buffer *out, const Listing *listing, const TimedRow *row);

#endif
