// The listing as one self-contained page. It has no script and loads nothing.
#ifndef TRIAS_LISTING_HTML_LISTING_H
#define TRIAS_LISTING_HTML_LISTING_H

#include "listing/listing.h"

void write_html_listing(Spool *spool, Listing *listing);

#endif
