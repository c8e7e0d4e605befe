// Files as people save them, paths, and clocks.
#include "isa/cpu.h"
#include "source/charset.h"
#include "source/path.h"
#include "support.h"
#include "syntax/dialect.h"

#define BYTES(literal)                                                                             \
    { literal, sizeof(literal) - 1 }

static const Text saved_files[] = {
    BYTES("\xEF\xBB\xBFx:\tld a,1\n\tret\n"),
    BYTES("x:\tld a,1\r\n\tret\r\n"),
    BYTES("x:\tld a,1\r\tret\r"),
    BYTES("x:\tld a,1\r\r\n\tret"),
    BYTES("x:\tld a,1\n\tret\x1A\0\0\x1A"),
    BYTES("x:\tld a,1\n\r\tret\n\r"),
    BYTES("\0\0x\tld a,1\r\0\0\n\x7F\0\tret\r\0\0\n"),
    BYTES("x:\tld a,1 ; one\x8D\x8A\tret\r\x8A"),
    BYTES("     9\tx\tld a,1\n    10\t\n    11\t\tret\n"),
    BYTES("x:\xE2\x80\x83ld\xE2\x80\x89"
          "a,1\n\xE2\x80\x87ret"),
    BYTES(";\0\x3F\x04\x40\x04\x38\x04\x32\x04\x35\x04\x42\x04\n\0 \0l\0d\0 \0a\0,\0001\0\n\0 "
          "\0r\0e\0t\0"),
    BYTES("x:\tld a,1\n\tret\n\0\0\0\0"),
    BYTES("\f\nx:\tld a,1\n\f\tret\n"),
    BYTES("x:\tld a,1 ; \x95\x5C\n\tret ; caf\xE9\n"),
    BYTES("x:\xE3\x80\x80ld\xC2\xA0"
          "a,1\n\x81\x40ret\xA0\n"),
    BYTES("00010 x: ld a,1\n00020 ret\n"),
    BYTES("\xFF\xFE \0l\0d\0 \0a\0,\0001\0\r\0\n\0 \0r\0e\0t\0"),
    BYTES("\xFE\xFF\0 \0l\0d\0 \0a\0,\0001\0\n\0 \0r\0e\0t"),
    BYTES(" \0l\0d\0 \0a\0,\0001\0\n\0 \0r\0e\0t\0"),
};

START_TEST(however_it_is_saved_the_bytes_are_the_same) {
    Ran ran = run_on("", saved_files[_i]);
    ck_assert_str_eq(buffer_terminated(&ran.messages), "");
    assert_same_bytes(buffer_text(&ran.output), text_of("\x3E\x01\xC9"), "the image");
    ran_free(&ran);
}
END_TEST

START_TEST(utf16_strings_count_as_utf8) {
    Ran ran = run_on("", (Text)BYTES("\xFF\xFE \0d\0b\0 \0'\0\xA2\x30\x3D\xD8\x00\xDE'\0"));
    assert_same_bytes(buffer_text(&ran.output), text_of("\xE3\x82\xA2\xF0\x9F\x98\x80"),
                      "the image");
    ran_free(&ran);
}
END_TEST

START_TEST(malformed_utf8_is_refused) {
    ck_assert(is_utf8(text_of("a\xC3\xA9\xE3\x82\xA2\xF0\x9F\x98\x80")));
    static const char *const malformed[] = {"\x80", "\xC0\x80", "\xE3\x82", "\xED\xA0\x80",
                                            "\xF4\x90\x80\x80"};
    for (size_t i = 0; i < COUNT_OF(malformed); i++)
        ck_assert(!is_utf8(text_of(malformed[i])));
}
END_TEST

START_TEST(paths_come_apart) {
    ck_assert(text_is(path_stem("a.d/b.c.asm"), "b.c"));
    ck_assert(text_is(path_extension("a.d/b"), ""));
    ck_assert(text_is(path_stem(".hidden"), ".hidden"));
    ck_assert(text_is(path_folder("a/b/c"), "a/b/"));
    ck_assert(path_is_absolute(text_of("/a")) && path_is_absolute(text_of("c:\\a")));
    ck_assert(!path_is_absolute(text_of("a/b")) && !path_is_absolute(text_of("c:a")));
    Buffer path = {0};
    buffer_string(&path, "/a/./b//../..b/c/..");
    path_simplify(&path);
    ck_assert_str_eq(path.data, "/a/..b");
    buffer_free(&path);
}
END_TEST

START_TEST(clocks_are_whole_hertz) {
    ck_assert_uint_eq(parse_clock(text_of("3.579545MHz")), 3579545);
    ck_assert_uint_eq(parse_clock(text_of("32.768 khz")), 32768);
    ck_assert_uint_eq(parse_clock(text_of("4000000")), 4000000);
    static const char *const wrong[] = {"", "MHz", "3.5", "4GHz", "1.2.3MHz", "5000MHz", "-1"};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        ck_assert_uint_eq(parse_clock(text_of(wrong[i])), 0);
}
END_TEST

// So every case in the default dialect also tests what a row gets for a setting that it leaves out.
START_TEST(the_default_dialect_is_all_zeros) {
    const uint8_t *row = (const uint8_t *)&dialects[0];
    for (size_t i = offsetof(Dialect, signs); i < sizeof(Dialect); i++)
        ck_assert_uint_eq(row[i], 0);
}
END_TEST

TCase *source_tests(void) {
    TCase *group = tcase_create("source");
    tcase_add_loop_test(group, however_it_is_saved_the_bytes_are_the_same, 0,
                        COUNT_OF(saved_files));
    tcase_add_test(group, utf16_strings_count_as_utf8);
    tcase_add_test(group, malformed_utf8_is_refused);
    tcase_add_test(group, paths_come_apart);
    tcase_add_test(group, clocks_are_whole_hertz);
    tcase_add_test(group, the_default_dialect_is_all_zeros);
    return group;
}
