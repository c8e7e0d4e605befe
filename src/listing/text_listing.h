// The listing for people to read.
#ifndef TRIAS_LISTING_TEXT_LISTING_H
#define TRIAS_LISTING_TEXT_LISTING_H

#include "listing/listing.h"

void write_text_listing(Spool *spool, Listing *listing);

#endif
