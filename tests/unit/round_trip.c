// Seeded properties: bytes survive disassembly, and instructions survive translation.
#include <stdio.h>

#include "facts.h"

// Prefixes are made common, or the long instructions would hardly ever come up.
static Buffer random_image(uint64_t seed, size_t size) {
    Buffer image = {0};
    while (image.length < size) {
        uint32_t random = next_random(&seed);
        buffer_char(
            &image,
            (char)(random % 4
                       ? random >> 8
                       : (uint8_t) "\xCB\xDD\xED\xFD\x40\x5B\xED\xCB\x49\x52"[(random >> 8) % 10]));
    }
    return image;
}

START_TEST(random_bytes_survive_disassembly) {
    Cpu cpu = (Cpu)(_i / SYNTAX_COUNT);
    const char *const placings[] = {
        "--origin 0", "--origin 0xC000", "--entry 0 --entry 77 --entry 0x2000",
        cpus[cpu].address_limit > PAGE_SIZE ? "--origin 0x12E000" : "--origin 0x100"};
    for (size_t round = 0; round < COUNT_OF(placings); round++) {
        Buffer image = random_image((uint64_t)_i * 10 + round, 0x4000);
        char arguments[100];
        snprintf(arguments, sizeof arguments, "--disassemble -f bin -m %s -s %s %s", cpus[cpu].name,
                 syntax_name((Syntax)(_i % SYNTAX_COUNT)), placings[round]);
        Ran source = run_on(arguments, buffer_text(&image));
        Ran again = run_on("-w", buffer_text(&source.output));
        ck_assert_msg(again.is_good, "%s: %.300s", arguments, buffer_terminated(&again.messages));
        assert_same_bytes(buffer_text(&again.output), buffer_text(&image), arguments);
        ran_free(&source);
        ran_free(&again);
        buffer_free(&image);
    }
}
END_TEST

// The translation must be the data book's own spelling, letter for letter.
START_TEST(every_instruction_survives_translation) {
    static const Cpu widest[] = {CPU_8085, CPU_Z80,  CPU_R800, CPU_KC160,
                                 CPU_Z180, CPU_Z80N, CPU_EZ80, CPU_EZ80_ADL};
    Cpu cpu = widest[_i / (SYNTAX_COUNT * SYNTAX_COUNT)];
    Syntax from = (Syntax)(_i / SYNTAX_COUNT % SYNTAX_COUNT), to = (Syntax)(_i % SYNTAX_COUNT);
    Facts facts = read_facts();
    Buffer source = {0}, expected = {0}, bytes = {0};
    write_all_instances(&facts, cpu, from, &source, &bytes);
    write_all_instances(&facts, cpu, to, &expected, &bytes);
    char arguments[60];
    snprintf(arguments, sizeof arguments, "-m %s --translate %s", cpus[cpu].name, syntax_name(to));
    Ran ran = run_on(arguments, buffer_text(&source));
    ck_assert_msg(!ran.messages.length, "%.300s", buffer_terminated(&ran.messages));
    assert_same_bytes(buffer_text(&ran.output), buffer_text(&expected), arguments);
    ran_free(&ran);
    buffer_free(&source);
    buffer_free(&expected);
    buffer_free(&bytes);
    facts_free(&facts);
}
END_TEST

TCase *round_trip_tests(void) {
    TCase *group = tcase_create("round trips");
    tcase_add_loop_test(group, random_bytes_survive_disassembly, 0, CPU_COUNT * SYNTAX_COUNT);
    tcase_add_loop_test(group, every_instruction_survives_translation, 0,
                        8 * SYNTAX_COUNT * SYNTAX_COUNT);
    return group;
}
