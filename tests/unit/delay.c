// On every CPU, path timing must agree that a delay is exact. The peer tests run them on an
// emulator.
#include <inttypes.h>

#include "isa/cpu.h"
#include "support.h"

START_TEST(delays_are_exact_and_small) {
    static const char *const freed[] = {"", ",f", ",b", ",de,af", ",hl,f", ",a"};
    uint64_t seed = (uint64_t)_i;
    Buffer source = {0};
    buffer_printf(&source, " cpu %s\n", cpus[_i].name);
    if (_i == CPU_Z180)
        buffer_string(&source, " waits 1,1\n");
    // The proofs are slow, and the later CPUs use the same instructions as the Z80.
    int step = BIT(_i) & (EXTENDED_CPUS | BIT(CPU_CPC)) ? 7 : 1;
    for (int i = 0; i < 400; i += step) {
        int64_t cycles = 60 + (i < 100 ? i : next_random(&seed) % (i < 380 ? 99941 : INT32_MAX));
        cycles -= _i == CPU_CPC ? cycles % 4 : 0;
        buffer_printf(&source, "1: delay %" PRId64 "%s\n assert cycles(1_b,$) == %" PRId64 "\n",
                      cycles, freed[next_random(&seed) % COUNT_OF(freed)], cycles);
        if (cycles <= 100000)
            buffer_string(&source, " assert $-1_b <= 32\n");
    }
    Ran ran = run_on("-Wno-estimate", buffer_text(&source));
    ck_assert_msg(ran.is_good && !ran.messages.length, "%.400s", buffer_terminated(&ran.messages));
    ran_free(&ran);
    buffer_free(&source);
}
END_TEST

TCase *delay_tests(void) {
    TCase *group = tcase_create("delays");
    tcase_add_loop_test(group, delays_are_exact_and_small, 0, CPU_COUNT);
    return group;
}
