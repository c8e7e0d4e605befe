// The defines whose text is worked out at each use: arrays, and __LINE__ and its kin.
#ifndef TRIAS_ASM_SJASMPLUS_COMPUTED_H
#define TRIAS_ASM_SJASMPLUS_COMPUTED_H

#include "asm/read/text_define.h"
#include "asm/sjasmplus/room.h"

typedef enum {
    DEFINE_PLAIN,
    DEFINE_ARRAY,
    DEFINE_DATE,
    DEFINE_TIME,
    DEFINE_FILE,
    DEFINE_BASE_FILE,
    DEFINE_LINE,
    DEFINE_INCLUDE_LEVEL,
    DEFINE_COUNTER,
} DefineKind;

void add_builtin_defines(Room *room);
// defarray and defarray+
void define_array(Room *room);
// The text of any define but an array.
void append_computed(Room *room, const Define *define, Buffer *out);
// `index` has had its defines replaced, and is empty if there is none.
void append_element(Room *room, const Define *array, Text name, Text index, Buffer *out);

#endif
