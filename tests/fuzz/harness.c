#include "harness.h"

#include "cli/modes.h"

// With the default quarantine of 256 MiB, every allocation gets cold or new pages. This one still
// holds all that an ordinary input frees. Set ASAN_OPTIONS=malloc_context_size=30 to study a find.
const char *__asan_default_options(void) { // NOLINT(bugprone-reserved-identifier)
    return "quarantine_size_mb=4:malloc_context_size=0:allocator_release_to_os_interval_ms=-1";
}

Text choose(const char *words, uint32_t *choice) {
    uint32_t count = 1;
    for (const char *c = words; *c; c++)
        count += *c == ' ';
    Text rest = text_of(words), word = text_split(&rest, ' ');
    for (uint32_t skipped = *choice % count; skipped; skipped--)
        word = text_split(&rest, ' ');
    *choice /= count;
    return word;
}

uint32_t take_choices(Text *input) {
    uint32_t choice = 0;
    for (size_t i = 0; i < CHOICE_BYTES && input->length; i++, *input = text_from(*input, 1))
        choice |= (uint32_t)(uint8_t)input->start[0] << (8 * i);
    return choice;
}

void run_trias(Text arguments, Text source) {
    Arena arena = {0};
    VECTOR(char *) words = {0};
    while (arguments.length)
        PUSH(words, (char *)arena_text(&arena, text_split(&arguments, ' ')).start);
    Options options;
    if (!parse_options(&options, (int)words.count, words.items))
        abort();
    FileSet files = {.is_sealed = true};
    files_add(&files, "t", source);
    files_add(&files, "i", text_of("inner: db 1,2\n nop\n"));
    Run run = {.options = &options, .files = &files};
    run_mode(&run);
    run_free(&run);
    files_free(&files);
    options_free(&options);
    free(words.items);
    arena_free(&arena);
}
