// The program: reads the options, runs the mode they ask for, and writes what that produced.
#include <errno.h>
#include <stdio.h>

#include "base/system.h"
#include "cli/modes.h"
#include "source/render.h"

typedef enum { EXIT_DONE, EXIT_BAD_INPUT, EXIT_WRONG_USAGE } ExitStatus;

static bool wants_color(ColorChoice choice) {
    const char *no_color = getenv("NO_COLOR");
    if (choice != COLOR_AUTO)
        return choice == COLOR_ALWAYS;
    return !(no_color && no_color[0]) && system_shows_color();
}

static bool show(const Buffer *text, FILE *stream) {
    return !text->length ||
           (fwrite(text->data, 1, text->length, stream) == text->length && fflush(stream) == 0);
}

// What the source prints must not get mixed into an output, nor be lost.
static bool show_prints(Run *run) {
    FILE *stream = stdout;
    FOR_EACH (const Output, output, run->outputs)
        if (run->printed.length && is_standard_output(output->path))
            stream = stderr;
    if (show(&run->printed, stream))
        return true;
    report_error(&run->diagnostics, (Place){0}, "cannot write what the source prints: %s",
                 strerror(errno));
    return false;
}

static ExitStatus execute(Run *run) {
    bool is_good = run_mode(run);
    is_good &= show_prints(run);
    show(&run->messages, stderr);
    run->messages.length = 0;
    return is_good && commit_outputs(run->outputs.items, run->outputs.count, run->files,
                                     &run->diagnostics)
               ? EXIT_DONE
               : EXIT_BAD_INPUT;
}

int main(int count, char **arguments) {
    system_prepare_heap();
    system_start();
    Options options;
    FileSet files = {0};
    bool is_usage_right = parse_options(
        &options, &files, (Strings){(const char *const *)arguments + 1, (size_t)MAX(count - 1, 0)});
    Run run = {&options, &files, .in_color = wants_color(options.color), .has_console = true};
    if (!is_usage_right) {
        report_error(&run.diagnostics, (Place){0}, "%s", buffer_terminated(&options.complaint));
        report_note(&run.diagnostics, (Place){0}, "'trias --help' lists the options");
    }
    ExitStatus status = is_usage_right ? execute(&run) : EXIT_WRONG_USAGE;
    render_diagnostics(&run.messages, &run.diagnostics, run.in_color);
    show(&run.messages, stderr);
    // Nothing is freed, since the system takes the memory back faster.
    exit((int)status);
}
