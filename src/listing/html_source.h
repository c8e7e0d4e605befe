// Source text for the HTML listing: escaped, with each symbol linked to its definition.
#ifndef TRIAS_LISTING_HTML_SOURCE_H
#define TRIAS_LISTING_HTML_SOURCE_H

#include "listing/listing.h"

void html_escape(Buffer *out, Text text);
// `scope` is the last ordinary label, or NULL.
void html_source(Buffer *out, Listing *listing, const Line *line, const Name *scope);

#endif
