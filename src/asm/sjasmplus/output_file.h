// The files that a source names. They are gathered in the program, and written with all the rest.
#ifndef TRIAS_ASM_SJASMPLUS_OUTPUT_FILE_H
#define TRIAS_ASM_SJASMPLUS_OUTPUT_FILE_H

#include "asm/sjasmplus/room.h"

// Removes a file's name from the list, and checks that the source may write it. NULL after an
// error.
const char *take_output_name(Room *room, Text *list);

typedef enum {
    FILE_EMPTIED,
    FILE_CONTINUED, // with what this assembly has put in it, or else what it has on disk
} FileStart;

// The contents that the file will be given; valid until another file is opened. Under -o, which
// wins, it warns, and they are not written.
Buffer *open_named_file(Room *room, const char *path, FileStart start);

// output and fname; outend; size; fpos
void name_output(Room *room);
void end_output(Room *room);
void set_output_size(Room *room);
void seek_output(Room *room);
void finish_output(Room *room);
// savebin and savedev
void save_memory(Room *room);
void save_pages(Room *room);

#endif
