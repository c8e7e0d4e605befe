// The listing as one self-contained page. It has no script and loads nothing.
#ifndef TRIAS_OUTPUT_HTML_LISTING_H
#define TRIAS_OUTPUT_HTML_LISTING_H

#include "output/listing.h"

void write_html_listing(Buffer *out, Listing *listing);

#endif
