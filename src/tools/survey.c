#include "tools/survey.h"

#include "base/search.h"

static void mark_data(const Region *region, Range data) {
    uint32_t end = MIN(data.end, region->range.end);
    for (uint32_t address = MAX(data.start, region->range.start); address < end; address++)
        region->marks[address - region->range.start] |= NEVER_CODE;
}

Survey survey_open(const Image *image, Cpu cpu, const Ranges *data) {
    Survey survey = {.cpu = cpu};
    image_contents(image, &survey.contents);
    survey.marks = allocate(survey.contents.length, 1);
    const uint8_t *bytes = (const uint8_t *)survey.contents.data;
    size_t offset = 0;
    FOR_EACH (const Range, range, image->ranges) {
        PUSH(survey.regions, (Region){*range, bytes + offset, survey.marks + offset});
        offset += range->end - range->start;
        FOR_EACH (const Range, given, *data)
            mark_data(&LAST(survey.regions), *given);
    }
    return survey;
}

void survey_close(Survey *survey) {
    free(survey->marks);
    free(survey->regions.items);
    buffer_free(&survey->contents);
}

Region region_from(const Survey *survey, uint32_t address) {
    const Region *regions = survey->regions.items;
    size_t index;
    BISECT(index, survey->regions.count, regions[index].range.end <= address);
    if (index == survey->regions.count || address < regions[index].range.start)
        return (Region){{0, 0}, NULL, NULL};
    const Region *region = &regions[index];
    uint32_t offset = address - region->range.start;
    return (Region){{address, region->range.end}, region->bytes + offset, region->marks + offset};
}

uint8_t marks_at(const Survey *survey, uint32_t address) {
    Region region = region_from(survey, address);
    return region.marks ? *region.marks : 0;
}

void add_marks(const Survey *survey, uint32_t address, uint8_t marks) {
    Region region = region_from(survey, address);
    if (region.marks)
        *region.marks |= marks;
}

bool is_clear(Region region, size_t size, uint8_t marks) {
    size_t count = 0;
    while (count < MIN(size, region_size(region)) && !(region.marks[count] & marks))
        count++;
    return count == size;
}

void claim(Region region, size_t size, ByteMark start) {
    for (size_t i = 0; i < size; i++)
        region.marks[i] |= (uint8_t)(i ? IS_INSIDE : start);
}

uint32_t start_of(const Survey *survey, uint32_t address) {
    while (marks_at(survey, address) & IS_INSIDE)
        address--;
    return address;
}

uint32_t run_length(Region region, uint8_t marks) {
    uint32_t length = MIN(region_size(region), 1);
    while (length < region_size(region) && region.bytes[length] == region.bytes[0] &&
           !(region.marks[length] & marks))
        length++;
    return length;
}

bool has_run(Region region, uint32_t length, uint8_t marks) {
    region.range.end = region.range.start + MIN(region_size(region), length);
    return run_length(region, marks) == length;
}

CodeStep step_in(const Survey *survey, Region region) {
    if (!region.bytes)
        return (CodeStep){.size = 1};
    CodeStep step = code_step(region.bytes, region_size(region), survey->cpu);
    return step.size <= region_size(region) ? step : (CodeStep){.size = step.size};
}
