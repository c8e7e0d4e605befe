#include "cli/server_host.h"

#include "cli/option_values.h"
#include "cli/usage.h"

static Flags read_flags(FileSet *files, Strings arguments) {
    Options *options = allocate(1, sizeof *options);
    if (parse_options(options, files, arguments) && options->mode != RUN_ASSEMBLE)
        complain(options, "the flags must be those for assembling");
    return (Flags){options->settings, options->columns,
                   options->complaint.length ? buffer_terminated(&options->complaint) : NULL,
                   options};
}

static void free_flags(Flags *flags) {
    options_free(flags->options);
    free(flags->options);
}

Host server_host(void) {
    return (Host){TRIAS_VERSION, read_flags, free_flags, .has_input = system_input_is_ready};
}
