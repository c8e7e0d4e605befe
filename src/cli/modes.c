#include "cli/modes.h"

#include "cli/tool_modes.h"
#include "cli/usage.h"
#include "listing/debug_info.h"
#include "output/depfile.h"
#include "output/doubts.h"
#include "source/path.h"
#include "source/render.h"

Buffer *add_output(Run *run, const char *path) {
    PUSH(run->outputs, (Output){.path = arena_text(&run->arena, text_of(path ? path : "-")).start});
    return &LAST(run->outputs).contents;
}

static bool take_messages(Run *run, Assembler *as) {
    render_diagnostics(&run->messages, assembly_diagnostics(as), run->in_color);
    return !assembly_diagnostics(as)->error_count;
}

bool finish_assembly(Run *run, Assembler *as) {
    bool is_good = take_messages(run, as);
    assembler_free(as);
    return is_good;
}

static Text source_stem(const Options *options) {
    return strcmp(options->sources.items[0], "-") == 0 ? text_of("out")
                                                       : path_stem(options->sources.items[0]);
}

// A name that the source gives says nothing of the format: its assembler wrote plain bytes.
static const Format *image_format(const Options *options) {
    return options->format   ? options->format
           : options->output ? format_of_path(options->output)
                             : default_format();
}

static const char *image_path(Run *run, const Program *program) {
    const Options *options = run->options;
    if (options->output || program->output_name)
        return options->output ? options->output : program->output_name;
    if (program->files.count)
        return program->files.items->path;
    Buffer path = {0};
    buffer_append(&path, source_stem(options));
    buffer_char(&path, '.');
    buffer_string(&path, image_format(options)->extension);
    Text kept = arena_text(&run->arena, buffer_text(&path));
    buffer_free(&path);
    return kept.start;
}

static bool has_only_own_files(const Options *options, const Program *program) {
    return program->files.count && !program->output_name && !options->output;
}

static void add_images(Run *run, Assembler *as, const char *path) {
    const Options *options = run->options;
    const Program *program = assembled_program(as);
    FOR_EACH (const NamedFile, file, program->files)
        if (!options->output) {
            buffer_append(add_output(run, file->path), buffer_text(&file->contents));
            LAST(run->outputs).place = file->place;
        }
    if (has_only_own_files(options, program)) {
        if (options->format)
            report_warning(
                assembly_diagnostics(as), WARNING_IGNORED, (Place){0},
                "-f is ignored, since the source saves its own files; -o names one for it");
        return;
    }
    Buffer *out = add_output(run, path);
    ImageOptions chosen = {options->settings.fill, source_stem(options)};
    const char *problem = image_format(options)->write(out, program, chosen);
    if (problem)
        report_error(&run->diagnostics, (Place){0}, "cannot write '%s': %s", path, problem);
    if (options->output && !options->format)
        doubt_name(assembly_diagnostics(as), path, buffer_text(out));
}

static void make_listing(Spool *spool, void *subject) {
    Run *run = subject;
    run->options->listing_format->write(spool, &run->listing);
}

static void add_listing(Run *run, const Program *program) {
    const Options *options = run->options;
    listing_open(&run->listing, program, options->columns, options->runs ? &run->profile : NULL);
    PUSH(run->outputs, (Output){.path = options->listing, .make = make_listing, .subject = run});
}

static void add_program_outputs(Run *run, Assembler *as) {
    const Options *options = run->options;
    const Program *program = assembled_program(as);
    const char *path = image_path(run, program);
    bool is_only_run = options->runs && !options->output;
    if (!is_only_run && !has_only_own_files(options, program) && image_format(options)->doubt)
        image_format(options)->doubt(assembly_diagnostics(as), program);
    if (!options->writes_no_image)
        add_images(run, as, path);
    if (options->listing)
        add_listing(run, program);
    if (options->map)
        write_map_file(add_output(run, options->map), program);
    if (options->symbols)
        write_symbol_file(add_output(run, options->symbols), program);
    if (options->debug_info)
        write_debug_info(add_output(run, options->debug_info),
                         debug_format_of_path(options->debug_info), program,
                         assembly_diagnostics(as));
    if (options->depfile)
        write_depfile(add_output(run, options->depfile), program, path, !options->output);
}

// What a program prints must not get mixed into an output.
static FILE *console_stream(const Options *options) {
    const char *const paths[] = {options->writes_no_image ? NULL : options->output,
                                 options->listing, options->map, options->symbols,
                                 options->depfile};
    for (size_t i = 0; i < COUNT_OF(paths); i++)
        if (paths[i] && is_standard_output(paths[i]))
            return stderr;
    return stdout;
}

static void execute_program(Run *run, Assembler *as) {
    const Options *options = run->options;
    const Program *program = assembled_program(as);
    Console console = run->has_console ? console_open(stdin, console_stream(options), &run->printed)
                                       : console_open(NULL, NULL, &run->printed);
    Columns columns = shown_columns(program, options->columns);
    run->profile.cpu_count = columns.count;
    memcpy(run->profile.cpus, columns.cpus, sizeof columns.cpus);
    if (run_program(program, &options->run, &console, options->listing ? &run->profile : NULL,
                    assembly_diagnostics(as)))
        add_program_outputs(run, as);
    console_flush(&console);
}

static bool run_assembler(Run *run) {
    Assembler *as = run->assembly = assemble(&run->options->settings, run->files);
    buffer_append(&run->printed, buffer_text(&assembled_program(as)->printed));
    if (assembly_diagnostics(as)->error_count)
        suggest_dialects(as);
    else if (run->options->runs)
        execute_program(run, as);
    else
        add_program_outputs(run, as);
    return take_messages(run, as);
}

bool run_mode(Run *run) {
    bool is_good = true;
    run->diagnostics.policy = run->options->settings.warnings;
    switch (run->options->mode) {
    case RUN_ASSEMBLE: is_good = run_assembler(run); break;
    case RUN_TRANSLATE: is_good = run_translator(run); break;
    case RUN_EXPLAIN: is_good = run_explainer(run); break;
    case RUN_DISASSEMBLE: run_disassembler(run); break;
    case RUN_HELP: write_help(add_output(run, NULL)); break;
    case RUN_VERSION: write_version(add_output(run, NULL)); break;
    }
    return is_good && !run->diagnostics.error_count;
}

void run_free(Run *run) {
    FOR_EACH (Output, output, run->outputs)
        buffer_free(&output->contents);
    free(run->outputs.items);
    listing_close(&run->listing);
    arena_free(&run->profile.arena);
    if (run->assembly)
        assembler_free(run->assembly);
    buffer_free(&run->messages);
    buffer_free(&run->printed);
    diagnostics_clear(&run->diagnostics);
    arena_free(&run->arena);
}
