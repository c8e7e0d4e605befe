// Holds the instruction table against every row of the facts.
#include <stdio.h>

#include "facts.h"
#include "isa/spell.h"

START_TEST(every_instruction_has_its_bytes) {
    Cpu cpu = (Cpu)(_i / SYNTAX_COUNT);
    Syntax syntax = (Syntax)(_i % SYNTAX_COUNT);
    Facts facts = read_facts();
    Buffer source = {0}, bytes = {0};
    write_all_instances(&facts, cpu, syntax, &source, &bytes);
    char arguments[40];
    snprintf(arguments, sizeof arguments, "-m %s -s %s", cpus[cpu].name, syntax_name(syntax));
    Ran ran = run_on(arguments, buffer_text(&source));
    ck_assert_msg(!ran.messages.length, "%.300s", buffer_terminated(&ran.messages));
    assert_same_bytes(buffer_text(&ran.output), buffer_text(&bytes), arguments);
    ran_free(&ran);
    buffer_free(&source);
    buffer_free(&bytes);
    facts_free(&facts);
}
END_TEST

static void check_figures(const Fact *fact, Cpu cpu, Text bytes) {
    Code code = code_read((const uint8_t *)bytes.start, bytes.length, cpu);
    ck_assert_msg(code.instruction && code_size(code) == bytes.length, "%.*s", SHOWN(fact->bytes));
    const Form *form = &isa_forms[code.instruction->form];
    Buffer text = {0};
    spell_cycles(&text, code_cycles(code, cpu));
    assert_same_bytes(buffer_text(&text), fact->cycles[cpus[cpu].column], form->pattern);
    assert_same_bytes(text_of(form->flags[0] ? form->flags : "-"), fact->flags, form->pattern);
    text.length = 0;
    for (size_t i = 0; i < fact->bus.length; i++)
        if (!is_one_of(fact->bus.start[i], " -"))
            buffer_char(&text, fact->bus.start[i]);
    assert_same_bytes(text_of(code.prefix ? "" : form->bus), buffer_text(&text), form->pattern);
    buffer_free(&text);
}

// Whether the CPU has an instruction of its own with this one's spelling.
static bool is_spelt_so(const Facts *facts, const Fact *fact, Cpu cpu) {
    Text spelling = fact->spellings[SYNTAX_ZILOG];
    FOR_EACH (const Fact, other, facts->rows)
        if (text_equal(other->spellings[SYNTAX_ZILOG], spelling) && !text_is(spelling, "-") &&
            fact_is_on(other, cpu))
            return true;
    return cpu == CPU_Z80N && (text_is(spelling, "mlt de") || text_is(spelling, "tst N"));
}

static void check_refusal(const Facts *facts, const Fact *fact, Cpu cpu, Text source) {
    char arguments[40];
    // Naming a dialect spares the search for one that would accept the line.
    snprintf(arguments, sizeof arguments, "-m %s -s zilog -d pasmo", cpus[cpu].name);
    Ran ran = run_on(arguments, source);
    ck_assert_msg(!ran.is_good || is_spelt_so(facts, fact, cpu), "%s accepts %.*s", cpus[cpu].name,
                  SHOWN(fact->spellings[SYNTAX_ZILOG]));
    ran_free(&ran);
}

START_TEST(every_instruction_has_its_figures_or_is_refused) {
    Facts facts = read_facts();
    FOR_EACH (const Fact, fact, facts.rows) {
        Buffer source = {0}, bytes = {0};
        buffer_string(&source, "label:"); // so that an unknown word cannot be one
        write_instance(fact, (Cpu)_i, SYNTAX_ZILOG, 1, &source, &bytes);
        if (fact_is_on(fact, (Cpu)_i))
            check_figures(fact, (Cpu)_i, buffer_text(&bytes));
        else
            check_refusal(&facts, fact, (Cpu)_i, buffer_text(&source));
        buffer_free(&source);
        buffer_free(&bytes);
    }
    facts_free(&facts);
}
END_TEST

START_TEST(any_bytes_are_an_instruction) {
    for (uint32_t n = 0; n <= UINT16_MAX; n++) {
        uint8_t high = (uint8_t)(n >> 8), low = (uint8_t)n;
        if (!code_step((uint8_t[]){high, low, 0, 0}, 4, (Cpu)_i).code.instruction ||
            !code_step((uint8_t[]){high, 0xCB, 0, low}, 4, (Cpu)_i).code.instruction)
            ck_abort_msg("%s: %04X", cpus[_i].name, n);
    }
}
END_TEST

TCase *fact_tests(void) {
    TCase *group = tcase_create("facts");
    tcase_add_loop_test(group, every_instruction_has_its_bytes, 0, CPU_COUNT * SYNTAX_COUNT);
    tcase_add_loop_test(group, every_instruction_has_its_figures_or_is_refused, 0, CPU_COUNT);
    tcase_add_loop_test(group, any_bytes_are_an_instruction, CPU_8080, CPU_MSX + 1);
    return group;
}
