// The Check runner. CK_RUN_CASE=facts, say, runs one group.
#include "support.h"

int main(void) {
    TCase *groups[] = {base_tests(),       source_tests(), fact_tests(), case_tests(),
                       round_trip_tests(), delay_tests(),  value_tests()};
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
