// Finds where a word of an assembled line was written. Macros and defines rewrite lines, so it may
// stand elsewhere in its line, or be an argument in the line that called.
#ifndef TRIAS_SERVER_SPOT_H
#define TRIAS_SERVER_SPOT_H

#include "server/project.h"

// A part of a sheet's text. `sheet` is NULL for none.
typedef struct {
    const Sheet *sheet;
    Text text;
} Spot;

typedef VECTOR(Spot) Spots;

// As the program's dialect compares names.
bool is_same_word(const Project *project, Text a, Text b);
// The next name in source text, passing over strings, numbers and comments. Empty if there is none.
Text next_word(const Project *project, const Sheet *sheet, const char *at, const char *end);
// What the word is where an operation may stand.
const Word *operation_named(const Project *project, Text word);
// The word in the written form of the line itself; of several, the one nearest to the column.
Spot find_in_line(const Project *project, Place place, Text word);
// Where to look next: in the call, from its end. `line` is NULL if there is none.
Place calling_place(Place place);

// The token at the place, or else all that is written in its line.
Spot spot_of_place(const Project *project, Place place);
Spot spot_of_line(const Project *project, const Line *line);

#endif
