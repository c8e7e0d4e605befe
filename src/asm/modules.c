#include "asm/modules.h"

#include "asm/execute.h"
#include "asm/expand/structure.h"
#include "asm/layout/section.h"
#include "asm/layout/segment.h"
#include "asm/read/text_define.h"
#include "asm/sjasmplus/paging.h"
#include "asm/value/extent.h"

// A source this wrong gains nothing from being read to its end.
enum { ERROR_FLOOD = 200000 };

static const char command_line[] = "<command line>";

// Each -D becomes a line of source, so that it has the whole language and the same errors.
static void add_definitions(const Settings *settings, FileSet *files) {
    Buffer source = {0};
    for (size_t i = 0; i < settings->definitions.count; i++) {
        Text value = text_of(settings->definitions.items[i]);
        bool has_value = text_contains(value, '=');
        Text name = text_split(&value, '=');
        buffer_printf(&source,
                      settings->dialect->scopes.ifdef_ignores_symbols ? " define %.*s %s\n"
                                                                      : "%.*s equ %s\n",
                      (int)name.length, name.start, has_value ? value.start : "1");
    }
    files_add(files, command_line, buffer_text(&source));
    buffer_free(&source);
}

void prepare_modules(const Settings *settings, FileSet *files, Carryover *carryover) {
    if (settings->definitions.count)
        add_definitions(settings, files);
    FOR_EACH (const Placement, placement, settings->placements) {
        SectionPlan *plan = plan_named(&carryover->plans, placement->name);
        plan->start = placement->address;
        plan->is_fixed = plan->has_start = true;
    }
}

static bool is_cut_short(const Assembler *as) {
    return as->pass.is_aborted || as->pass.must_restart;
}

static const File *open_source(Assembler *as, const char *path) {
    return is_cut_short(as) ? NULL : read_source(&as->includes, path);
}

static void run_statements(Assembler *as) {
    Pass *pass = &as->pass;
    Extents extents = {.definitions = &as->definitions};
    bool measures = as->carryover->names.measures_labels;
    for (uint32_t column; next_statement(&as->reader, &column);) {
        if (measures)
            extents_before_statement(&extents, column);
        execute_statement(as, column);
        if (measures)
            extents_after_statement(&extents);
        if (as->room.device)
            follow_statement(&as->room);
        pass->is_aborted |= pass->diagnostics.error_count > ERROR_FLOOD;
    }
    extents_finish(&extents);
}

static void report_open_blocks(Assembler *as) {
    drop_claims(&as->timed);
    drop_expectations(&as->expectations);
    report_open_modules(&as->scopes);
    if (as->expander.structure)
        error_at(&as->pass, as->expander.structure->opened, "this has no 'ends'");
    if (as->expander.numbering.directive)
        error_at(&as->pass, as->expander.numbering.opened, "this has no '}'");
    if (as->layout.virtual.line)
        error_at(&as->pass, as->layout.virtual, "this has no 'endvirtual'");
}

static void run_definitions(Assembler *as) {
    if (as->settings->definitions.count && open_source(as, command_line))
        run_statements(as);
    for (size_t i = 0; i < as->settings->definitions.count; i++) {
        Word *flag = word_find(as->pass.words, text_of(as->settings->definitions.items[i]));
        if (flag && flag->define)
            flag->define->is_flag = true;
    }
}

static void finish_module(Assembler *as) {
    if (is_cut_short(as))
        return;
    finish_detection(&as->target);
    report_open_blocks(as);
    finish_module_links(&as->links);
}

// A --section may name a module's file.
static void begin_module(Assembler *as, const char *path, Module module) {
    PUSH(as->program.modules, module);
    // A section is first named at some line, and this one at none but the file's first.
    Text rest = module.file->text, text = rest.length ? take_line(&rest) : (Text){"\n", 0};
    Line first = {
        .start = text.start, .file = module.file, .length = (uint32_t)text.length, .number = 1};
    as->pass.line = &first;
    as->pass.scanner.statement.column = 0;
    const LayoutRules *rules = as->layout.rules;
    if (as->settings->links || as->program.is_object || rules->has_parts ||
        rules->always_has_section)
        open_first_section(&as->layout);
    SectionPlan *plan = plan_named(&as->carryover->plans, text_of(path));
    if (plan->is_fixed) {
        plan->pass = as->carryover->names.pass;
        place_module(&as->layout, plan->start);
    }
    as->pass.line = NULL;
}

static void read_as_one_module(Assembler *as) {
    Strings sources = as->settings->sources;
    run_definitions(as);
    for (size_t i = 0; i < sources.count; i++) {
        const File *file = open_source(as, sources.items[i]);
        if (!i && file)
            begin_module(as, sources.items[i], (Module){file, 0});
        run_statements(as);
    }
    finish_module(as);
}

static void check_module_end(Assembler *as, bool had_entry, uint32_t entry) {
    if (as->layout.phase.line && !as->layout.virtual.line)
        close_phase(&as->layout);
    if (had_entry && entry != as->program.entry)
        error_at(&as->pass, (Place){0},
                 "'%s' gives the start address %04Xh, and a module before it %04Xh",
                 LAST(as->program.modules).file->path, as->program.entry, entry);
}

static void read_linked_module(Assembler *as, uint16_t number) {
    const char *path = as->settings->sources.items[number];
    size_t first_record = as->program.records.count;
    bool had_entry = as->program.has_entry;
    uint32_t entry = as->program.entry;
    if (number)
        stages_begin_module(as, number);
    begin_module_layout(&as->layout, number);
    run_definitions(as);
    const File *file = open_source(as, path);
    if (!file)
        return;
    begin_module(as, path, (Module){file, first_record});
    run_statements(as);
    finish_module(as);
    check_module_end(as, had_entry, entry);
    // With a block still open, the next module would only add to the errors.
    as->pass.is_aborted |= as->layout.virtual.line || as->expander.structure;
}

// The 8080 and the Z80 come with their syntaxes, so they give way to a CPU that extends them.
static void choose_common_cpu(Program *program) {
    for (Cpu cpu = 0; cpu < CPU_COUNT; cpu++)
        if (program->cpus_used & BIT(cpu) &&
            (program->cpu == CPU_8080 || (program->cpu == CPU_Z80 && !cpu_is_intel(cpu))))
            program->cpu = cpu;
}

void read_modules(Assembler *as) {
    as->room.core = (Core){as, run_statements, &as->messages};
    if (!as->settings->links) {
        read_as_one_module(as);
        return;
    }
    for (size_t i = 0; i < as->settings->sources.count && !is_cut_short(as); i++)
        read_linked_module(as, (uint16_t)i);
    choose_common_cpu(&as->program);
}

void check_placements(Assembler *as) {
    FOR_EACH (const Placement, placement, as->settings->placements) {
        if (plan_named(&as->carryover->plans, placement->name)->pass == as->carryover->names.pass)
            continue;
        Suggestion suggestion = {.wanted = placement->name};
        FOR_EACH (const Section, section, as->program.sections)
            suggestion_offer(&suggestion, text_of(section->name));
        error_at(&as->pass, (Place){0},
                 "--section names '%.*s', but there is no such section%s%.*s%s",
                 SHOWN(placement->name), suggestion.best.length ? "; did you mean '" : "",
                 SHOWN(suggestion.best), suggestion.best.length ? "'?" : "");
    }
}
