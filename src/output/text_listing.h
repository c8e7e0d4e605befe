// The listing for people to read.
#ifndef TRIAS_OUTPUT_TEXT_LISTING_H
#define TRIAS_OUTPUT_TEXT_LISTING_H

#include "output/listing.h"

void write_text_listing(Buffer *out, Listing *listing);

#endif
