// Builds the sorted list of mnemonics and the index from spellings to instructions.
#include "isa/generator/model.h"

#include "isa/code.h"

static size_t find_mnemonic(const Model *model, Text name) {
    size_t i = 0;
    while (i < model->mnemonics.count && !text_is(name, model->mnemonics.items[i].name))
        i++;
    return i;
}

static void add_mnemonic(Model *model, Text spelling) {
    Text name = take_mnemonic(&spelling);
    Mnemonic mnemonic = {0};
    require(name.length < sizeof mnemonic.name, "too long", name);
    memcpy(mnemonic.name, name.start, name.length);
    if (find_mnemonic(model, name) == model->mnemonics.count)
        PUSH(model->mnemonics, mnemonic);
}

static int compare_mnemonics(const void *a, const void *b) {
    return strcmp(((const Mnemonic *)a)->name, ((const Mnemonic *)b)->name);
}

static void collect_mnemonics(Model *model) {
    FOR_EACH (const Expanded, expanded, model->instructions)
        for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++)
            add_mnemonic(model, expanded->spellings[syntax]);
    FOR_EACH (const Alias, alias, model->aliases)
        add_mnemonic(model, alias->loose);
    SORT(model->mnemonics, compare_mnemonics);
}

static Spelling read_spelling(const Model *model, Text text) {
    Spelling spelling = {.mnemonic = (uint16_t)find_mnemonic(model, take_mnemonic(&text))};
    Text value;
    for (size_t i = 0; i < MAX_OPERANDS && text.length; i++)
        spelling.operands[i] = read_operand(text_split(&text, ','), &value);
    return spelling;
}

// Instructions that differ only in a literal share one entry, and are chained from it.
static void chain_literal(Model *model, uint16_t first, uint16_t added) {
    Instruction *link = &model->instructions.items[first].instruction;
    require(link->slots[0].kind == SLOT_LITERAL, "spelt like another",
            model->instructions.items[added].spellings[SYNTAX_ZILOG]);
    while (link->next_literal && link->next_literal != added)
        link = &model->instructions.items[link->next_literal].instruction;
    link->next_literal = added;
}

static void add_entry(Model *model, IndexEntry entry) {
    size_t position = index_start(&entry.spelling, entry.syntax);
    for (; model->index[position]; position = index_next(position)) {
        const IndexEntry *earlier = &model->entries.items[model->index[position]];
        if (entry_matches(earlier, &entry.spelling, entry.syntax) && earlier->cpus & entry.cpus) {
            chain_literal(model, earlier->instruction, entry.instruction);
            return;
        }
    }
    require(model->entries.count < COUNT_OF(model->index) * 3 / 4, "the index is full",
            text_of("INDEX_BITS"));
    model->index[position] = (uint16_t)model->entries.count;
    PUSH(model->entries, entry);
    Mnemonic *mnemonic = &model->mnemonics.items[entry.spelling.mnemonic];
    const Instruction *instruction = &model->instructions.items[entry.instruction].instruction;
    mnemonic->cpus |= entry.cpus;
    if (entry.is_borrowed)
        return;
    if (entry.syntax == SYNTAX_ZILOG || !(mnemonic->syntaxes & BIT(SYNTAX_ZILOG)))
        mnemonic->is_branch = is_branch(instruction);
    mnemonic->syntaxes |= (uint8_t)BIT(entry.syntax);
    if (entry.spelling.operands[0].mode == MODE_NONE) {
        mnemonic->bare_syntaxes |= (uint8_t)BIT(entry.syntax);
        mnemonic->bare_cpus |= entry.cpus;
    }
}

// The loose spelling that the alias gives for `proper`; empty if it does not apply.
static Text apply_alias(Arena *arena, const Alias *alias, Text proper) {
    if (!text_contains(alias->proper, '*'))
        return text_equal(proper, alias->proper) ? alias->loose : text_of("");
    Text tail = alias->proper, stem = text_split(&tail, '*');
    if (proper.length <= stem.length + tail.length)
        return text_of("");
    Text operand = {proper.start + stem.length, proper.length - stem.length - tail.length};
    if (!text_equal((Text){proper.start, stem.length}, stem) || text_contains(operand, ',') ||
        !text_equal(text_between(text_end(operand), text_end(proper)), tail))
        return text_of("");
    Buffer loose = {0};
    Text loose_tail = alias->loose;
    buffer_append(&loose, text_split(&loose_tail, '*'));
    buffer_append(&loose, operand);
    buffer_append(&loose, loose_tail);
    Text result = arena_text(arena, buffer_text(&loose));
    buffer_free(&loose);
    return result;
}

static void index_instruction(Model *model, Expanded *expanded, Syntax syntax) {
    uint16_t number = (uint16_t)(expanded - model->instructions.items);
    const Text *spellings = expanded->spellings;
    Syntax lender = spellings[syntax].length         ? syntax
                    : spellings[SYNTAX_ZILOG].length ? SYNTAX_ZILOG
                                                     : SYNTAX_INTEL;
    IndexEntry entry = {read_spelling(model, spellings[lender]), number, expanded->instruction.cpus,
                        (uint8_t)syntax, lender != syntax};
    if (!entry.is_borrowed)
        expanded->instruction.spellings[syntax] = entry.spelling;
    add_entry(model, entry);
    FOR_EACH (const Alias, alias, model->aliases) {
        Text loose = apply_alias(&model->arena, alias, spellings[lender]);
        entry.cpus = expanded->instruction.cpus & alias->cpus;
        if (alias->syntax == lender && loose.length && entry.cpus) {
            entry.spelling = read_spelling(model, loose);
            add_entry(model, entry);
        }
    }
}

void build_index(Model *model) {
    collect_mnemonics(model);
    PUSH(model->entries, (IndexEntry){0});
    FOR_EACH (Expanded, expanded, model->instructions)
        for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++)
            index_instruction(model, expanded, syntax);
}
