#include "tools/respell.h"

#include "isa/spell.h"
#include "syntax/bounds.h"

enum { TAB_STOP = 8, PLACEHOLDER = 1 };

static size_t width_of(Text text) {
    size_t width = 0;
    for (size_t i = 0; i < text.length; i++)
        width += text.start[i] == '\t' ? TAB_STOP - width % TAB_STOP : 1;
    return width;
}

static size_t current_width(const Rewrite *rewrite) {
    return width_of(text_from(buffer_text(rewrite->out), rewrite->line_start));
}

static void copy_up_to(Rewrite *rewrite, size_t column) {
    buffer_append(rewrite->out,
                  (Text){rewrite->original.start + rewrite->copied, column - rewrite->copied});
    rewrite->copied = column;
}

// Writes blanks like the original's from `start` to `end`, so that what follows keeps its column.
static void keep_column(Rewrite *rewrite, size_t start, size_t end) {
    Text gap = {rewrite->original.start + start, end - start};
    size_t wanted = width_of((Text){rewrite->original.start, end}), width = current_width(rewrite);
    if (!gap.length || text_is(gap, " ") ||
        width == width_of((Text){rewrite->original.start, start})) {
        buffer_append(rewrite->out, gap);
        return;
    }
    do {
        bool fits_tab =
            text_contains(gap, '\t') && (width / TAB_STOP < wanted / TAB_STOP || width >= wanted);
        buffer_char(rewrite->out, fits_tab ? '\t' : ' ');
        width += fits_tab ? TAB_STOP - width % TAB_STOP : 1;
    } while (width < wanted);
}

static void finish_part(Rewrite *rewrite, size_t end) {
    size_t next = end;
    while (next < rewrite->original.length && is_blank(rewrite->original.start[next]))
        next++;
    rewrite->copied = end;
    if (next < rewrite->original.length && is_one_of(rewrite->original.start[next], ";/")) {
        keep_column(rewrite, end, next);
        rewrite->copied = next;
    }
}

void rewrite_part(Rewrite *rewrite, size_t start, size_t end, Text text) {
    copy_up_to(rewrite, start);
    buffer_append(rewrite->out, text);
    finish_part(rewrite, end);
}

static void write_mnemonic(Rewrite *rewrite, Text old, const char *name) {
    for (size_t i = 0; name[i]; i++)
        buffer_char(
            rewrite->out,
            (char)(is_upper(old.start[i ? old.length - 1 : 0]) ? to_upper(name[i]) : name[i]));
}

static void learn_habits(Habits *habits, const Statement *statement, Text original) {
    const Operand *operands = statement->operands.items;
    if (!statement->operands.count)
        return;
    Text gap = {original.start + statement->end, operands[0].start - statement->end};
    habits->uses_tab = text_contains(gap, '\t');
    if (gap.length > 1 || statement->end - statement->column + 1 < habits->width)
        habits->width = gap.length > 1 ? operands[0].start - statement->column : 0;
    if (statement->operands.count > 1)
        habits->spaces_commas = is_blank(original.start[operands[1].start - 1]);
}

static void write_gap(Rewrite *rewrite, const Statement *statement, size_t mnemonic_length) {
    const Habits *habits = rewrite->habits;
    if (statement->operands.count &&
        statement->operands.items[0].start > statement->end + (habits->width > 0))
        keep_column(rewrite, statement->end, statement->operands.items[0].start);
    else if (habits->uses_tab)
        buffer_char(rewrite->out, '\t');
    else
        buffer_repeat(rewrite->out, ' ',
                      habits->width > mnemonic_length ? habits->width - mnemonic_length : 1);
}

// Registers follow the case of the first one written, or else that of the mnemonic.
static bool has_upper_registers(const Spelt *spelt) {
    const Statement *statement = spelt->statement;
    const char *word = spelt->line + statement->end - 1;
    for (size_t i = statement->operands.count; i--;)
        if (spelt->shapes[i].reg)
            word = spelt->line + statement->terms.items[statement->operands.items[i].first].column;
    return is_upper(word[*word == '.']);
}

static void write_operand(Buffer *out, const Wording *wording, size_t operand, Text value,
                          bool is_upper_case) {
    Buffer frame = {0};
    spell_operand(&frame, wording, operand, (Text){(char[]){PLACEHOLDER}, 1});
    for (size_t i = 0; i < frame.length; i++)
        if (frame.data[i] == PLACEHOLDER)
            buffer_append(out, value);
        else
            buffer_char(out, (char)(is_upper_case ? to_upper(frame.data[i]) : frame.data[i]));
    buffer_free(&frame);
}

// Most values stay as they are. But Intel numbers the restarts where the others give their address,
// and only in Intel syntax can a plain value stand in brackets.
static void adapt_value(Buffer *out, const Rewrite *rewrite, const Spelt *spelt, Syntax from,
                        Syntax to, Shape shape, Text value) {
    const Instruction *instruction = spelt->code.instruction;
    const Statement *statement = spelt->statement;
    const Term *number = statement->operands.count
                             ? lone_term(statement, statement->operands.items, TERM_NUMBER)
                             : NULL;
    bool is_restart = instruction->flow == FLOW_CALL && instruction->slots[0].kind == SLOT_LITERAL;
    const Instruction *restart =
        is_restart && number && (from == SYNTAX_INTEL) != (to == SYNTAX_INTEL)
            ? find_literal(instruction, number->number)
            : NULL;
    if (restart) {
        spell_literal(out, restart, to);
        return;
    }
    bool is_enclosed = statement->operands.count &&
                       statement->operands.items[statement->operands.count - 1].wrap != WRAP_NONE &&
                       spelt->shapes[statement->operands.count - 1].mode == MODE_VALUE;
    bool would_be_memory = is_enclosed || (rewrite->opening_bracket_is_memory && value.length &&
                                           value.start[0] == '(');
    if (shape.mode == MODE_VALUE && to != SYNTAX_INTEL && would_be_memory &&
        is_one_of(value.start[0], "(["))
        buffer_char(out, '+');
    buffer_append(out, value);
}

void respell(Rewrite *rewrite, const Spelt *spelt, Syntax from, Syntax to) {
    const Statement *statement = spelt->statement;
    Wording wording = wording_of(spelt->code, to);
    learn_habits(rewrite->habits, statement, rewrite->original);
    if (wording.style == wording_of(spelt->code, from).style)
        return;
    const Text *value = spelt->values;
    const char *name = isa_mnemonics[wording.spelling.mnemonic].name;
    copy_up_to(rewrite, statement->column);
    write_mnemonic(
        rewrite, (Text){spelt->line + statement->column, statement->end - statement->column}, name);
    size_t suffix_length = word_suffix(statement->operation).length;
    buffer_append(rewrite->out,
                  (Text){spelt->line + statement->end - suffix_length, suffix_length});
    Buffer adapted = {0};
    for (size_t i = 0; i < MAX_OPERANDS && wording.spelling.operands[i].mode; i++) {
        if (i)
            buffer_string(rewrite->out, rewrite->habits->spaces_commas ? ", " : ",");
        else
            write_gap(rewrite, statement, strlen(name) + suffix_length);
        adapted.length = 0;
        if (mode_has_value(wording.spelling.operands[i].mode)) {
            // The parsed line may have had parts masked, so the text comes from the original.
            Text original = {rewrite->original.start + (value->start - spelt->line), value->length};
            adapt_value(&adapted, rewrite, spelt, from, to, wording.spelling.operands[i], original);
            value++;
        }
        write_operand(rewrite->out, &wording, i, buffer_text(&adapted), has_upper_registers(spelt));
    }
    buffer_free(&adapted);
    finish_part(rewrite, statement->operands.count
                             ? statement->operands.items[statement->operands.count - 1].end
                             : statement->end);
}
