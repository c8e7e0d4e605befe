// The listing for programs to read. Its keys may be added to, but never changed.
#ifndef TRIAS_LISTING_JSON_LISTING_H
#define TRIAS_LISTING_JSON_LISTING_H

#include "listing/listing.h"

void write_json_listing(Spool *spool, Listing *listing);

#endif
