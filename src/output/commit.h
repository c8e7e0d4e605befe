// Writes a run's output files, all of them or none. Each is written beside its target and then
// renamed over it, so no failure or signal leaves half a file or spoils an older one. If a
// rename fails, the earlier ones are undone.
#ifndef TRIAS_OUTPUT_COMMIT_H
#define TRIAS_OUTPUT_COMMIT_H

#include "source/diagnostic.h"

typedef struct {
    const char *path; // "-" for standard output
    Buffer contents;
} Output;

// Whether it goes where standard output does, under whatever name.
bool is_standard_output(const Output *output);
// `inputs` are the files that must not be overwritten. False after reporting an error.
bool commit_outputs(const Output *outputs, size_t count, const FileSet *inputs,
                    Diagnostics *diagnostics);

#endif
