// An image that is being disassembled, and what has been found out about each of its bytes.
#ifndef TRIAS_TOOLS_SURVEY_H
#define TRIAS_TOOLS_SURVEY_H

#include "isa/code.h"
#include "program/image.h"

// Below this, a number is an address only if the code shows that it is one.
enum { LEAST_LIKELY_ADDRESS = 0x100 };

typedef enum {
    STARTS_CODE = 1 << 0,
    STARTS_WORD = 1 << 1, // of a table of addresses
    IS_INSIDE = 1 << 2,   // either of those
    IS_CLAIMED = STARTS_CODE | STARTS_WORD | IS_INSIDE,
    NEVER_CODE = 1 << 3, // as the user says
    HAS_LABEL = 1 << 4,
    HOLDS_ADDRESS = 1 << 5, // the instruction's operand is no mere number
} ByteMark;

// A range of the image, with a set of marks for each of its bytes.
typedef struct {
    Range range;
    const uint8_t *bytes;
    uint8_t *marks;
} Region;

typedef struct {
    Cpu cpu;
    VECTOR(Region) regions;
    Buffer contents;
    uint8_t *marks;
} Survey;

Survey survey_open(const Image *image, Cpu cpu, const Ranges *data);
void survey_close(Survey *survey);

static inline uint32_t region_size(Region region) {
    return region.range.end - region.range.start;
}

// The region from the address on. It is empty if the image has no byte there.
Region region_from(const Survey *survey, uint32_t address);
// 0 outside the image.
uint8_t marks_at(const Survey *survey, uint32_t address);
void add_marks(const Survey *survey, uint32_t address, uint8_t marks);
// Whether the region begins with `size` bytes that have none of the marks.
bool is_clear(Region region, size_t size, uint8_t marks);
// Marks its first bytes as one instruction or word.
void claim(Region region, size_t size, ByteMark start);
// Where the instruction or word that holds the address begins; otherwise the address.
uint32_t start_of(const Survey *survey, uint32_t address);

// Whether it begins with so many equal bytes, of which none but the first has any of the marks.
bool has_run(Region region, uint32_t length, uint8_t marks);
// How many bytes are the same as the first, up to one that has any of the marks.
uint32_t run_length(Region region, uint8_t marks);
// An instruction that the end of the region cuts short is none.
CodeStep step_in(const Survey *survey, Region region);

// The address that a table has at the start of the region, which must be long enough.
static inline uint32_t word_in(const Survey *survey, Region region) {
    return load_number(region.bytes, cpu_word_size(survey->cpu));
}

static inline uint32_t operand_in(CodeStep step, size_t slot, Region region) {
    return (uint32_t)step_value(step, slot, region.bytes, region.range.start);
}

#endif
