// The text listing's tables of routines and of loops, with a line for each CPU.
#ifndef TRIAS_LISTING_TEXT_TIMES_H
#define TRIAS_LISTING_TEXT_TIMES_H

#include "listing/listing.h"

void write_text_times(Spool *spool, const Listing *listing, size_t name_width);

#endif
