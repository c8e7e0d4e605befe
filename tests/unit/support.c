#include "support.h"

#include <stdio.h>

#include "cli/modes.h"
#include "source/render.h"

static void append_output(Buffer *out, const Output *output) {
    Spool spool = {0};
    spool_output(&spool, output);
    buffer_append(out, buffer_text(&spool.pending));
    buffer_free(&spool.pending);
}

static Ran run_in(const char *arguments, FileSet *files) {
    Arena arena = {0};
    VECTOR(const char *) words = {0};
    for (Text rest = text_of(arguments); rest.length;) {
        Buffer word = {0};
        append_unescaped(&word, text_split(&rest, ' '));
        if (word.length)
            PUSH(words, arena_text(&arena, buffer_text(&word)).start);
        buffer_free(&word);
    }
    if (!strstr(arguments, "--explain"))
        PUSH(words, "t.asm");
    Options options;
    ck_assert_msg(parse_options(&options, files, (Strings){words.items, words.count}), "%s",
                  buffer_terminated(&options.complaint));
    Run run = {.options = &options, .files = files};
    Ran ran = {.is_good = run_mode(&run)};
    FOR_EACH (const Output, output, run.outputs)
        append_output(&ran.output, output);
    buffer_append(&ran.messages, buffer_text(&run.printed));
    buffer_append(&ran.messages, buffer_text(&run.messages));
    render_diagnostics(&ran.messages, &run.diagnostics, false);
    run_free(&run);
    options_free(&options);
    files_free(files);
    free(words.items);
    arena_free(&arena);
    return ran;
}

Ran run_on(const char *arguments, Text contents) {
    FileSet files = {.is_sealed = true};
    files_add(&files, "t.asm", contents);
    return run_in(arguments, &files);
}

Ran run_on_files(const char *arguments, Text text) {
    FileSet files = {.is_sealed = true};
    Buffer name = {0}, contents = {0};
    buffer_string(&name, "t.asm");
    while (text.length) {
        Text line = text_split(&text, '\n');
        if (line.length > 3 && memcmp(line.start, "@@ ", 3) == 0) {
            files_add(&files, buffer_terminated(&name), buffer_text(&contents));
            name.length = contents.length = 0;
            buffer_append(&name, text_from(line, 3));
        } else {
            append_unescaped(&contents, line);
            buffer_char(&contents, '\n');
        }
    }
    files_add(&files, buffer_terminated(&name), buffer_text(&contents));
    buffer_free(&name);
    buffer_free(&contents);
    return run_in(arguments, &files);
}

void ran_free(Ran *ran) {
    buffer_free(&ran->output);
    buffer_free(&ran->messages);
}

Buffer read_whole_file(const char *path) {
    FileSet files = {0};
    const File *file = files_read(&files, path);
    if (!file) { // this also runs outside a test, where Check cannot report
        perror(path);
        exit(1);
    }
    Buffer contents = {0};
    buffer_append(&contents, buffer_text(&file->bytes));
    files_free(&files);
    return contents;
}

void append_unescaped(Buffer *out, Text text) {
    for (size_t i = 0; i < text.length; i++) {
        const char *at = text.start + i;
        bool is_escape = i + 3 < text.length && at[0] == '<' && at[3] == '>' &&
                         is_one_of(at[1], "0123456789ABCDEF") &&
                         is_one_of(at[2], "0123456789ABCDEF");
        buffer_char(
            out, (char)(is_escape ? digit_value(at[1]) * 16 + digit_value(at[2]) : (uint8_t)*at));
        i += is_escape ? 3 : 0;
    }
}

void assert_same_bytes(Text actual, Text expected, const char *context) {
    size_t same = 0;
    while (same < actual.length && same < expected.length &&
           actual.start[same] == expected.start[same])
        same++;
    Buffer got = {0}, wanted = {0};
    render_safely(&got, (Text){actual.start + same, MIN(actual.length - same, 70)});
    render_safely(&wanted, (Text){expected.start + same, MIN(expected.length - same, 70)});
    ck_assert_msg(text_equal(actual, expected), "%s: from byte %zu, got '%s', wanted '%s'", context,
                  same, buffer_terminated(&got), buffer_terminated(&wanted));
    buffer_free(&got);
    buffer_free(&wanted);
}

uint32_t next_random(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 33);
}
