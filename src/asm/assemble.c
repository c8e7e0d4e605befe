#include "asm/assemble.h"

#include "asm/annotate.h"
#include "asm/emit/jump.h"
#include "asm/emit/patch.h"
#include "asm/emit/target.h"
#include "asm/emit/timed.h"
#include "asm/execute.h"
#include "asm/expand/include.h"
#include "asm/expand/structure.h"
#include "asm/foreign.h"
#include "asm/layout/misplaced.h"
#include "asm/message.h"
#include "asm/read/reader.h"
#include "asm/value/define.h"
#include "asm/value/guess.h"
#include "asm/value/resolve.h"
#include "asm/value/symbol.h"

enum {
    // A source this wrong gains nothing from being read to its end.
    ERROR_FLOOD = 200000,
    // The passes after which jumps may grow although other guesses are still wrong.
    PATIENT_PASSES = 10,
    // The lines of all passes together, after which a layout is taken not to settle.
    TOTAL_LINE_LIMIT = 2 * EXPANDED_LINE_LIMIT,
};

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

static Presence presence_among(Names *names, Word *word) {
    Name *name = name_of(names, word);
    return !is_or_will_be_defined(names, name) ? IS_NO_SYMBOL
           : is_defined(names, name)           ? IS_DEFINED
                                               : IS_DEFINED_LATER;
}

static Assembler *new_pass(const Settings *settings, FileSet *files, Memory *memory) {
    Assembler *as = allocate(1, sizeof *as);
    as->settings = settings;
    const Dialect *dialect = as->dialect = settings->dialect;
    as->language =
        (Language){&memory->words,   &dialect->lines, &dialect->literals, &dialect->operators,
                   &dialect->macros, presence_among,  &memory->names};
    as->words = &memory->words;
    as->files = files;
    as->memory = memory;
    as->names = &memory->names;
    as->names->pass++;
    as->program.keeps_records = memory->keeps_records;
    as->program.image.is_stream = as->dialect->layout.is_stream;
    as->diagnostics.policy = settings->warnings;
    as->scanner.language = as->inner_scanner.language = &as->language;
    as->language.radix = 10;
    as->counter.bank.number = NO_BANK;
    as->counter.space = main_space;
    reader_start(as);
    target_start(as);
    return as;
}

static void free_pass(Assembler *as) {
    for (size_t i = 0; i < as->replaceable.count; i++) {
        as->replaceable.items[i]->macro = NULL;
        as->replaceable.items[i]->define = NULL;
    }
    void *const arrays[] = {
        as->counter.virtual_blocks.items,
        as->conditionals.items,
        as->replaceable.items,
        as->proc_locals.items,
        as->scope.modules.items,
        as->scope.module_places.items,
        as->scope.lone_labels.items,
        as->scope.earlier_map_addresses.items,
        as->bank_uses.items,
        as->stack.items,
        as->placeholders.items,
        as->pending_symbols.items,
        as->guesses.items,
        as->patches.items,
        as->jumps.items,
        as->questions.items,
        as->messages.items,
        as->scratch.data,
    };
    for (size_t i = 0; i < COUNT_OF(arrays); i++)
        free(arrays[i]);
    hash_free(&as->charmap);
    program_free(&as->program);
    statement_free(&as->scanner.statement);
    statement_free(&as->inner_scanner.statement);
    reader_free(as);
    diagnostics_clear(&as->diagnostics);
    arena_free(&as->arena);
    free(as);
}

static void run_source(Assembler *as, const char *path) {
    if (!as->is_aborted && !as->must_restart)
        read_source(as, path);
    for (uint32_t column; next_statement(as, &column);) {
        execute_statement(as, column);
        as->is_aborted |= as->diagnostics.error_count > ERROR_FLOOD;
    }
}

static void report_open_blocks(Assembler *as) {
    drop_claims(as);
    report_open_modules(as);
    if (as->structure)
        error_at(as, as->structure->opened, "this has no 'ends'");
    if (as->counter.virtual.line)
        error_at(as, as->counter.virtual, "this has no 'endvirtual'");
}

static void finish_program(Assembler *as) {
    Program *program = &as->program;
    if (!program->cpus_used) {
        program->cpu = as->language.cpu;
        program->cpus_used = BIT(program->cpu);
    }
    if (!program->clocks[as->language.cpu])
        program->clocks[as->language.cpu] = as->named_clock;
}

static void finish_pass(Assembler *as) {
    as->names->last_full_pass = as->names->pass;
    finish_detection(as);
    finish_output(as);
    image_finish(&as->program.image);
    report_misplaced(as);
    finish_program(as);
    report_open_blocks(as);
    // With a file missing, most of the undefined symbols would be its.
    if (as->is_missing_a_file && !as->guesses.count && !as->is_unsettled)
        return;
    resolve_pending_symbols(as);
    check_guesses(as);
    bool has_all_answers = as->memory->answers.count >= as->questions.count;
    if ((!as->is_unsettled && has_all_answers) || as->names->pass > PATIENT_PASSES)
        check_jumps(as);
    if (!as->is_unsettled || as->questions.count)
        apply_patches(as);
    if (as->questions.count)
        check_answers(as);
    if (as->is_unsettled)
        return;
    deliver_messages(as);
    if (!as->diagnostics.error_count)
        warn_of_idle_labels(as);
    if (as->settings->keeps_symbols)
        list_symbols(&as->program, as->names);
    if (as->settings->keeps_highlights)
        mark_lines(&as->program, as->names, &as->language, &as->dialect->scopes);
}

static void report_unsettled(Assembler *as) {
    const Name *name = as->unsettled.name;
    size_t question = as->memory->changed_answer.index;
    diagnostics_forget(&as->diagnostics);
    // Through a later symbol, an answer takes two passes to come round.
    if (as->has_delay && question < as->questions.count &&
        as->memory->changed_answer.pass + 1 >= as->names->pass)
        error_at(as, as->questions.items[question].query.place,
                 "the layout never settles: a delay depends on its own time, which this measures; "
                 "measure around it, as in 'w: delay ms(1)-cycles(start,w)-cycles(after,done)'");
    else if (name)
        error_at(as, as->unsettled.place,
                 "the layout never settles: '%.200s' is still moving after %d passes",
                 name->symbol.text, as->names->pass);
    else
        error_at(as, as->unsettled.place,
                 "the layout never settles: this is still changing after %d passes",
                 as->names->pass);
    as->is_aborted = true;
}

static Memory *new_memory(const Settings *settings) {
    Memory *memory = allocate(1, sizeof *memory);
    words_start(&memory->words, &settings->dialect->words);
    memory->names.words = &memory->words;
    memory->presumed_syntax = settings->dialect->instructions.preferred_syntax;
    memory->keeps_records = settings->keeps_records;
    memory->names.keeps_lines = settings->warnings.enabled & BIT(WARNING_UNUSED);
    if (settings->string_charset)
        recoder_open(&memory->recoder, "UTF-8", settings->string_charset);
    if (settings->string_charset && settings->input_charset &&
        charset_extends_ascii(settings->input_charset))
        recoder_open(&memory->ascii_recoder, settings->input_charset, settings->string_charset);
    return memory;
}

Assembler *assemble(const Settings *settings, FileSet *files) {
    Memory *memory = new_memory(settings);
    if (settings->definitions.count)
        add_definitions(settings, files);
    for (;;) {
        Assembler *as = new_pass(settings, files, memory);
        if (settings->definitions.count)
            run_source(as, command_line);
        for (size_t i = 0; i < settings->sources.count; i++)
            run_source(as, settings->sources.items[i]);
        if (!as->is_aborted && !as->must_restart)
            finish_pass(as);
        memory->lines_read += as->line_order;
        if (as->is_aborted || !(as->is_unsettled || as->must_restart))
            return as;
        if (as->names->pass == PASS_LIMIT ||
            (memory->lines_read > TOTAL_LINE_LIMIT && as->names->pass > 3)) {
            report_unsettled(as);
            return as;
        }
        free_pass(as);
    }
}

void assembler_free(Assembler *as) {
    Memory *memory = as->memory;
    free_pass(as);
    words_free(&memory->words);
    free(memory->long_jumps.items);
    free(memory->answers.items);
    recoder_close(&memory->recoder);
    recoder_close(&memory->ascii_recoder);
    free(memory);
}
