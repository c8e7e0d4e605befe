// trias-lsp: the language server, on standard input and output.
#include "cli/server_host.h"
#include "server/server.h"

static const char help[] =
    "usage: trias-lsp [--stdio]\n"
    "A language server, for an editor to start. It takes trias's options from the nearest\n"
    "trias-flags.txt. See trias-lsp(1).\n";

int main(int count, char **arguments) {
    system_start();
    Host host = server_host();
    for (int i = 1; i < count; i++) {
        Text argument = text_of(arguments[i]);
        if (text_equal(argument, text_of("--version")) || text_equal(argument, text_of("-V")))
            return printf("trias-lsp %s\n", host.version) < 0;
        if (text_is_among(argument, "--help -h"))
            return fputs(help, stdout) < 0;
        if (!text_is(argument, "--stdio") && !text_matches(argument, "--clientProcessId=*")) {
            fprintf(stderr, "trias-lsp: error: unknown argument '%s'\n%s", arguments[i], help);
            return 2;
        }
    }
    return !serve(&host, stdin, stdout);
}
