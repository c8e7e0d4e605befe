// The language server: reads the editor's messages, and hands each to its function.
#ifndef TRIAS_SERVER_SERVER_H
#define TRIAS_SERVER_SERVER_H

#include <stdio.h>

#include "server/host.h"

// Returns at "exit" or at the end of the input. False unless "shutdown" came before.
bool serve(const Host *host, FILE *in, FILE *out);

#endif
