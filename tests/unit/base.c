// Arenas, buffers, the hash table, suggestions and the sparse image.
#include <fnmatch.h>

#include "base/arena.h"
#include "base/hash.h"
#include "program/image.h"
#include "support.h"

static int compare_first(const void *a, const void *b) {
    return ORDER(**(const char *const *)a, **(const char *const *)b);
}

START_TEST(sorting_keeps_equal_items_in_order) {
    const char *items[] = {"c1", "a1", "b1", "a2", "c2", "b2", "a3"};
    sort(items, COUNT_OF(items), sizeof *items, compare_first);
    Buffer all = {0};
    for (size_t i = 0; i < COUNT_OF(items); i++)
        buffer_string(&all, items[i]);
    ck_assert_str_eq(buffer_terminated(&all), "a1a2a3b1b2c1c2");
    buffer_free(&all);
}
END_TEST

START_TEST(arena_memory_is_zeroed_and_apart) {
    Arena arena = {0};
    for (size_t size = 0; size < 3000000; size = size * 3 + 1) {
        char *memory = arena_allocate(&arena, size + 1);
        ck_assert_uint_eq((uintptr_t)memory % 8, 0);
        ck_assert(!memory[0] && !memory[size]);
        memset(memory, 0xFF, size + 1);
    }
    arena_free(&arena);
}
END_TEST

START_TEST(numbers_are_written_in_full) {
    Buffer text = {0};
    buffer_decimal(&text, INT64_MIN);
    buffer_printf(&text, " %30s ", "x");
    buffer_hex_literal(&text, 0xABC, 2);
    buffer_char(&text, ' ');
    buffer_hex_literal(&text, 0xAB, 4);
    ck_assert_str_eq(buffer_terminated(&text),
                     "-9223372036854775808                              x 0ABCh 00ABh");
    buffer_free(&text);
}
END_TEST

START_TEST(entries_with_one_hash_are_all_found) {
    enum { COUNT = 3000, HASHES = 1000 };
    HashTable table = {0};
    int entries[COUNT];
    for (int i = 0; i < COUNT; i++)
        hash_insert(&table, &entries[i], hash_mix(0, (uint64_t)(i % HASHES)));
    HashSearch search = hash_search(&table, hash_mix(0, 7));
    size_t found = 0;
    for (const int *entry; (entry = hash_next(&search)); found++)
        ck_assert_int_eq((entry - entries) % HASHES, 7);
    ck_assert_uint_eq(found, COUNT / HASHES);
    hash_free(&table);
}
END_TEST

START_TEST(texts_that_differ_in_one_place_are_unequal) {
    char a[] = "abcdefghijkl", b[] = "abcdefghijkl";
    for (size_t length = 1; length < sizeof a; length++)
        for (size_t place = 0; place < length; place++) {
            b[place] = to_upper(a[place]);
            ck_assert(!text_equal((Text){a, length}, (Text){b, length}));
            ck_assert_uint_eq(hash_text((Text){a, length}), hash_text((Text){b, length}));
            b[place] = a[place];
        }
}
END_TEST

START_TEST(a_swap_is_the_likeliest_slip) {
    Suggestion suggestion = {.wanted = text_of("rte")};
    suggestion_offer(&suggestion, text_of("call"));
    ck_assert_uint_eq(suggestion.best.length, 0);
    suggestion_offer(&suggestion, text_of("rpe"));
    suggestion_offer(&suggestion, text_of("ret"));
    ck_assert(text_is(suggestion.best, "ret"));
}
END_TEST

// The model is a plain array.
START_TEST(the_image_knows_every_overlap) {
    enum { SPACE = 600 };
    uint64_t seed = (uint64_t)_i;
    char model[SPACE + 8] = {0};
    Image image = {0};
    for (char mark = 1; mark < 100; mark++) {
        uint32_t position = next_random(&seed) % SPACE, size = 1 + next_random(&seed) % 8;
        bool overlaps, expected = false;
        for (size_t i = position; i < position + size; i++)
            expected |= model[i] != 0;
        memset(model + position, mark, size);
        memset(image_add(&image, position, plain_location(position), size, &overlaps), mark, size);
        ck_assert(overlaps == expected);
    }
    image_finish(&image);
    for (uint32_t i = 0; i < sizeof model; i++) {
        size_t at = image_range_at(&image, i);
        bool is_first = at < image.ranges.count && image.ranges.items[at].start == i;
        ck_assert(is_first == (model[i] && (!i || !model[i - 1])));
    }
    Buffer flat = {0};
    image_flatten(&image, (Range){0, sizeof model}, 0, &flat);
    assert_same_bytes(buffer_text(&flat), (Text){model, sizeof model}, "the image");
    for (uint32_t i = 0; i < sizeof model; i++)
        ck_assert(image_has(&image, i) == (model[i] != 0));
    buffer_free(&flat);
    image_free(&image);
}
END_TEST

// Every text of up to five of these characters, against the C library.
START_TEST(patterns_match_as_in_a_shell) {
    static const char letters[] = "abB-[]?(";
    static const char *const patterns[] = {
        "",       "*",     "a",    "a*",           "*ab",   "*a*b*",     "?b**",
        "*[a-z]", "[!(]*", "*[?]", "*[[]a[b(-]]*", "[]a]?", "[!]a-b]*(",
    };
    for (uint32_t number = 0; number <= 8 * (1 + 8 * (1 + 8 * (1 + 8 * 9))); number++) {
        char text[6] = {0};
        for (uint32_t i = 0, rest = number; rest; rest = (rest - 1) / 8)
            text[i++] = letters[(rest - 1) % 8];
        for (size_t i = 0; i < COUNT_OF(patterns); i++)
            if (text_matches(text_of(text), patterns[i]) != !fnmatch(patterns[i], text, 0))
                ck_abort_msg("'%s' against '%s'", text, patterns[i]);
    }
}
END_TEST

TCase *base_tests(void) {
    TCase *group = tcase_create("base");
    tcase_add_test(group, sorting_keeps_equal_items_in_order);
    tcase_add_test(group, arena_memory_is_zeroed_and_apart);
    tcase_add_test(group, numbers_are_written_in_full);
    tcase_add_test(group, entries_with_one_hash_are_all_found);
    tcase_add_test(group, texts_that_differ_in_one_place_are_unequal);
    tcase_add_test(group, patterns_match_as_in_a_shell);
    tcase_add_test(group, a_swap_is_the_likeliest_slip);
    tcase_add_loop_test(group, the_image_knows_every_overlap, 0, 5);
    return group;
}
