#include "listing/format.h"

#include "source/path.h"

const ListingFormat listing_formats[] = {
    {"text", "", write_text_listing, false},
    {"json", "json", write_json_listing, false},
    {"html", "html htm", write_html_listing, true},
};
const size_t listing_format_count = COUNT_OF(listing_formats);

const ListingFormat *listing_format_of_path(const char *path) {
    for (size_t i = 0; i < listing_format_count; i++)
        if (text_is_among(path_extension(path), listing_formats[i].implied_by))
            return &listing_formats[i];
    return &listing_formats[0];
}
