#include "tools/survey.h"

static void mark_data(const Area *area, Range data) {
    uint32_t end = MIN(data.end, area->range.end);
    for (uint32_t address = MAX(data.start, area->range.start); address < end; address++)
        area->marks[address - area->range.start] |= NEVER_CODE;
}

Survey survey_open(const Image *image, Cpu cpu, const Ranges *data) {
    Survey survey = {.cpu = cpu};
    image_contents(image, &survey.contents);
    survey.marks = allocate(survey.contents.length, 1);
    const uint8_t *bytes = (const uint8_t *)survey.contents.data;
    size_t offset = 0;
    FOR_EACH (const Range, range, image->ranges) {
        PUSH(survey.areas, (Area){*range, bytes + offset, survey.marks + offset});
        offset += range->end - range->start;
        FOR_EACH (const Range, given, *data)
            mark_data(&LAST(survey.areas), *given);
    }
    return survey;
}

void survey_close(Survey *survey) {
    free(survey->marks);
    free(survey->areas.items);
    buffer_free(&survey->contents);
}

static int compare_to_area(const void *address, const void *area) {
    Range range = ((const Area *)area)->range;
    return *(const uint32_t *)address < range.start ? -1 : *(const uint32_t *)address >= range.end;
}

Area area_from(const Survey *survey, uint32_t address) {
    const Area *area = survey->areas.count
                           ? bsearch(&address, survey->areas.items, survey->areas.count,
                                     sizeof *area, compare_to_area)
                           : NULL;
    if (!area)
        return (Area){{0, 0}, NULL, NULL};
    uint32_t offset = address - area->range.start;
    return (Area){{address, area->range.end}, area->bytes + offset, area->marks + offset};
}

uint8_t marks_at(const Survey *survey, uint32_t address) {
    Area area = area_from(survey, address);
    return area.marks ? *area.marks : 0;
}

void add_marks(const Survey *survey, uint32_t address, uint8_t marks) {
    Area area = area_from(survey, address);
    if (area.marks)
        *area.marks |= marks;
}

bool is_clear(Area area, size_t size, uint8_t marks) {
    size_t count = 0;
    while (count < MIN(size, area_size(area)) && !(area.marks[count] & marks))
        count++;
    return count == size;
}

void claim(Area area, size_t size, ByteMark start) {
    for (size_t i = 0; i < size; i++)
        area.marks[i] |= (uint8_t)(i ? IS_INSIDE : start);
}

uint32_t start_of(const Survey *survey, uint32_t address) {
    while (marks_at(survey, address) & IS_INSIDE)
        address--;
    return address;
}

uint32_t run_length(Area area, uint8_t marks) {
    uint32_t length = MIN(area_size(area), 1);
    while (length < area_size(area) && area.bytes[length] == area.bytes[0] &&
           !(area.marks[length] & marks))
        length++;
    return length;
}

bool has_run(Area area, uint32_t length, uint8_t marks) {
    area.range.end = area.range.start + MIN(area_size(area), length);
    return run_length(area, marks) == length;
}

CodeStep step_in(const Survey *survey, Area area) {
    if (!area.bytes)
        return (CodeStep){.size = 1};
    CodeStep step = code_step(area.bytes, area_size(area), survey->cpu);
    return step.size <= area_size(area) ? step : (CodeStep){.size = step.size};
}
