#include "asm/stages.h"

#include "asm/layout/section.h"
#include "asm/value/mention.h"

enum { BYTES_OF_A_MODULES_WORDS = 8 << 10 };

void carryover_start(Carryover *carryover, const Settings *settings) {
    *carryover = (Carryover){
        .names = {&carryover->words,
                  .keeps_lines = settings->warnings.enabled & BIT(WARNING_UNUSED)},
        .answers.has_records = settings->keeps_records,
    };
    do
        PUSH(carryover->presumed_syntaxes,
             (Syntax)settings->dialect->instructions.preferred_syntax);
    while (carryover->presumed_syntaxes.count < settings->sources.count);
    words_start(&carryover->words, &settings->dialect->words);
    if (settings->links)
        arena_expect(&carryover->words.arena, settings->sources.count * BYTES_OF_A_MODULES_WORDS);
    recoders_open(&carryover->recoders, settings->input_charset, settings->string_charset);
}

void carryover_free(Carryover *carryover) {
    words_free(&carryover->words);
    room_carryover_free(&carryover->room);
    plans_free(&carryover->plans);
    free(carryover->presumed_syntaxes.items);
    free(carryover->long_jumps.items);
    free(carryover->answers.list.items);
    free(carryover->answers.visits.items);
    free(carryover->answers.delay_cycles.items);
    recoders_close(&carryover->recoders);
}

static Presence presence_among(Names *names, Word *word) {
    Name *name = name_of(names, word);
    if (!is_or_will_be_defined(names, name))
        return IS_NO_SYMBOL;
    return is_defined(names, name) ? IS_DEFINED : IS_DEFINED_LATER;
}

static void start_reading(Assembler *as, const Settings *settings, const Dialect *dialect) {
    Language language = {&as->carryover->words, &dialect->lines,  &dialect->literals,
                         &dialect->operators,   &dialect->macros, presence_among,
                         &as->carryover->names, .radix = 10};
    pass_start(&as->pass, language, settings->warnings);
    as->pass.named_clock = settings->clock;
    as->pass.is_charset_named = settings->input_charset != NULL;
    as->pass.is_trial = settings->is_trial;
    reader_start(&as->reader, &as->pass, &as->program);
}

static void start_values(Assembler *as, const Settings *settings, const Dialect *dialect) {
    Carryover *carryover = as->carryover;
    scopes_start(&as->scopes, &as->reader, &carryover->names, &as->layout.position,
                 &dialect->scopes, settings->underscore_is_local);
    coder_start(&as->coder, &as->pass, &carryover->recoders);
    links_start(&as->links, &as->scopes, &as->program, settings->links || settings->is_object);
    values_start(&as->values, &as->links, &as->coder, &as->program, &dialect->arithmetic,
                 &carryover->answers);
    guesses_start(&as->guesses, &as->values);
    definitions_start(&as->definitions, &as->guesses);
    messages_start(&as->messages, &as->values);
}

static void start_emitting(Assembler *as, const Settings *settings, const Dialect *dialect) {
    layout_start(&as->layout, &as->guesses, &dialect->layout, settings->fill);
    sections_start(&as->layout, &as->carryover->plans);
    patches_start(&as->patches, &as->values, &dialect->data);
    data_start(&as->data, &as->layout, &as->patches);
    matcher_start(&as->matcher, &as->scopes, &dialect->instructions, settings->reserves_registers);
    target_start(&as->target, &as->matcher, &as->guesses, settings->cpu, settings->syntax,
                 as->carryover->presumed_syntaxes.items);
    timed_start(&as->timed, &as->guesses);
    expectations_start(&as->expectations, &as->values);
    encoder_start(&as->encoder, &as->target, &as->layout, &as->patches, &as->timed,
                  &as->expectations);
    jumps_start(&as->jumps, &as->encoder, &as->carryover->long_jumps);
}

Assembler *stages_start(const Settings *settings, FileSet *files, Carryover *carryover) {
    const Dialect *dialect = settings->dialect;
    Assembler *as = allocate(1, sizeof *as);
    as->settings = settings;
    as->carryover = carryover;
    as->program.keeps_records = carryover->answers.has_records;
    as->program.mentions.are_kept = settings->keeps_mentions || settings->keeps_highlights;
    as->program.is_object = settings->is_object;
    carryover->names.pass++;
    words_use_table(&carryover->words, 0);
    start_reading(as, settings, dialect);
    start_values(as, settings, dialect);
    start_emitting(as, settings, dialect);
    expander_start(&as->expander, &as->definitions, &dialect->expansion);
    includes_start(&as->includes, &as->layout, &dialect->expansion, files,
                   settings->include_folders, settings->input_charset);
    room_start(&as->room, &as->encoder, &as->expander, &as->includes, settings, &carryover->room);
    return as;
}

void stages_begin_module(Assembler *as, uint16_t number) {
    const Settings *settings = as->settings;
    words_use_table(as->pass.words, number);
    as->pass.language.radix = 10;
    as->scopes.label = NULL;
    as->scopes.modules.count = 0;
    mark_scope(&as->scopes);
    as->definitions.map_address = 0;
    as->definitions.earlier_map_addresses.count = 0;
    as->layout.fill = settings->fill;
    as->layout.is_fill_named = as->layout.has_used_first_fill = false;
    clear_string_map(&as->coder);
    target_start(&as->target, &as->matcher, &as->guesses, settings->cpu, settings->syntax,
                 &as->carryover->presumed_syntaxes.items[number]);
    encoder_start(&as->encoder, &as->target, &as->layout, &as->patches, &as->timed,
                  &as->expectations);
    room_begin_module(&as->room);
}

void stages_free(Assembler *as) {
    room_free(&as->room);
    expander_free(&as->expander);
    jumps_free(&as->jumps);
    timed_free(&as->timed);
    expectations_free(&as->expectations);
    matcher_free(&as->matcher);
    patches_free(&as->patches);
    layout_free(&as->layout);
    messages_free(&as->messages);
    definitions_free(&as->definitions);
    guesses_free(&as->guesses);
    values_free(&as->values);
    coder_free(&as->coder);
    links_free(&as->links);
    scopes_free(&as->scopes);
    reader_free(&as->reader);
    pass_free(&as->pass);
    program_free(&as->program);
    free(as);
}
