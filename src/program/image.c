#include "program/image.h"

#include "base/search.h"

// Sets the bits of `range` in `written`, and returns whether any was set before.
static bool mark_written(Buffer *written, Range range) {
    buffer_pad(written, range.end / 8 + 1, 0);
    uint8_t *bits = (uint8_t *)written->data;
    bool overlaps = false;
    for (uint32_t position = range.start; position < range.end; position++) {
        overlaps |= bits[position / 8] >> position % 8 & 1;
        bits[position / 8] |= (uint8_t)(1 << position % 8);
    }
    return overlaps;
}

static void begin_range(Image *image, uint32_t position) {
    if (!image->written.length && image->ranges.count && position < LAST(image->ranges).end)
        FOR_EACH (const Range, range, image->ranges)
            mark_written(&image->written, *range);
    PUSH(image->ranges, (Range){position, position});
}

static Location next_location(const Image *image) {
    return image->segments.count
               ? location_after(LAST(image->segments).start, LAST(image->segments).size)
               : plain_location(0);
}

bool image_is_one_run(const Image *image) {
    FOR_EACH (const Segment, segment, image->segments)
        if (segment->position - segment->index != image->segments.items[0].position)
            return false;
    return true;
}

static inline uint8_t *add_bytes(Image *image, uint32_t position, Location location, uint32_t size,
                                 bool is_padding, bool *overlaps) {
    if (!image->segments.count || image_position(image) != position)
        begin_range(image, position);
    if (!image->segments.count || image_position(image) != position ||
        !is_same_location(next_location(image), location) ||
        LAST(image->segments).is_padding != is_padding)
        PUSH(image->segments, (Segment){location, position, .index = (uint32_t)image->bytes.length,
                                        .is_padding = is_padding});
    LAST(image->segments).size += size;
    LAST(image->ranges).end += size;
    *overlaps =
        image->written.length && mark_written(&image->written, (Range){position, position + size});
    image->has_overlap |= *overlaps;
    return (uint8_t *)buffer_extend(&image->bytes, size);
}

uint8_t *image_add(Image *image, uint32_t position, Location location, uint32_t size,
                   bool *overlaps) {
    return add_bytes(image, position, location, size, false, overlaps);
}

void image_split(Image *image, uint32_t offset, uint32_t position, Location location) {
    Segment *last = &LAST(image->segments);
    uint32_t size = last->size - offset, blank_size = MIN(last->blank_size, size);
    Segment tail = {location, position, size, last->index + offset, blank_size, false};
    image->has_overlap |= position != last->position + offset;
    last->size = offset;
    last->blank_size -= blank_size;
    image->segments.count -= !offset;
    PUSH(image->segments, tail);
}

void image_pad_stream(Image *image, size_t size, uint8_t fill) {
    uint32_t count = (uint32_t)(size - image->bytes.length);
    bool overlaps;
    if (count)
        memset(
            add_bytes(image, image_position(image), next_location(image), count, true, &overlaps),
            fill, count);
}

static int compare_ranges(const void *a, const void *b) {
    return ORDER(((const Range *)a)->start, ((const Range *)b)->start);
}

void ranges_merge(Ranges *ranges) {
    if (!ranges->count)
        return;
    SORT(*ranges, compare_ranges);
    Range *last = ranges->items;
    FOR_EACH (const Range, range, *ranges)
        if (range->start <= last->end)
            last->end = MAX(last->end, range->end);
        else
            *++last = *range;
    ranges->count = (size_t)(last + 1 - ranges->items);
}

void image_finish(Image *image) {
    if (image->written.length)
        ranges_merge(&image->ranges);
}

Range binary_extent(const Image *image) {
    if (!image->segments.count)
        return (Range){0, image->banks_end};
    if (image->is_stream) {
        uint32_t start = image->segments.items[0].position;
        return (Range){start, start + (uint32_t)image->bytes.length};
    }
    return (Range){image->banks_end ? 0 : image->ranges.items[0].start,
                   MAX(LAST(image->ranges).end, image->banks_end)};
}

static size_t range_at(const Ranges *ranges, uint32_t position) {
    size_t index;
    BISECT(index, ranges->count, ranges->items[index].end <= position);
    return index;
}

uint32_t ranges_count_in(const Ranges *ranges, Range window) {
    uint32_t count = 0;
    for (size_t i = range_at(ranges, window.start);
         i < ranges->count && ranges->items[i].start < window.end; i++)
        count += MIN(ranges->items[i].end, window.end) - MAX(ranges->items[i].start, window.start);
    return count;
}

size_t image_range_at(const Image *image, uint32_t position) {
    return range_at(&image->ranges, position);
}

bool image_has(const Image *image, uint32_t position) {
    if (image->written.length)
        return position / 8 < image->written.length &&
               (uint8_t)image->written.data[position / 8] >> position % 8 & 1;
    size_t i = image_range_at(image, position);
    return i < image->ranges.count && image->ranges.items[i].start <= position;
}

void image_contents(const Image *image, Buffer *out) {
    size_t *starts = allocate(image->ranges.count, sizeof *starts);
    for (size_t i = 0; i < image->ranges.count; i++) {
        starts[i] = out->length;
        buffer_extend(out, image->ranges.items[i].end - image->ranges.items[i].start);
    }
    FOR_EACH (const Segment, segment, image->segments) {
        size_t i = image_range_at(image, segment->position);
        memcpy(out->data + starts[i] + (segment->position - image->ranges.items[i].start),
               image->bytes.data + segment->index, segment->size);
    }
    free(starts);
}

void image_flatten(const Image *image, Range window, uint8_t fill, Buffer *out) {
    size_t origin = out->length;
    buffer_repeat(out, (char)fill, window.end - window.start);
    FOR_EACH (const Segment, segment, image->segments) {
        uint32_t start = MAX(segment->position, window.start),
                 end = MIN(segment->position + segment->size, window.end);
        if (start < end)
            memcpy(out->data + origin + (start - window.start),
                   image->bytes.data + segment->index + (start - segment->position), end - start);
    }
}

void image_free(Image *image) {
    buffer_free(&image->bytes);
    buffer_free(&image->written);
    free(image->segments.items);
    free(image->ranges.items);
}
