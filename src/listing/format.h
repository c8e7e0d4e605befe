// The formats of a listing. Each is a row of `listing_formats`, and the function that writes it.
#ifndef TRIAS_LISTING_FORMAT_H
#define TRIAS_LISTING_FORMAT_H

#include "listing/listing.h"

typedef struct {
    const char *name;
    const char *implied_by; // the extensions that choose it
    void (*write)(Spool *spool, Listing *listing);
    bool needs_highlights;
} ListingFormat;

// The first is the default.
extern const ListingFormat listing_formats[];
extern const size_t listing_format_count;

const ListingFormat *listing_format_of_path(const char *path);

void write_text_listing(Spool *spool, Listing *listing); // text_listing.c
void write_json_listing(Spool *spool, Listing *listing); // json_listing.c
void write_html_listing(Spool *spool, Listing *listing); // html_listing.c

#endif
