// The things that trias can be asked to do. Each prepares its outputs and its messages, and leaves
// it to the caller to write them. Only a program that is run prints as it goes.
#ifndef TRIAS_CLI_MODES_H
#define TRIAS_CLI_MODES_H

#include "asm/assemble.h"
#include "cli/options.h"
#include "output/commit.h"

typedef struct {
    const Options *options;
    FileSet *files;
    bool in_color;
    bool has_console; // or else a program that is run has no input, and prints into `printed`
    VECTOR(Output) outputs;
    Buffer messages;         // for standard error
    Buffer printed;          // by the source
    Diagnostics diagnostics; // about anything but a source
    Arena arena;
    // These last as long as the run, since a listing is made while it is written.
    Assembler *assembly;
    Profile profile;
    Listing listing;
} Run;

// False if there was an error; the outputs must not be written then.
bool run_mode(Run *run);
void run_free(Run *run);

// For the modes: a file to write, or standard output for NULL. Valid until the next call.
Buffer *add_output(Run *run, const char *path);
// Takes over an assembly's messages, and frees it. False if it had errors.
bool finish_assembly(Run *run, Assembler *as);

#endif
