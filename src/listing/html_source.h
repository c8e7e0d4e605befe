// Source text for the HTML listing: escaped, with each symbol linked to its definition.
#ifndef TRIAS_LISTING_HTML_SOURCE_H
#define TRIAS_LISTING_HTML_SOURCE_H

#include "listing/listing.h"

void html_escape(Buffer *out, Text text);
void html_address(Buffer *out, const Listing *listing, const LineRecord *record);
// The record's line with its highlights, of which `*next` is the first that has not been written.
void html_source(Buffer *out, const Program *program, const LineRecord *record, size_t *next);

#endif
