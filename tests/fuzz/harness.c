#include "harness.h"

#include "cli/modes.h"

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
