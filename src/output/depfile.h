// The make rule that names every file a program was built from, as GCC's -MD -MP writes it.
#ifndef TRIAS_OUTPUT_DEPFILE_H
#define TRIAS_OUTPUT_DEPFILE_H

#include "program/program.h"

// The rule is for `target`, and perhaps for the files that the program names.
void write_depfile(Buffer *out, const Program *program, const char *target, bool has_named_files);

#endif
