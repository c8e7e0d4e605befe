// The signs by which a source shows the assembler that it was written for.
#ifndef TRIAS_SYNTAX_SIGNS_H
#define TRIAS_SYNTAX_SIGNS_H

#include <stddef.h>

#define DOTTED_DATA ".org .db .dw "

enum { MOST_SPELLINGS = 6 };

// The lists of words are separated by blanks, and match in any case.
typedef struct {
    const char *title;
    const char *own;    // directives that it shares with its close kin at most
    const char *common; // directives that are usual in it, but in others too
    // Patterns of text_matches for a line that trias refused. The line is in lower case and has no
    // comment; each string is one ", and each run of blanks one space.
    const char *spellings[MOST_SPELLINGS];
} Signs;

// The assemblers that have no dialect here.
extern const Signs unread_assemblers[];
extern const size_t unread_assembler_count;

#endif
