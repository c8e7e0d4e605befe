// The memory map of the HTML listing: two strips, and a table of the areas.
#ifndef TRIAS_LISTING_HTML_MAP_H
#define TRIAS_LISTING_HTML_MAP_H

#include "listing/listing.h"

void write_html_map(Buffer *out, const Listing *listing);

#endif
