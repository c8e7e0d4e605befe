// What --help and --version print.
#ifndef TRIAS_CLI_USAGE_H
#define TRIAS_CLI_USAGE_H

#include "base/buffer.h"

// The Makefile reads the version from this line.
#define TRIAS_VERSION "1.0.0"

void write_help(Buffer *out);
void write_version(Buffer *out);

#endif
