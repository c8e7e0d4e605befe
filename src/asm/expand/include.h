// Bringing files into a pass: the sources that the user names, include and incbin.
#ifndef TRIAS_ASM_EXPAND_INCLUDE_H
#define TRIAS_ASM_EXPAND_INCLUDE_H

#include "asm/layout/layout.h"

typedef struct {
    Pass *pass;
    Program *program;
    Reader *reader;
    Guesses *guesses;
    Layout *layout;

    const ExpansionRules *rules;
    FileSet *files;
    Strings folders; // of -I
    const char *charset;
} Includes;

void includes_start(Includes *includes, Layout *layout, const ExpansionRules *rules, FileSet *files,
                    Strings folders, const char *charset);

// Starts on a source named on the command line. NULL if it cannot be read.
const File *read_source(Includes *includes, const char *path);
// Searches as `include` does; with the `extension` first, if there is one. NULL after an error.
File *find_file(Includes *includes, Text name, const char *extension);
// For the make rule. False if the pass has read the file before.
bool note_input(Includes *includes, const File *file);
void include_source(Includes *includes);
void include_library(Includes *includes);
void include_binary(Includes *includes);
// Finds a file as incbin does, for a directive that reads it. NULL after an error.
const File *find_input(Includes *includes, Text name);

#endif
