// Sections, the modules of a linked program, and what each module adds to each section.
#ifndef TRIAS_PROGRAM_SECTION_H
#define TRIAS_PROGRAM_SECTION_H

#include "program/location.h"
#include "source/file.h"

// The first of a program's sections has no name, and stands for the code outside the others. Since
// `org` and `bank` may put that anywhere, only its shares say something.
enum { NO_SECTION = 0, SECTION_LIMIT = UINT16_MAX, MODULE_LIMIT = UINT16_MAX };

typedef struct {
    const char *name;
    Location start;
    uint32_t size;
    uint32_t limit;    // the first address that it may not use; 0 for none
    uint32_t position; // in the image
    bool is_stored;    // it holds values, and does not only reserve space
    bool has_address;  // of its own, so it follows no other
    bool is_overlaid;  // each module starts at its beginning
} Section;

typedef struct {
    uint16_t section, module;
    uint32_t address; // of its first byte
    uint32_t size;    // outside the sections, only the bytes that it emits
} Share;

typedef struct {
    const File *file;
    size_t first_record;
} Module;

#endif
