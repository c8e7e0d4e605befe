// Writes a run's output files, all of them or none. Each is written beside its target and then
// renamed over it, so no failure or signal leaves half a file or spoils an older one. If a
// rename fails, the earlier ones are undone.
#ifndef TRIAS_OUTPUT_COMMIT_H
#define TRIAS_OUTPUT_COMMIT_H

#include "base/spool.h"
#include "source/diagnostic.h"

typedef struct {
    const char *path; // "-" for standard output
    Place place;      // of the line that names it, if one does
    Buffer contents;
    // Or else, for one that is too long to hold, what makes it while it is being written.
    void (*make)(Spool *spool, void *subject);
    void *subject;
} Output;

void spool_output(Spool *spool, const Output *output);
// Whether it goes where standard output does, under whatever name.
bool is_standard_output(const char *path);
// `inputs` are the files that must not be overwritten. False after reporting an error.
bool commit_outputs(const Output *outputs, size_t count, const FileSet *inputs,
                    Diagnostics *diagnostics);

#endif
