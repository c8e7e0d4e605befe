#include "facts.h"

Facts read_facts(void) {
    Facts facts = {.file = read_whole_file("tests/instructions.tsv")};
    Text rest = buffer_text(&facts.file);
    for (text_split(&rest, '\n'); rest.length;) {
        Text line = text_split(&rest, '\n');
        Fact fact = {.bytes = text_split(&line, '\t')};
        for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++)
            fact.spellings[syntax] = text_split(&line, '\t');
        fact.cpus = text_split(&line, '\t');
        for (size_t column = 0; column < CYCLE_COLUMNS; column++)
            fact.cycles[column] = text_split(&line, '\t');
        fact.bus = text_split(&line, '\t');
        fact.flags = text_trim(line);
        PUSH(facts.rows, fact);
    }
    ck_assert_uint_eq(facts.rows.count, 2676);
    return facts;
}

void facts_free(Facts *facts) {
    buffer_free(&facts->file);
    free(facts->rows.items);
}

bool fact_is_on(const Fact *fact, Cpu cpu) {
    Cpu core = cpu == CPU_MSX || cpu == CPU_CPC ? CPU_Z80
               : cpu == CPU_TURBOR              ? CPU_R800
               : cpu == CPU_ZBK                 ? CPU_KL5C8012
                                                : cpu;
    for (Text rest = fact->cpus; rest.length;)
        if (text_is(text_split(&rest, ','), cpus[core].name))
            return true;
    return false;
}

// The value of the placeholder N, NN, NNN, D or E.
static int32_t value_for(char letter, size_t length, uint64_t seed) {
    seed = seed * 256 + (uint8_t)letter;
    uint32_t random = next_random(&seed) >> 4;
    return letter == 'N' ? (int32_t)(random % (1U << (8 * length))) : (int32_t)(random % 256) - 128;
}

static void write_line(Text spelling, uint64_t seed, Buffer *source) {
    buffer_char(source, '\t');
    for (size_t i = 0, length; i < spelling.length; i += length) {
        const char *at = spelling.start + i;
        length = *at == 'N' ? strspn(at, "N") : 1 + (size_t)(at[0] == '+' && at[1] == 'D');
        if (*at == 'N')
            buffer_decimal(source, value_for('N', length, seed));
        else if (*at == 'E')
            buffer_printf(source, "$%+d", value_for('E', 1, seed) + 2);
        else if (length == 2)
            buffer_printf(source, "%+d", value_for('D', 1, seed));
        else
            buffer_char(source, *at);
    }
    buffer_char(source, '\n');
}

void write_instance(const Fact *fact, Cpu cpu, Syntax syntax, uint64_t seed, Buffer *source,
                    Buffer *bytes) {
    if (text_is(fact->spellings[syntax], "-"))
        syntax = text_is(fact->spellings[SYNTAX_ZILOG], "-") ? SYNTAX_INTEL : SYNTAX_ZILOG;
    write_line(fact->spellings[syntax], seed, source);
    for (Text rest = fact->bytes; rest.length;) {
        Text word = text_split(&rest, ' ');
        if (text_is_among(word, "NNhi NNlo"))
            buffer_char(bytes, (char)(value_for('N', 2, seed) >> (text_is(word, "NNhi") ? 8 : 0)));
        else if (word.length == 2 && word.start[0] != 'N')
            buffer_char(bytes,
                        (char)(digit_value(word.start[0]) * 16 + digit_value(word.start[1])));
        else
            for (size_t i = 0; i < word.length; i++)
                buffer_char(bytes, (char)(value_for(word.start[0], word.length, seed) >> (8 * i)));
        if (cpu == CPU_EZ80_ADL && text_is(word, "NN"))
            buffer_char(bytes, 0);
    }
}

void write_all_instances(const Facts *facts, Cpu cpu, Syntax syntax, Buffer *source,
                         Buffer *bytes) {
    buffer_string(source, "\torg 4096\n");
    for (size_t i = 0; i < facts->rows.count; i++)
        if (fact_is_on(&facts->rows.items[i], cpu))
            write_instance(&facts->rows.items[i], cpu, syntax, i, source, bytes);
}
