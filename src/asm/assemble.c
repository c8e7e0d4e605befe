#include "asm/assemble.h"

#include "asm/annotate.h"
#include "asm/layout/misplaced.h"
#include "asm/layout/part.h"
#include "asm/layout/placement.h"
#include "asm/layout/section.h"
#include "asm/modules.h"
#include "asm/value/linkage.h"
#include "asm/value/mention.h"
#include "asm/value/resolve.h"

enum {
    PASS_LIMIT = 100,
    // The passes after which jumps may grow although other guesses are still wrong.
    PATIENT_PASSES = 10,
    // The lines of all passes together, after which a layout is taken not to settle.
    TOTAL_LINE_LIMIT = 2 * EXPANDED_LINE_LIMIT,
};

static void finish_program(Assembler *as) {
    Program *program = &as->program;
    if (!program->cpus_used) {
        program->cpu = as->pass.language.cpu;
        program->cpus_used = BIT(program->cpu);
    }
    if (!program->clocks[as->pass.language.cpu])
        program->clocks[as->pass.language.cpu] = as->pass.named_clock;
}

static void finish_pass(Assembler *as) {
    as->carryover->names.last_full_pass = as->carryover->names.pass;
    finish_sections(&as->layout);
    room_finish(&as->room);
    image_finish(&as->program.image);
    report_misplaced(&as->layout);
    finish_program(as);
    Parts parts = {0};
    if (as->layout.rules->has_parts && !as->program.is_object)
        parts = place_parts(&as->layout);
    else
        place_sections(&as->layout);
    check_placements(as);
    finish_links(&as->links);
    // With a file missing, most of the undefined symbols would be its.
    if (as->pass.is_missing_a_file && !as->guesses.list.count && !as->pass.is_unsettled)
        return;
    resolve_pending_symbols(&as->values);
    check_guesses(&as->guesses);
    resolve_address_costs(&as->timed);
    bool has_all_answers = as->carryover->answers.list.count >= as->values.timing_calls.count;
    if ((!as->pass.is_unsettled && has_all_answers) || as->carryover->names.pass > PATIENT_PASSES)
        check_jumps(&as->jumps);
    if (!as->pass.is_unsettled || as->values.timing_calls.count)
        apply_patches(&as->patches);
    if (as->values.timing_calls.count)
        check_answers(&as->values);
    room_check(&as->room);
    if (as->pass.is_unsettled)
        return;
    if (!as->settings->output_is_named && !as->settings->format_is_named)
        add_part_files(&as->layout, parts, as->settings->fill);
    resolve_expectations(&as->expectations);
    deliver_messages(&as->messages);
    if (as->program.is_object)
        list_publics(&as->links);
    if (!as->pass.diagnostics.error_count)
        warn_of_idle_labels(&as->definitions);
    if (as->settings->keeps_symbols)
        list_symbols(&as->program, &as->carryover->names);
}

static void report_unsettled(Assembler *as) {
    const char *name = as->pass.unsettled.name;
    size_t question = as->carryover->answers.changed_index;
    diagnostics_forget(&as->pass.diagnostics);
    // Through a later symbol, an answer takes two passes to come round.
    if (as->values.delays.count && question < as->values.timing_calls.count &&
        as->carryover->answers.changed_pass + 1 >= as->carryover->names.pass)
        error_at(&as->pass, as->values.timing_calls.items[question].query.place,
                 "the layout never settles: a delay depends on its own time, which this measures; "
                 "measure around it, as in 'w: delay ms(1)-cycles(start,w)-cycles(after,done)'");
    else if (name)
        error_at(&as->pass, as->pass.unsettled.place,
                 "the layout never settles: '%.200s' is still moving after %d passes", name,
                 as->carryover->names.pass);
    else
        error_at(&as->pass, as->pass.unsettled.place,
                 "the layout never settles: this is still changing after %d passes",
                 as->carryover->names.pass);
    as->pass.is_aborted = true;
}

static void run_pass(Assembler *as) {
    read_modules(as);
    as->program.main_file = as->program.modules.count ? as->program.modules.items->file : NULL;
    if (!as->pass.is_aborted && !as->pass.must_restart)
        finish_pass(as);
    resolve_mentions(&as->scopes);
    if (as->settings->keeps_highlights && !as->pass.is_unsettled && !as->pass.must_restart)
        mark_lines(&as->program, &as->pass.language);
}

Assembler *assemble(const Settings *settings, FileSet *files) {
    Carryover *carryover = allocate(1, sizeof *carryover);
    carryover_start(carryover, settings);
    prepare_modules(settings, files, carryover);
    for (;;) {
        Assembler *as = stages_start(settings, files, carryover);
        run_pass(as);
        carryover->lines_read += as->reader.line_order;
        if (as->pass.is_aborted || !(as->pass.is_unsettled || as->pass.must_restart))
            return as;
        if (carryover->names.pass == PASS_LIMIT ||
            (carryover->lines_read > TOTAL_LINE_LIMIT && carryover->names.pass > 3)) {
            report_unsettled(as);
            return as;
        }
        stages_free(as);
    }
}

const Program *assembled_program(const Assembler *as) {
    return &as->program;
}

Diagnostics *assembly_diagnostics(Assembler *as) {
    return &as->pass.diagnostics;
}

void assembler_free(Assembler *as) {
    Carryover *carryover = as->carryover;
    stages_free(as);
    carryover_free(carryover);
    free(carryover);
}
