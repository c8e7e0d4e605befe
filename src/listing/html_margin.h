// Jumps and loops, drawn beside the source. The jumps to one instruction share a line, and shorter
// lines get the lanes nearer to the source. Each row draws its own part, so that lines hold however
// the rows wrap, and need no script.
#ifndef TRIAS_LISTING_HTML_MARGIN_H
#define TRIAS_LISTING_HTML_MARGIN_H

#include "listing/listing.h"

enum { MARGIN_LANES = 8 };

typedef struct {
    uint8_t (*rows)[MARGIN_LANES]; // for each record, the strokes in each lane; the caller frees it
    size_t lane_count;             // that are in use
} Margin;

Margin plan_margin(const Listing *listing);
void write_margin(Buffer *out, const Margin *margin, size_t record);

#endif
