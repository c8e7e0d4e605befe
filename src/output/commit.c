#include "output/commit.h"

#include "source/path.h"

typedef struct {
    const Output *output;
    Outlet *outlet;
    Place blamed;
} Target;

void spool_output(Spool *spool, const Output *output) {
    if (output->make)
        output->make(spool, output->subject);
    spool_finish(spool, buffer_text(&output->contents));
}

bool is_standard_output(const char *path) {
    Outlet *outlet;
    bool is_standard = outlet_find(path, &outlet) == 0 && outlet_is_standard_output(outlet);
    outlet_free(outlet);
    return is_standard;
}

static const char *find_conflict(Target *targets, size_t index, const FileSet *inputs) {
    const Outlet *outlet = targets[index].outlet;
    const char *path = targets[index].output->path;
    if (system_reserves_name(path) && path_extension(path).length)
        return "this system keeps that name for it, whatever the extension";
    for (size_t i = 0; i < inputs->files.count; i++) {
        FileOrigin input = inputs->files.items[i]->origin;
        if (input.is_regular && outlet_is_file(outlet, input.identity))
            return "it is also an input";
    }
    for (size_t i = 0; i < index; i++)
        if (outlets_collide(targets[i].outlet, outlet)) {
            Place own = targets[index].output->place;
            targets[index].blamed = own.line ? own : targets[i].output->place;
            return "it is also another output";
        }
    return NULL;
}

static bool refuse(const Target *target, const char *reason, Diagnostics *diagnostics) {
    const char *path = target->output->path;
    if (strcmp(path, "-") == 0)
        report_error(diagnostics, (Place){0}, "cannot write to standard output: %s", reason);
    else
        report_error(diagnostics, target->blamed, "cannot write %s'%s': %s",
                     system_reserves_name(path) ? "to the device " : "", path, reason);
    return false;
}

static bool for_all(Target *targets, size_t count, int (*step)(Outlet *),
                    Diagnostics *diagnostics) {
    for (Target *target = targets; target < targets + count; target++) {
        int error = step(target->outlet);
        if (error)
            return refuse(target, strerror(error), diagnostics);
    }
    return true;
}

static int write_target(const Target *target) {
    Spool spool = {.outlet = target->outlet,
                   .error =
                       (target->output->make ? outlet_open_nameless : outlet_open)(target->outlet)};
    if (spool.error)
        return spool.error;
    spool_output(&spool, target->output);
    int error = outlet_close(target->outlet);
    return spool.error ? spool.error : error;
}

// The order of writing. Streams go before files: a write to a pipe can block for ever, so signals
// must not be held then. Making an output may use up the memory, which ends the program at once, so
// no temporary file may have a name yet.
typedef enum { STREAMS, FILES_TO_MAKE, OTHER_FILES } Batch;

static Batch batch_of(const Target *target) {
    return outlet_is_stream(target->outlet) ? STREAMS
           : target->output->make           ? FILES_TO_MAKE
                                            : OTHER_FILES;
}

static bool write_all(Target *targets, size_t count, Batch batch, Diagnostics *diagnostics) {
    for (Target *target = targets; target < targets + count; target++) {
        int error = batch_of(target) == batch ? write_target(target) : 0;
        if (error)
            return refuse(target, strerror(error), diagnostics);
    }
    return true;
}

// Signals wait while temporary files exist, and take effect once those are gone. The last file
// needs no backup, since nothing can fail after it.
static bool replace_files(Target *targets, size_t count, Diagnostics *diagnostics) {
    SignalSet held = system_hold_signals();
    bool is_done =
        write_all(targets, count, FILES_TO_MAKE, diagnostics) &&
        write_all(targets, count, OTHER_FILES, diagnostics) &&
        (!system_has_fatal_signal() || refuse(targets, "interrupted by a signal", diagnostics)) &&
        for_all(targets, count - 1, outlet_keep_older_file, diagnostics) &&
        for_all(targets, count, outlet_move_into_place, diagnostics);
    for (Target *target = targets; target < targets + count; target++) {
        const char *older = is_done ? NULL : outlet_restore(target->outlet);
        if (older)
            report_note(diagnostics, (Place){0}, "the older '%s' is kept as '%s'",
                        target->output->path, older);
        outlet_remove_leftovers(target->outlet);
    }
    system_release_signals(held);
    return is_done;
}

bool commit_outputs(const Output *outputs, size_t count, const FileSet *inputs,
                    Diagnostics *diagnostics) {
    Target *targets = allocate(count, sizeof *targets);
    bool is_good = true;
    for (size_t i = 0; is_good && i < count; i++) {
        targets[i] = (Target){&outputs[i], .blamed = outputs[i].place};
        int error = outlet_find(outputs[i].path, &targets[i].outlet);
        is_good = !error || refuse(&targets[i], strerror(error), diagnostics);
    }
    for (size_t i = 0; is_good && i < count; i++) {
        const char *conflict = find_conflict(targets, i, inputs);
        is_good = !conflict || refuse(&targets[i], conflict, diagnostics);
    }
    is_good = is_good && write_all(targets, count, STREAMS, diagnostics) &&
              (!count || replace_files(targets, count, diagnostics));
    for (size_t i = 0; i < count; i++)
        outlet_free(targets[i].outlet);
    free(targets);
    return is_good;
}
