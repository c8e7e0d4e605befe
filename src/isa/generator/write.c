// Prints the arrays that isa/table.h declares.
#include <stdio.h>

#include "isa/generator/model.h"

static void write_string(Text text) {
    printf("\"");
    // The question marks of the flags column must not form a trigraph.
    for (size_t i = 0; i < text.length; i++)
        printf("%s%c", is_one_of(text.start[i], "?\"\\") ? "\\" : "", text.start[i]);
    printf("\",");
}

static void write_cycles(const Cycles *cycles, size_t count) {
    printf("{");
    for (const Cycles *c = cycles; c < cycles + count; c++)
        printf("{%d,%d,%d,%d},", c->certainty, c->taken, c->not_taken, c->is_pair);
    printf("},");
}

static void write_forms(const Model *model) {
    printf("const Form isa_forms[] = {\n");
    FOR_EACH (const Row, row, model->rows) {
        printf("{");
        write_string(row->chapter);
        write_string(row->summary);
        write_string(row->pattern);
        printf("{");
        for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++)
            write_string(row->spellings[syntax]);
        printf("},");
        write_string(row->flags);
        write_string(row->bus);
        write_cycles(row->cycles, CYCLE_COLUMNS);
        printf("},\n");
    }
    printf("};\nconst size_t isa_form_count = COUNT_OF(isa_forms);\n");
}

static void write_spelling(const Spelling *spelling) {
    printf("{%d,{", spelling->mnemonic);
    for (size_t i = 0; i < MAX_OPERANDS; i++)
        printf("{%d,%d},", spelling->operands[i].mode, spelling->operands[i].reg);
    printf("}},");
}

static void write_bytes(const uint8_t bytes[MAX_INSTRUCTION_SIZE]) {
    printf("{");
    for (size_t i = 0; i < MAX_INSTRUCTION_SIZE; i++)
        printf("%d,", bytes[i]);
    printf("},");
}

static void write_instructions(const Model *model) {
    printf("const Instruction isa_instructions[] = {\n");
    FOR_EACH (const Expanded, expanded, model->instructions) {
        const Instruction *in = &expanded->instruction;
        printf("{{");
        for (Syntax syntax = 0; syntax < SYNTAX_COUNT; syntax++)
            write_spelling(&in->spellings[syntax]);
        printf("},%d,%d,%d,%d,", in->form, in->cpus, in->next_literal, in->size);
        write_bytes(in->bytes);
        printf("%d,{", in->opcode_mask);
        for (size_t i = 0; i < MAX_VALUES; i++)
            printf("{%d,%d},", in->slots[i].kind, in->slots[i].offset);
        printf("},%d,%d,%d,%d},\n", in->literal, in->notes, in->flow, in->has_condition);
    }
    printf("};\nconst size_t isa_instruction_count = COUNT_OF(isa_instructions);\n");
    for (size_t i = 0; i < model->instructions.count; i++)
        if (model->instructions.items[i].instruction.notes & NOTE_ONE_FETCH)
            printf("const size_t isa_fetch_instruction = %zu;\n", i);
}

static void write_twins(const Model *model) {
    printf("const Twin isa_twins[] = {\n");
    FOR_EACH (const Twin, twin, model->twins) {
        printf("{%d,%d,%d,", twin->instruction, twin->cpus, twin->size);
        write_bytes(twin->bytes);
        write_bytes(twin->masks);
        printf("},\n");
    }
    printf("};\nconst size_t isa_twin_count = COUNT_OF(isa_twins);\n");
}

static void write_prefixes(const Model *model) {
    printf("const Prefix isa_prefixes[] = {{0},\n");
    FOR_EACH (const Prefix, prefix, model->prefixes)
        printf("{%d,\"%s\",%d,%d},\n", prefix->byte, prefix->name, prefix->reg,
               prefix->byte_cycles);
    printf("};\nconst MixedForm isa_mixed_forms[] = {\n");
    FOR_EACH (const MixedForm, mixed, model->mixed_forms) {
        printf("{%d,{", mixed->form);
        write_cycles(mixed->cycles[0], 2);
        write_cycles(mixed->cycles[1], 2);
        printf("}},\n");
    }
    printf("};\nconst size_t isa_mixed_form_count = COUNT_OF(isa_mixed_forms);\n");
}

static void write_vocabulary(const Model *model) {
    printf("const Mnemonic isa_mnemonics[] = {\n");
    FOR_EACH (const Mnemonic, m, model->mnemonics)
        printf("{\"%s\",%d,%d,%d,%d,%d},\n", m->name, m->syntaxes, m->bare_syntaxes, m->cpus,
               m->bare_cpus, m->is_branch);
    printf("};\nconst size_t isa_mnemonic_count = COUNT_OF(isa_mnemonics);\n");
    printf("const Field isa_fields[] = {\n");
    for (size_t i = 0; i < COUNT_OF(model->fields); i++)
        if (model->fields[i].count)
            printf("{'%c',\"%.*s\"},\n", (char)('a' + i), SHOWN(model->fields[i].line));
    printf("};\nconst size_t isa_field_count = COUNT_OF(isa_fields);\n");
    printf("const Signal isa_signals[] = {\n");
    FOR_EACH (const Signal, signal, model->signals)
        printf("{\"%s\",{%d,%d},%d},\n", signal->name, signal->bytes[0], signal->bytes[1],
               signal->operand_count);
    printf("};\nconst size_t isa_signal_count = COUNT_OF(isa_signals);\n");
}

static void write_spelling_index(const Model *model) {
    printf("const IndexEntry isa_entries[] = {\n");
    FOR_EACH (const IndexEntry, entry, model->entries) {
        printf("{");
        write_spelling(&entry->spelling);
        printf("%d,%d,%d,%d},\n", entry->instruction, entry->cpus, entry->syntax,
               entry->is_borrowed);
    }
    printf("};\nconst uint16_t isa_index[] = {");
    for (size_t i = 0; i < COUNT_OF(model->index); i++)
        printf("%s%d,", i % 16 ? "" : "\n", model->index[i]);
    printf("};\n");
}

static void write_opcode_index(const Model *model) {
    size_t starts[257] = {0};
    printf("const uint16_t isa_by_first_byte[] = {\n");
    for (size_t byte = 0; byte < 256; byte++) {
        starts[byte + 1] = starts[byte];
        for (size_t i = 0; i < model->instructions.count; i++)
            if (model->instructions.items[i].instruction.bytes[0] == byte) {
                printf("%zu,\n", i);
                starts[byte + 1]++;
            }
    }
    printf("};\nconst uint16_t isa_first_byte_start[] = {\n");
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        printf("%zu,\n", starts[i]);
    printf("};\n");
}

void write_table(const Model *model) {
    printf("// Generated from src/isa/table.txt.\n#include \"isa/meaning.h\"\n");
    write_forms(model);
    write_instructions(model);
    write_twins(model);
    write_steps(model);
    write_prefixes(model);
    write_vocabulary(model);
    write_spelling_index(model);
    write_opcode_index(model);
}
