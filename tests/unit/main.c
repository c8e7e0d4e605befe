// The Check runner. CK_RUN_CASE=facts, say, runs one group.
#include "cases.h"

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

static TCase *case_tests(void) {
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

int main(void) {
    TCase *groups[] = {base_tests(), source_tests(),     plain_tests(), fact_tests(),
                       case_tests(), round_trip_tests(), delay_tests(), value_tests()};
    Suite *suite = suite_create("trias");
    for (size_t i = 0; i < COUNT_OF(groups); i++) {
        tcase_set_timeout(groups[i], 120);
        suite_add_tcase(suite, groups[i]);
    }
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed != 0;
}
