// Lets the language server read the command's own options.
#ifndef TRIAS_CLI_SERVER_HOST_H
#define TRIAS_CLI_SERVER_HOST_H

#include "server/host.h"

Host server_host(void);

#endif
