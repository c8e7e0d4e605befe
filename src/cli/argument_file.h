// @FILE: more arguments, one a line.
#ifndef TRIAS_CLI_ARGUMENT_FILE_H
#define TRIAS_CLI_ARGUMENT_FILE_H

#include "source/file.h"

// False if the argument is no @FILE, or names a file as it stands, or the FILE cannot be read.
bool read_argument_file(FileSet *files, const char *argument, Strings *arguments);

#endif
