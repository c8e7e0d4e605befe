// The HTML listing's tables of routines and of loops. The cells of CPU N have the class cN.
#ifndef TRIAS_LISTING_HTML_TIMES_H
#define TRIAS_LISTING_HTML_TIMES_H

#include "listing/listing.h"

// Sets `is_linked[N]` for each record that it links to, whose row must have the id "-N".
void write_html_times(Spool *spool, const Listing *listing, bool *is_linked);

#endif
