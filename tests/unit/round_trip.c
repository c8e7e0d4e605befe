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
        "--origin 0", "--origin 0xC000", "--entry 0 --entry 77 --entry 0x1000",
        cpus[cpu].address_limit > PAGE_SIZE ? "--origin 0x12E000" : "--origin 0x100"};
    for (size_t round = 0; round < COUNT_OF(placings); round++) {
        Buffer image = random_image((uint64_t)_i * 10 + round, 0x2000);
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

// Three pieces with gaps between, of jump tables, their users, padding and random bytes.
static Buffer random_program(uint64_t seed, uint32_t origin) {
    static const char *const parts[] = {
        " ld hl,@\n add hl,de\n ld e,(hl)\n inc hl\n ld d,(hl)\n push de\n ret z",
        " ld hl,$+9\n add hl,de\n ld a,(hl)\n inc hl\n ld h,(hl)\n ld l,a\n jp (hl)\n dw @,@,@",
        " ld a,(@)\n ld bc,@\n call @\n ld (@),hl",
        " jp @\n jp @\n jp @",
        " ds 40,@ & 255",
        " db \"some text\",0,@ & 255,@ & 255,@ & 255"};
    Buffer source = {0};
    for (uint32_t piece = 0; piece < 3; piece++) {
        buffer_printf(&source, " org %u\n", origin + 0x200 * piece);
        for (size_t i = 0; i < 12; i++) {
            for (const char *c = parts[next_random(&seed) % COUNT_OF(parts)]; *c; c++)
                if (*c == '@')
                    buffer_printf(&source, "%u", origin + next_random(&seed) % 0x500);
                else
                    buffer_char(&source, *c);
            buffer_char(&source, '\n');
        }
    }
    return source;
}

// The awkward ones come first, and so win their addresses.
static void write_random_names(Buffer *out, uint64_t seed, uint32_t origin) {
    static const char *const awkward[] = {"a",   "hl",  "m",     "psw",   "nz",    "xhl",
                                          "mb",  "ld",  "end",   "a.b",   "a_b",   "a_",
                                          "low", "not", "what?", "L0001", "L8001", "L000001"};
    for (size_t i = 0; i < COUNT_OF(awkward); i++)
        buffer_printf(out, "%s: equ %u\n", awkward[i], origin + next_random(&seed) % 0x500);
    buffer_string(out, "below: equ -1\nbeyond: equ 1 << 30\n");
    for (uint32_t i = 0; i < 200; i++)
        buffer_printf(out, "zz%u: equ %u\n", i, origin + next_random(&seed) % 0x500);
}

START_TEST(a_guided_disassembly_gives_the_same_records) {
    Cpu cpu = (Cpu)(_i / SYNTAX_COUNT);
    for (uint32_t round = 0; round < 2; round++) {
        uint32_t origin = (_i + (int)round) % 2 ? 0x8000 : 0;
        uint64_t seed = (uint64_t)_i * 2 + round;
        Buffer program = random_program(seed, origin), files = {0}, arguments = {0};
        Ran records = run_on(cpu == CPU_EZ80_ADL ? "-w -f hex -m ez80adl" : "-w -f hex",
                             buffer_text(&program));
        ck_assert_msg(records.is_good, "%.300s", buffer_terminated(&records.messages));
        buffer_printf(&files, "%s@@ names\n", buffer_terminated(&records.output));
        write_random_names(&files, seed, origin);
        buffer_printf(&arguments, "--disassemble -m %s -s %s --names names --data %u-%u",
                      cpus[cpu].name, syntax_name((Syntax)(_i % SYNTAX_COUNT)), origin + 50,
                      origin + 70);
        for (uint32_t piece = 0; round && piece < 3; piece++)
            buffer_printf(&arguments, " --entry %u", origin + 0x200 * piece);
        Ran source = run_on_files(buffer_terminated(&arguments), buffer_text(&files));
        ck_assert_msg(source.is_good, "%.300s", buffer_terminated(&source.messages));
        Ran again = run_on("-w -f hex", buffer_text(&source.output));
        ck_assert_msg(again.is_good, "%.300s", buffer_terminated(&again.messages));
        assert_same_bytes(buffer_text(&again.output), buffer_text(&records.output), arguments.data);
        ran_free(&records);
        ran_free(&source);
        ran_free(&again);
        buffer_free(&program);
        buffer_free(&files);
        buffer_free(&arguments);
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
    tcase_add_loop_test(group, a_guided_disassembly_gives_the_same_records, 0,
                        CPU_COUNT * SYNTAX_COUNT);
    tcase_add_loop_test(group, every_instruction_survives_translation, 0,
                        8 * SYNTAX_COUNT * SYNTAX_COUNT);
    return group;
}
