#include "asm/image.h"

// The first range that ends at or after `position`.
static size_t find_range(const Image *image, uint32_t position) {
    size_t low = 0, high = image->ranges.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (image->ranges.items[middle].end < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// Merges `added` with every range that it touches. Returns whether it overlaps one.
static bool add_range(Image *image, Range added) {
    RESERVE(image->ranges, image->ranges.count + 1);
    Range *ranges = image->ranges.items, merged = added;
    size_t first = find_range(image, added.start), after = first, count = image->ranges.count;
    bool overlaps = false;
    for (; after < count && ranges[after].start <= added.end; after++) {
        overlaps |= ranges[after].start < added.end && ranges[after].end > added.start;
        merged =
            (Range){MIN(merged.start, ranges[after].start), MAX(merged.end, ranges[after].end)};
    }
    if (after != first + 1)
        memmove(ranges + first + 1, ranges + after, (count - after) * sizeof *ranges);
    ranges[first] = merged;
    image->ranges.count = count + first + 1 - after;
    image->last_range = first;
    return overlaps;
}

uint8_t *image_add(Image *image, uint32_t position, uint32_t size, bool *overlaps) {
    if (!image->segments.count ||
        LAST(image->segments).position + LAST(image->segments).size != position)
        PUSH(image->segments, (Segment){position, 0, (uint32_t)image->bytes.length});
    LAST(image->segments).size += size;
    *overlaps = false;
    if (image->last_range + 1 == image->ranges.count && LAST(image->ranges).end == position)
        LAST(image->ranges).end += size;
    else
        *overlaps = add_range(image, (Range){position, position + size});
    image->has_overlap |= *overlaps;
    return (uint8_t *)buffer_extend(&image->bytes, size);
}

void image_pad_stream(Image *image, size_t size, uint8_t fill) {
    uint32_t count = (uint32_t)(size - image->bytes.length);
    uint32_t position =
        image->segments.count ? LAST(image->segments).position + LAST(image->segments).size : 0;
    bool overlaps;
    if (count)
        memset(image_add(image, position, count, &overlaps), fill, count);
}

bool image_has(const Image *image, uint32_t position) {
    size_t i = find_range(image, position + 1);
    return i < image->ranges.count && image->ranges.items[i].start <= position;
}

void image_contents(const Image *image, Buffer *out) {
    size_t *starts = allocate(image->ranges.count, sizeof *starts);
    for (size_t i = 0; i < image->ranges.count; i++) {
        starts[i] = out->length;
        buffer_extend(out, image->ranges.items[i].end - image->ranges.items[i].start);
    }
    FOR_EACH (const Segment, segment, image->segments) {
        size_t i = find_range(image, segment->position);
        memcpy(out->data + starts[i] + (segment->position - image->ranges.items[i].start),
               image->bytes.data + segment->index, segment->size);
    }
    free(starts);
}

void image_flatten(const Image *image, size_t emitted, Range window, uint8_t fill, Buffer *out) {
    size_t origin = out->length;
    buffer_repeat(out, (char)fill, window.end - window.start);
    FOR_EACH (const Segment, segment, image->segments) {
        uint32_t size = (uint32_t)MIN(segment->size, emitted - MIN(emitted, segment->index));
        uint32_t start = MAX(segment->position, window.start),
                 end = MIN(segment->position + size, window.end);
        if (start < end)
            memcpy(out->data + origin + (start - window.start),
                   image->bytes.data + segment->index + (start - segment->position), end - start);
    }
}

void image_free(Image *image) {
    buffer_free(&image->bytes);
    free(image->segments.items);
    free(image->ranges.items);
}
