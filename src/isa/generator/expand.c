// Turns each row into its instructions, one for every choice of its fields.
#include "isa/generator/model.h"

// The value chosen for each field letter.
typedef struct {
    uint8_t of[26];
} Choice;

static bool is_field_letter(char c) {
    return c >= 'a' && c <= 'z';
}

// SYNTAX_AUTO stands for a meaning. There a number is an operand, so its instructions share steps.
static Text fill_fields(Model *model, Text text, const Choice *choice, Syntax syntax) {
    Buffer filled = {0};
    while (text.length) {
        buffer_append(&filled, text_split(&text, '{'));
        Text letter = text_split(&text, '}');
        if (!letter.length)
            break;
        size_t field = (size_t)(letter.start[0] - 'a');
        Text intel = model->fields[field].members[choice->of[field]],
             zilog = text_split(&intel, '/');
        if (syntax == SYNTAX_AUTO && is_digit(zilog.start[0]))
            zilog = text_of(LITERAL_NAME);
        buffer_append(&filled, syntax == SYNTAX_INTEL && intel.length ? intel : zilog);
    }
    Text result = arena_text(&model->arena, buffer_text(&filled));
    buffer_free(&filled);
    return result;
}

// Fills the bits from the right, so that a field which stands twice in a byte starts again.
static uint8_t fill_bits(const Model *model, Text bits, const Choice *choice) {
    size_t byte = 0, weight[26] = {0};
    for (size_t position = 0; position < 8; position++) {
        char c = bits.start[7 - position];
        bool is_set = c == '1';
        if (is_field_letter(c)) {
            size_t field = (size_t)(c - 'a');
            weight[field] = MAX(weight[field] * 2 % model->fields[field].count, 1);
            is_set = choice->of[field] & weight[field];
        }
        byte |= (size_t)is_set << position;
    }
    return (uint8_t)byte;
}

static SlotKind slot_named(Text name) {
    static const char *const names[] = {[SLOT_BYTE] = "N", "NN", "NNN", "MM", "D", "E"};
    for (SlotKind kind = SLOT_BYTE; kind < SLOT_LITERAL; kind++)
        if (text_is(name, names[kind]))
            return kind;
    return SLOT_LITERAL;
}

// Sets the opcode bytes, and notes in `offsets` where the first operand of each kind lies.
static void lay_out_bytes(const Model *model, Text pattern, const Choice *choice,
                          Instruction *instruction, uint8_t *offsets) {
    while (pattern.length) {
        Text word = take_word(&pattern);
        SlotKind kind = slot_named(word);
        require(instruction->size < MAX_INSTRUCTION_SIZE, "too long", word);
        if (kind == SLOT_LITERAL) {
            instruction->opcode_mask |= (uint8_t)BIT(instruction->size);
            instruction->bytes[instruction->size++] =
                word.length == 8 ? fill_bits(model, word, choice) : hex_byte(word);
        } else {
            offsets[kind] = offsets[kind] ? offsets[kind] : instruction->size;
            instruction->size = (uint8_t)(instruction->size + slot_size(kind));
        }
    }
}

static void assign_slots(Instruction *instruction, Text spelling, uint8_t *offsets) {
    Slot *slot = instruction->slots;
    take_mnemonic(&spelling);
    while (spelling.length) {
        Text value;
        if (!mode_has_value(read_operand(text_split(&spelling, ','), &value).mode))
            continue;
        SlotKind kind = slot_named(value);
        *slot++ = (Slot){(uint8_t)kind, offsets[kind]};
        offsets[kind] = (uint8_t)(offsets[kind] + slot_size(kind));
        if (kind == SLOT_LITERAL)
            instruction->literal = (uint8_t)strtoul(value.start, NULL, 16);
    }
}

static uint8_t read_notes(Text text) {
    static const struct {
        const char *name;
        FormNote note;
    } names[] = {{"undoc", NOTE_UNDOCUMENTED},     {"unsure", NOTE_UNSURE},
                 {"compat", NOTE_COMPATIBLE_ONLY}, {"far", NOTE_FAR},
                 {"fetch", NOTE_ONE_FETCH},        {"page", NOTE_PAGED},
                 {"page4", NOTE_PAGED_BUT_PP}};
    uint32_t notes = 0;
    while (text.length) {
        Text word = take_word(&text);
        size_t i = 0;
        while (i < COUNT_OF(names) && !text_is(word, names[i].name))
            i++;
        require(i < COUNT_OF(names), "no such note", word);
        notes |= names[i].note;
    }
    return (uint8_t)notes;
}

static uint16_t cpus_of(const Row *row, uint8_t notes) {
    uint32_t set = 0;
    for (Cpu cpu = 0; cpu < CPU_COUNT; cpu++)
        if (row->cycles[cpus[cpu].column].certainty != FIGURE_ABSENT)
            set |= BIT(cpu);
    return (uint16_t)(notes & NOTE_COMPATIBLE_ONLY ? set & ~BIT(CPU_KC160) : set);
}

static bool is_known(const Model *model, const Expanded *candidate) {
    FOR_EACH (const Expanded, earlier, model->instructions)
        if (earlier->instruction.cpus & candidate->instruction.cpus &&
            text_equal(earlier->spellings[SYNTAX_ZILOG], candidate->spellings[SYNTAX_ZILOG]) &&
            text_equal(earlier->spellings[SYNTAX_INTEL], candidate->spellings[SYNTAX_INTEL]))
            return true;
    return false;
}

static void add_instruction(Model *model, size_t number, const Choice *choice) {
    const Row *row = &model->rows.items[number];
    Expanded expanded = {.instruction.form = (uint16_t)number};
    Instruction *instruction = &expanded.instruction;
    for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++)
        expanded.spellings[syntax] = fill_fields(model, row->spellings[syntax], choice, syntax);
    expanded.meaning = fill_fields(model, row->meaning, choice, SYNTAX_AUTO);
    uint8_t offsets[SLOT_LITERAL + 1] = {0};
    lay_out_bytes(model, row->pattern, choice, instruction, offsets);
    assign_slots(
        instruction,
        expanded.spellings[row->spellings[SYNTAX_ZILOG].length ? SYNTAX_ZILOG : SYNTAX_INTEL],
        offsets);
    instruction->notes = read_notes(row->notes);
    instruction->cpus = cpus_of(row, instruction->notes);
    if (!is_known(model, &expanded))
        PUSH(model->instructions, expanded);
}

static uint16_t instruction_with(const Model *model, Text pattern, const Choice *choice) {
    Instruction wanted = {0};
    lay_out_bytes(model, pattern, choice, &wanted, (uint8_t[SLOT_LITERAL]){0});
    uint16_t number = 0;
    for (; number < model->instructions.count; number++) {
        const Instruction *known = &model->instructions.items[number].instruction;
        if (known->size == wanted.size && memcmp(known->bytes, wanted.bytes, wanted.size) == 0)
            break;
    }
    require(number < model->instructions.count, "no row has these bytes", pattern);
    return number;
}

static uint8_t fixed_bits(Text word) {
    uint8_t mask = UINT8_MAX;
    for (size_t i = 0; i < word.length; i++)
        if (word.start[i] == '.')
            mask ^= (uint8_t)(0x80 >> i);
    return mask;
}

static void add_twin(Model *model, size_t number, const Choice *choice) {
    const TwinRow *row = &model->twin_rows.items[number];
    Instruction layout = {0};
    lay_out_bytes(model, row->pattern, choice, &layout, (uint8_t[SLOT_LITERAL]){0});
    Twin twin = {instruction_with(model, row->original, choice), row->cpus, .size = layout.size};
    memcpy(twin.bytes, layout.bytes, layout.size);
    size_t offset = 0;
    for (Text rest = row->pattern; rest.length;) {
        Text word = take_word(&rest);
        if (slot_named(word) == SLOT_LITERAL)
            twin.masks[offset++] = fixed_bits(word);
        offset += slot_size(slot_named(word));
    }
    PUSH(model->twins, twin);
}

// A row or a twin, and what to do with each choice of its fields.
typedef struct {
    Text pattern;
    size_t number;
    void (*add)(Model *, size_t number, const Choice *);
} Expansion;

// Tries every value of the fields from `letter` on.
static void expand_from(Model *model, Expansion job, Choice choice, char letter) {
    while (is_field_letter(letter) && !text_contains(job.pattern, letter))
        letter++;
    if (!is_field_letter(letter)) {
        job.add(model, job.number, &choice);
        return;
    }
    const FieldRow *field = &model->fields[letter - 'a'];
    require(field->count > 0, "no such field", job.pattern);
    for (uint8_t value = 0; value < field->count; value++) {
        choice.of[letter - 'a'] = value;
        if (!text_is(field->members[value], "-"))
            expand_from(model, job, choice, (char)(letter + 1));
    }
}

void expand_rows(Model *model) {
    for (size_t i = 0; i < model->rows.count; i++)
        expand_from(model, (Expansion){model->rows.items[i].pattern, i, add_instruction},
                    (Choice){0}, 'a');
    for (size_t i = 0; i < model->twin_rows.count; i++)
        expand_from(model, (Expansion){model->twin_rows.items[i].pattern, i, add_twin}, (Choice){0},
                    'a');
}
