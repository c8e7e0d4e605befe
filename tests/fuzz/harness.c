#include "harness.h"

#include "cli/modes.h"

// With the default quarantine of 256 MiB, every allocation gets cold or new pages. This one still
// holds all that an ordinary input frees. Set ASAN_OPTIONS=malloc_context_size=30 to study a find.
const char *__asan_default_options(void) { // NOLINT(bugprone-reserved-identifier)
    return "quarantine_size_mb=4:malloc_context_size=0:allocator_release_to_os_interval_ms=-1";
}

static Text choose(const char *words, uint32_t *choice) {
    uint32_t count = 1;
    for (const char *c = words; *c; c++)
        count += *c == ' ';
    Text rest = text_of(words), word = text_split(&rest, ' ');
    for (uint32_t skipped = *choice % count; skipped; skipped--)
        word = text_split(&rest, ' ');
    *choice /= count;
    return word;
}

void add_one_of(Buffer *arguments, const char *words, uint32_t *choice) {
    buffer_char(arguments, ' ');
    buffer_append(arguments, choose(words, choice));
}

// The complaint about a wrong value ends "; choose from: a b c" or "; there are a, b and c".
static void list_values(Buffer *values, const char *option) {
    Buffer wrong = {0};
    buffer_printf(&wrong, "%s?", option);
    Options options;
    if (parse_options(&options, NULL, (Strings){&(const char *){wrong.data}, 1}))
        abort();
    Text rest = buffer_text(&options.complaint);
    text_split(&rest, ';');
    for (rest = text_trim(rest); rest.length;) {
        Text word = text_split(&rest, ' ');
        word = text_split(&word, ',');
        if (text_is_among(word, "choose from: there are and"))
            continue;
        buffer_string(values, values->length ? " " : "");
        buffer_append(values, word);
    }
    options_free(&options);
    buffer_free(&wrong);
}

void add_any_value(Buffer *arguments, const char *option, uint32_t *choice) {
    Buffer values = {0};
    list_values(&values, option);
    buffer_printf(arguments, " %s", option);
    buffer_append(arguments, choose(buffer_terminated(&values), choice));
    buffer_free(&values);
}

void add_any_cpu_or_none(Buffer *arguments, uint32_t *choice) {
    if (text_is(choose("none any any any", choice), "any"))
        add_any_value(arguments, "--cpu=", choice);
}

uint32_t take_choices(Text *input) {
    uint32_t choice = 0;
    for (size_t i = 0; i < CHOICE_BYTES && input->length; i++, *input = text_from(*input, 1))
        choice |= (uint32_t)(uint8_t)input->start[0] << (8 * i);
    return choice;
}

void run_trias(Text arguments, Text source) {
    Arena arena = {0};
    VECTOR(const char *) words = {0};
    while (arguments.length)
        PUSH(words, arena_text(&arena, text_split(&arguments, ' ')).start);
    Options options;
    FileSet files = {.is_sealed = true};
    if (!parse_options(&options, &files, (Strings){words.items, words.count}))
        abort();
    files_add(&files, "t", source);
    files_add(&files, "i", text_of("inner: db 1,2\n nop\n"));
    Run run = {.options = &options, .files = &files};
    run_mode(&run);
    FOR_EACH (const Output, output, run.outputs) {
        Spool spool = {0};
        spool_output(&spool, output);
        buffer_free(&spool.pending);
    }
    run_free(&run);
    files_free(&files);
    options_free(&options);
    free(words.items);
    arena_free(&arena);
}
