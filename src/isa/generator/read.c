// Takes table.txt apart into rows, twins, fields, prefixes, signals, aliases and definitions.
#include <stdio.h>

#include "isa/generator/model.h"

void require(bool condition, const char *problem, Text text) {
    if (condition)
        return;
    fprintf(stderr, "table.txt: %s: '%.*s'\n", problem, SHOWN(text));
    exit(1);
}

Text take_word(Text *rest) {
    *rest = text_trim(*rest);
    return text_split(rest, ' ');
}

Register known_register(Text name) {
    Register reg = register_named(name);
    require(reg != REG_NONE, "no such register", name);
    return reg;
}

uint8_t hex_byte(Text text) {
    require(text.length == 2 && digit_value(text.start[0]) < 16 && digit_value(text.start[1]) < 16,
            "not a byte", text);
    return (uint8_t)(digit_value(text.start[0]) * 16 + digit_value(text.start[1]));
}

Text take_mnemonic(Text *spelling) {
    Text first = take_word(spelling);
    return text_is(first, "short") ? text_between(first.start, text_end(take_word(spelling)))
                                   : first;
}

Shape read_operand(Text operand, Text *value) {
    bool is_memory = is_one_of(operand.start[0], "([");
    Text rest = is_memory ? (Text){operand.start + 1, operand.length - 2} : operand;
    if (is_upper(rest.start[0]) || is_digit(rest.start[0])) {
        *value = rest;
        return (Shape){is_memory ? MODE_AT_VALUE : MODE_VALUE, REG_NONE};
    }
    rest = text_from(rest, rest.start[0] == '.');
    Mode mode = is_memory ? MODE_AT_REGISTER : MODE_REGISTER;
    if (text_contains(rest, '+') || text_contains(rest, '-')) {
        rest.length -= 2;
        *value = (Text){text_end(rest) + 1, 1};
        mode = text_is(*value, "D")   ? (is_memory ? MODE_AT_INDEX : MODE_INDEX)
               : text_is(*value, "+") ? MODE_AT_RISING
                                      : MODE_AT_FALLING;
    }
    return (Shape){(uint8_t)mode, (uint8_t)known_register(rest)};
}

static Cycles read_cycles(Text text) {
    require(text.length > 0, "a CPU has no figure", text);
    if (is_one_of(text.start[0], "-?"))
        return (Cycles){.certainty = text.start[0] == '-' ? FIGURE_ABSENT : FIGURE_UNKNOWN};
    bool is_estimate = text.start[0] == '~';
    char *end;
    uint8_t taken = (uint8_t)strtoul(text.start + is_estimate, &end, 10);
    bool is_pair = *end == '/';
    uint8_t not_taken = is_pair ? (uint8_t)strtoul(end + 1, &end, 10) : taken;
    require(end == text_end(text), "not a cycle count", text);
    return (Cycles){is_estimate ? FIGURE_ESTIMATE : FIGURE_EXACT, taken, not_taken, is_pair};
}

static Text take_column(Text *line) {
    Text column = text_trim(text_split(line, '|'));
    return text_is(column, "-") ? text_of("") : column;
}

static Cpu known_cpu(Text name) {
    require(cpu_named(name) != CPU_NONE, "no such CPU", name);
    return cpu_named(name);
}

static uint16_t read_cpus(Text names) {
    uint32_t set = 0;
    while (names.length)
        set |= BIT(known_cpu(take_word(&names)));
    return (uint16_t)set;
}

// The CPUs that a chapter's heading names.
static Text read_heading(Text line) {
    for (size_t i = 0; i < 1 + SYNTAX_COUNT; i++)
        take_column(&line);
    return take_column(&line);
}

static void read_derivation(Model *model, Text line) {
    Derivation rule = {known_cpu(take_word(&line)), .grid = 1};
    while (line.length) {
        Text name = take_word(&line);
        require(text_is_among(name, "fetch grid"), "no such rule", name);
        *(text_is(name, "grid") ? &rule.grid : &rule.fetch_waits) =
            digit_value(take_word(&line).start[0]);
    }
    PUSH(model->derivations, rule);
}

static void read_row(Model *model, Row row, Text cpu_names, Text line) {
    row.pattern = take_column(&line);
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++)
        row.spellings[syntax] = take_column(&line);
    Text figures = text_trim(text_split(&line, '|'));
    while (cpu_names.length)
        row.cycles[cpus[known_cpu(take_word(&cpu_names))].column] =
            read_cycles(take_word(&figures));
    require(!figures.length, "too many figures", row.pattern);
    row.flags = take_column(&line);
    row.bus = take_column(&line);
    row.notes = take_column(&line);
    row.meaning = text_trim(line);
    PUSH(model->rows, row);
}

static void read_twin(Model *model, Text line) {
    TwinRow twin = {.pattern = take_column(&line)};
    twin.original = take_column(&line);
    twin.cpus = read_cpus(line);
    PUSH(model->twin_rows, twin);
}

static void read_field(Model *model, Text line) {
    Text letter = take_word(&line);
    require(letter.length == 1 && is_letter(letter.start[0]), "not a field letter", letter);
    FieldRow *field = &model->fields[to_lower(letter.start[0]) - 'a'];
    field->line = text_trim(line);
    while (line.length) {
        require(field->count < COUNT_OF(field->members), "too many members", field->line);
        field->members[field->count++] = take_word(&line);
    }
}

static void read_prefix(Model *model, Text line, bool is_page) {
    require(is_page == (model->prefixes.count < PAGE_COUNT), "a prefix is out of place", line);
    Prefix prefix = {.byte = hex_byte(take_word(&line))};
    if (is_page)
        prefix.reg = (uint8_t)known_register(take_word(&line));
    Text name = take_word(&line);
    require(name.length < sizeof prefix.name, "too long a name", name);
    memcpy(prefix.name, name.start, name.length);
    if (!is_page)
        prefix.byte_cycles = read_cycles(take_word(&line)).taken;
    PUSH(model->prefixes, prefix);
}

// It belongs to the row above it.
static void read_mixed_form(Model *model, Text line) {
    MixedForm mixed = {.form = (uint16_t)(model->rows.count - 1)};
    for (size_t i = 0; i < 4; i++)
        mixed.cycles[i / 2][i % 2] = read_cycles(take_word(&line));
    PUSH(model->mixed_forms, mixed);
}

static void read_signal(Model *model, Text line) {
    Signal signal = {0};
    Text name = take_word(&line);
    require(name.length < sizeof signal.name, "too long a name", name);
    memcpy(signal.name, name.start, name.length);
    for (size_t i = 0; i < sizeof signal.bytes; i++)
        signal.bytes[i] = hex_byte(take_word(&line));
    signal.operand_count = (uint8_t)digit_value(take_word(&line).start[0]);
    PUSH(model->signals, signal);
}

static void read_alias(Model *model, Text line) {
    Alias alias = {.syntax = syntax_named(take_word(&line))};
    require(alias.syntax != SYNTAX_AUTO, "no such syntax", line);
    alias.loose = text_trim(text_split(&line, '='));
    alias.proper = take_column(&line);
    alias.cpus = line.length ? read_cpus(line) : ALL_CPUS;
    PUSH(model->aliases, alias);
}

static void read_definition(Model *model, Text line, bool is_setter) {
    Text head = text_trim(text_split(&line, ':'));
    Definition definition = {.body = line, .is_setter = is_setter};
    bool has_parameters = text_contains(head, '(');
    definition.name = text_split(&head, has_parameters ? '(' : ' ');
    if (has_parameters)
        definition.parameters = text_split(&head, ')');
    if (!text_is(take_word(&head), "on"))
        definition.chips = BIT(CHIP_COUNT) - 1;
    while (head.length)
        definition.chips |= BIT(cpus[known_cpu(take_word(&head))].chip);
    PUSH(model->definitions, definition);
}

// A pair is short for two definitions.
static void read_pair(Model *model, Text line) {
    Text pair = take_word(&line), high = take_word(&line), low = take_word(&line),
         upper = take_word(&line);
    Buffer text = {0};
    buffer_printf(&text, "%.*s: v = join(%.*s, %.*s)", SHOWN(pair), SHOWN(high), SHOWN(low));
    if (upper.length)
        buffer_printf(&text, "; widened(%.*s, v)", SHOWN(upper));
    read_definition(model, arena_text(&model->arena, buffer_text(&text)), false);
    text.length = 0;
    buffer_printf(&text, "%.*s(v): v = v & largest; w = v & 65535; %.*s = w >> 8; %.*s = w",
                  SHOWN(pair), SHOWN(high), SHOWN(low));
    if (upper.length)
        buffer_printf(&text, "; %.*s = upper_byte(v)", SHOWN(upper));
    read_definition(model, arena_text(&model->arena, buffer_text(&text)), true);
    buffer_free(&text);
}

void read_table(Model *model, Text text) {
    Row headings = {0};
    Text cpu_names = {0};
    while (text.length) {
        Text line = text_split(&text, '\n'), rest = line, first = take_word(&rest);
        if (!first.length || text_is(first, ";"))
            continue;
        if (text_is(first, "#"))
            headings.chapter = rest;
        else if (text_is(first, ":"))
            headings.summary = rest;
        else if (text_is(first, "bytes"))
            cpu_names = read_heading(line);
        else if (text_is(first, "derive"))
            read_derivation(model, rest);
        else if (text_is(first, "field"))
            read_field(model, rest);
        else if (text_is(first, "page") || text_is(first, "suffix"))
            read_prefix(model, rest, text_is(first, "page"));
        else if (text_is(first, "suffixed"))
            read_mixed_form(model, rest);
        else if (text_is(first, "let") || text_is(first, "set"))
            read_definition(model, rest, text_is(first, "set"));
        else if (text_is(first, "pair"))
            read_pair(model, rest);
        else if (text_is(first, "twin"))
            read_twin(model, rest);
        else if (text_is(first, "signal"))
            read_signal(model, rest);
        else if (text_is(first, "also"))
            read_alias(model, rest);
        else
            read_row(model, headings, cpu_names, line);
    }
}
