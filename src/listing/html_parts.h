// The parts of the HTML listing that have files of their own.
#ifndef TRIAS_LISTING_HTML_PARTS_H
#define TRIAS_LISTING_HTML_PARTS_H

#include "listing/listing.h"

// html_source.c
void html_escape(Buffer *out, Text text);
void html_address(Buffer *out, const Listing *listing, const LineRecord *record);
// The record's line with its highlights, of which `*next` is the first that has not been written.
void html_source(Buffer *out, const Program *program, const LineRecord *record, size_t *next);

// html_map.c
void write_html_map(Buffer *out, const Listing *listing);

// html_times.c. Sets `is_linked[N]` for each record that it links to, whose row must have the id
// "-N".
void write_html_times(Spool *spool, const Listing *listing, bool *is_linked);

#endif
