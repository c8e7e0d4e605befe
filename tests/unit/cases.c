// Runs the source cases in tests/cases/*.cases. A case is:
//
//   === name | options
//   the source of t.asm, in which <XX> is that byte and a line "@@ name" starts another file
//   --> the image in hex, or "error", or "text" and then the output's lines and a line "-->"
//   exactly what is printed and written to standard error
#include "cases.h"

#include "base/system.h"

static bool starts_with(Text text, const char *prefix) {
    return text.length >= strlen(prefix) && memcmp(text.start, prefix, strlen(prefix)) == 0;
}

// Takes the lines before the next that starts with `prefix`.
static Text take_until(Text *rest, const char *prefix) {
    const char *start = rest->start;
    while (rest->length && !starts_with(*rest, prefix))
        text_split(rest, '\n');
    return text_between(start, rest->start);
}

static Text take_marked_line(Text *rest) {
    Text line = text_split(rest, '\n');
    return text_trim(text_from(line, MIN(line.length, 3)));
}

bool take_case(Text *rest, Case *next) {
    take_until(rest, "=== ");
    if (!rest->length)
        return false;
    *next = (Case){.heading = take_marked_line(rest)};
    next->source = take_until(rest, "-->");
    next->result = take_marked_line(rest);
    if (text_is(next->result, "text")) {
        next->text = take_until(rest, "-->");
        take_marked_line(rest);
    }
    next->messages = take_until(rest, "=== ");
    return true;
}

static int compare_names(const void *a, const void *b) {
    return text_compare_folded(*(const Text *)a, *(const Text *)b);
}

// Leaves out the description that each file begins with.
Buffer read_all_cases(void) {
    Buffer all = {0}, folder = {0}, path = {0};
    VECTOR(Text) names = {0};
    system_list_folder("tests/cases", &folder);
    for (Text rest = buffer_text(&folder); rest.length;) {
        Text name = text_split(&rest, '\0');
        if (text_matches(name, "[!.]*.cases"))
            PUSH(names, name);
    }
    if (!names.count)
        abort();
    SORT(names, compare_names);
    FOR_EACH (const Text, name, names) {
        path.length = 0;
        buffer_printf(&path, "tests/cases/%s", name->start);
        Buffer file = read_whole_file(buffer_terminated(&path));
        Text cases = buffer_text(&file);
        take_until(&cases, "=== ");
        buffer_append(&all, cases);
        buffer_free(&file);
    }
    free(names.items);
    buffer_free(&folder);
    buffer_free(&path);
    return all;
}

static void append_expected_output(Buffer *out, const Case *test) {
    if (text_is(test->result, "text"))
        append_unescaped(out, test->text);
    else
        for (Text rest = test->result; rest.length;)
            buffer_char(out, (char)strtoul(text_split(&rest, ' ').start, NULL, 16));
}

void run_case(const Case *test) {
    Buffer name = {0}, options = {0}, expected = {0};
    Text heading = test->heading;
    buffer_append(&name, text_split(&heading, '|'));
    buffer_append(&options, heading);
    Ran ran = run_on_files(buffer_terminated(&options), test->source);
    assert_same_bytes(buffer_text(&ran.messages), test->messages, buffer_terminated(&name));
    ck_assert_msg(ran.is_good != text_is(test->result, "error"), "%s: wrong status", name.data);
    if (ran.is_good) {
        append_expected_output(&expected, test);
        assert_same_bytes(buffer_text(&ran.output), buffer_text(&expected), name.data);
    }
    ran_free(&ran);
    buffer_free(&name);
    buffer_free(&options);
    buffer_free(&expected);
}
