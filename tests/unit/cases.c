// Runs the source cases in tests/cases/*.cases. A case is:
//
//   === name | options
//   the source of t.asm, in which <XX> is that byte and a line "@@ name" starts another file
//   --> the image in hex, or "error", or "text" and then the output's lines and a line "-->"
//   exactly what is printed and written to standard error
#include <glob.h>

#include "support.h"

typedef struct {
    Text heading, source, result, text, messages;
} Case;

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

static bool take_case(Text *rest, Case *next) {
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

// Leaves out the description that each file begins with.
static Buffer read_all_cases(void) {
    Buffer all = {0};
    glob_t found;
    if (glob("tests/cases/*.cases", 0, NULL, &found) != 0)
        abort();
    for (size_t i = 0; i < found.gl_pathc; i++) {
        Buffer file = read_whole_file(found.gl_pathv[i]);
        Text cases = buffer_text(&file);
        take_until(&cases, "=== ");
        buffer_append(&all, cases);
        buffer_free(&file);
    }
    globfree(&found);
    return all;
}

static void append_expected_output(Buffer *out, const Case *test) {
    if (text_is(test->result, "text"))
        append_unescaped(out, test->text);
    else
        for (Text rest = test->result; rest.length;)
            buffer_char(out, (char)strtoul(text_split(&rest, ' ').start, NULL, 16));
}

static void run_case(const Case *test) {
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

START_TEST(source_case) {
    Buffer all = read_all_cases();
    Text rest = buffer_text(&all);
    Case test = {0};
    for (int i = 0; i <= _i; i++)
        ck_assert(take_case(&rest, &test));
    run_case(&test);
    buffer_free(&all);
}
END_TEST

TCase *case_tests(void) {
    Buffer all = read_all_cases();
    Text rest = buffer_text(&all);
    int count = 0;
    for (Case test; take_case(&rest, &test);)
        count++;
    buffer_free(&all);
    TCase *group = tcase_create("cases");
    tcase_add_loop_test(group, source_case, 0, count);
    return group;
}
