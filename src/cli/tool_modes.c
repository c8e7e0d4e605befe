#include "cli/tool_modes.h"

#include <errno.h>

#include "tools/disassemble.h"
#include "tools/explain.h"
#include "tools/image_reader.h"
#include "tools/translate.h"

bool run_translator(Run *run) {
    Assembler *original = assemble(&run->options->settings, run->files), *failure = NULL;
    Settings trial_settings = run->options->settings;
    if (assembly_diagnostics(original)->error_count)
        suggest_dialects(original);
    else
        failure = translate(original, run->files, run->options->translation, &trial_settings,
                            add_output(run, run->options->output));
    bool is_good = finish_assembly(run, original);
    return (!failure || finish_assembly(run, failure)) && is_good;
}

// A file of names is assembled, so any source will do.
static void read_names(Run *run, const char *path, AddressNames *names) {
    Settings settings = run->options->settings;
    settings.sources = (Strings){&path, 1};
    settings.syntax = SYNTAX_AUTO;
    settings.keeps_symbols = true;
    settings.warnings.enabled = 0;
    convert_noice(run->files, path);
    Assembler *as = assemble(&settings, run->files);
    if (assembly_diagnostics(as)->error_count)
        suggest_dialects(as);
    else
        names_add(names, assembled_program(as));
    if (!finish_assembly(run, as))
        report_error(&run->diagnostics, (Place){0}, "cannot take names from '%s'", path);
}

static void check_addresses(Run *run, const Image *image) {
    FOR_EACH (const uint32_t, entry, run->options->entries) {
        if (!image_has(image, *entry))
            report_error(&run->diagnostics, (Place){0},
                         "the entry %Xh lies outside the image; is --origin right?", *entry);
        FOR_EACH (const Range, data, run->options->data)
            if (*entry >= data->start && *entry < data->end)
                report_error(&run->diagnostics, (Place){0}, "the entry %Xh lies in --data %Xh-%Xh",
                             *entry, data->start, data->end - 1);
    }
    FOR_EACH (const Range, data, run->options->data)
        if (!ranges_count_in(&image->ranges, *data))
            report_error(&run->diagnostics, (Place){0},
                         "--data %Xh-%Xh lies outside the image; is --origin right?", data->start,
                         data->end - 1);
}

void run_disassembler(Run *run) {
    const Options *options = run->options;
    File *file = files_read(run->files, options->sources.items[0]);
    if (!file) {
        report_error(&run->diagnostics, (Place){0}, "cannot read '%s': %s",
                     options->sources.items[0], file_error_text(errno));
        return;
    }
    AddressNames names = {0};
    Ranges data = {options->data.items, options->data.count, 0};
    DisassemblyOptions chosen = {options->settings.cpu,
                                 options->settings.syntax,
                                 options->entries.items,
                                 options->entries.count,
                                 &data,
                                 &names};
    if (chosen.syntax == SYNTAX_AUTO)
        chosen.syntax = cpu_is_intel(chosen.cpu) ? SYNTAX_INTEL : SYNTAX_ZILOG;
    if (chosen.cpu == CPU_NONE)
        chosen.cpu = syntax_default_cpu(chosen.syntax);
    Program program = {0};
    ImageReader reader = {file, chosen.cpu, &program, &run->diagnostics};
    read_image(&reader, options->format, options->has_origin ? &options->origin : NULL);
    if (!run->diagnostics.error_count)
        check_addresses(run, &program.image);
    for (size_t i = 0; !run->diagnostics.error_count && i < options->name_files.count; i++)
        read_names(run, options->name_files.items[i], &names);
    if (!run->diagnostics.error_count) {
        names_finish(&names, chosen.cpu, chosen.syntax);
        disassemble(add_output(run, options->output), &program, chosen);
    }
    names_free(&names);
    image_free(&program.image);
}

bool run_explainer(Run *run) {
    const Options *options = run->options;
    Settings settings = options->settings;
    Question question = {options->explained, settings.cpu, {0}};
    Cpu clocked = settings.cpu == CPU_NONE ? CPU_Z80 : settings.cpu;
    question.clocks[clocked] = settings.clock;
    for (size_t i = 0; i < options->columns.count; i++)
        if (options->columns.clocks[i])
            question.clocks[options->columns.cpus[i]] = options->columns.clocks[i];
    Assembler *as = explain_start(&settings, run->files);
    explain(as, run->files, &question, add_output(run, options->output));
    return finish_assembly(run, as);
}
