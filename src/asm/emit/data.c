#include "asm/emit/data.h"

#include "asm/emit/patch.h"
#include "asm/layout/layout.h"
#include "asm/layout/padding.h"
#include "asm/value/guess.h"
#include "asm/value/string.h"
#include "syntax/bounds.h"

void data_start(DataWriter *data, Layout *layout, Patches *patches) {
    *data = (DataWriter){.pass = layout->pass,
                         .program = layout->program,
                         .position = patches->scopes->position,
                         .coder = patches->values->coder,
                         .values = patches->values,
                         .guesses = layout->guesses,
                         .layout = layout,
                         .patches = patches,
                         .rules = patches->rules};
}

void emit_value(DataWriter *data, Expr expr, uint8_t size) {
    Hole hole = {.index = next_index(data->layout), .size = size};
    bind(data->values, expr);
    uint8_t *bytes = emit(data->layout, size);
    if (bytes) {
        memset(bytes, 0, size);
        fill_hole(data->patches, &hole, expr);
    }
}

// Each byte of the string becomes an item of `size` bytes.
static void emit_string(DataWriter *data, const Term *string, size_t size, uint8_t last_bits) {
    Buffer *text = &data->pass->scratch;
    text->length = 0;
    if (!string_bytes(data->coder, string, text) || !text->length)
        return;
    if (data->rules->character_ends_no_string && is_character(data->pass, string, text->length))
        last_bits = 0;
    text->data[text->length - 1] = (char)(text->data[text->length - 1] | last_bits);
    uint8_t *bytes = emit(data->layout, text->length * size);
    for (size_t i = 0; bytes && i < text->length * size; i++)
        bytes[i] = i % size ? 0 : (uint8_t)text->data[i / size];
}

// In most dialects $ is the start of the statement, so it is read before any item is emitted.
static void fix_location(DataWriter *data) {
    const Statement *statement = &data->pass->scanner.statement;
    if (data->rules->dollar_moves_per_item)
        return;
    for (size_t i = 0; i < statement->terms.count; i++) {
        Term *term = &statement->terms.items[i];
        if (term->kind == TERM_HERE)
            bind_here(data->values, term);
        else if (term->kind == TERM_PLACE)
            bind(data->values, (Expr){term, 1, term->column});
    }
}

static void emit_items(DataWriter *data, uint8_t size, uint8_t string_end_bits) {
    const Statement *statement = &data->pass->scanner.statement;
    fix_location(data);
    FOR_EACH (const Operand, operand, statement->operands) {
        const Term *string = lone_term(statement, operand, TERM_STRING);
        if (string && (size == 1 || data->rules->words_split_strings))
            emit_string(data, string, size, string_end_bits);
        else
            emit_value(data, operand_expr(statement, operand), size);
        if (!string && data->rules->string_ends_item &&
            data->pass->line->start[operand->start] == '"')
            report_warning(&data->pass->diagnostics, WARNING_AMBIGUOUS,
                           place_at(data->pass, operand->start),
                           "ez80asm ignores what follows this string, and trias does not; write "
                           "'...' for a character");
    }
}

// Tables of plain bytes are the bulk of many programs, and can be emitted in one piece.
static bool emit_plain_bytes(DataWriter *data) {
    const Statement *statement = &data->pass->scanner.statement;
    FOR_EACH (const Term, term, statement->terms)
        if (term->kind != TERM_NUMBER || (uint64_t)term->number > UINT8_MAX)
            return false;
    uint8_t *bytes = emit(data->layout, statement->terms.count);
    for (size_t i = 0; bytes && i < statement->terms.count; i++)
        bytes[i] = (uint8_t)statement->terms.items[i].number;
    return true;
}

void emit_byte_data(DataWriter *data) {
    if (!emit_plain_bytes(data))
        emit_items(data, 1, 0);
}

void emit_wide_data(DataWriter *data, uint8_t size) {
    emit_items(data, size, 0);
}

void emit_big_endian_words(DataWriter *data) {
    Pass *pass = data->pass;
    fix_location(data);
    for (size_t i = 0; i < operand_count(pass); i++) {
        Expr word = operand_at(pass, i);
        bind(data->values, word);
        Expr half = {NEW_ARRAY(&pass->arena, Term, word.count + 1), word.count + 1, word.column};
        memcpy(half.terms, word.terms, word.count * sizeof(Term));
        for (size_t k = 0; k < 2; k++) {
            half.terms[word.count] =
                (Term){TERM_PREFIX, k ? OP_LOW : OP_HIGH, .column = word.column};
            emit_value(data, half, 1);
        }
    }
}

void emit_zero_ended(DataWriter *data) {
    emit_items(data, 1, 0);
    emit_bytes(data->layout, (Text){"", 1});
}

void emit_bit_ended(DataWriter *data) {
    emit_items(data, 1, 0x80);
}

// The last letter of .ascis sets bit 7 at the end, and that of .asciz adds a zero.
void emit_delimited(DataWriter *data) {
    Pass *pass = data->pass;
    const Statement *statement = &pass->scanner.statement;
    Text text = statement->text;
    char letter = to_lower(text_end(word_text(statement->operation))[-1]);
    if (!text.length || skip_delimited(text.start) != text_end(text)) {
        error_at(pass, place_of(pass, text.start),
                 "expected one text between two of the same delimiter");
        return;
    }
    Term string = {TERM_STRING, .column = place_of(pass, text.start).column,
                   .length = (uint32_t)text.length};
    emit_string(data, &string, 1, letter == 's' ? 0x80 : 0);
    emit_bytes(data->layout, (Text){"", letter == 'z'});
}

static int64_t size_operand(DataWriter *data) {
    int64_t size;
    Expr expr = operand_at(data->pass, 0);
    if (expr.count > 1 || expr.terms->kind != TERM_NUMBER) // it may depend on $
        begin_stretch(data->layout);
    layout_value_in(data->guesses, expr, "a size", (Span){0, IMAGE_LIMIT}, &size);
    return size;
}

static void reserve_despite_byte(DataWriter *data) {
    if (fill_operand(data->layout, 1, data->layout->fill) != data->layout->fill)
        report_warning(&data->pass->diagnostics, WARNING_IGNORED,
                       place_at(data->pass, operand_at(data->pass, 1).column),
                       "in this dialect 'ds' ignores the byte; use 'blkb'");
    reserve(data->layout, size_operand(data));
}

void emit_space(DataWriter *data) {
    const Statement *statement = &data->pass->scanner.statement;
    if (lone_term(statement, statement->operands.items, TERM_STRING))
        emit_items(data, 1, 0);
    else if (data->layout->rules->pads_gaps && !data->pass->language.is_generated)
        reserve_despite_byte(data);
    else if (operand_count(data->pass) == 1)
        (data->rules->ds_only_reserves ? reserve : emit_blank)(data->layout, size_operand(data));
    else
        emit_repeated(data->layout, fill_operand(data->layout, 1, data->layout->fill),
                      size_operand(data));
}

void emit_padded_string(DataWriter *data) {
    const Statement *statement = &data->pass->scanner.statement;
    const Term *string = lone_term(statement, &LAST(statement->operands), TERM_STRING);
    if (!string || data->pass->line->start[string->column] != '"' ||
        operand_count(data->pass) < 2) {
        emit_space(data);
        return;
    }
    int64_t size = size_operand(data), end = data->position->address + size;
    emit_string(data, string, 1, 0);
    if (data->position->address > end)
        error_at(data->pass, place_at(data->pass, string->column),
                 "this string is longer than its room");
    else
        emit_repeated(data->layout, data->layout->fill, end - data->position->address);
}

void emit_fill(DataWriter *data) {
    int64_t size = size_operand(data);
    emit_repeated(data->layout, fill_operand(data->layout, 1, 0xFF), size);
}

void emit_block(DataWriter *data) {
    static const char letters[] = "bwpl"; // the last of the directive, by the size of an item
    Pass *pass = data->pass;
    Text name = word_text(pass->scanner.statement.operation);
    int64_t size = strchr(letters, to_lower(text_end(name)[-1])) - letters + 1;
    int64_t length = size * size_operand(data), limit = (int64_t)1 << (8 * size), value;
    if (operand_count(pass) == 1)
        value = use_fill_byte(data->layout);
    else if (layout_value(data->guesses, operand_at(pass, 1), &value) &&
             (value < -limit || value >= limit))
        report_warning(&pass->diagnostics, WARNING_TRUNCATION,
                       place_at(pass, operand_at(pass, 1).column),
                       "this does not fit in an item; only its low bits are kept");
    uint8_t *bytes = emit_repeated(data->layout, 0, length);
    for (int64_t i = 0; bytes && i < length; i++)
        bytes[i] = (uint8_t)((uint64_t)value >> (i % size * 8));
}

void reserve_space(DataWriter *data) {
    reserve(data->layout,
            size_operand(data) *
                (data->pass->scanner.statement.directive == DIRECTIVE_RESERVE_WORDS ? 2 : 1));
}

void add_to_charmap(DataWriter *data) {
    Pass *pass = data->pass;
    const Statement *statement = &pass->scanner.statement;
    if (!operand_count(pass)) {
        clear_string_map(data->coder);
        return;
    }
    const Term *string = lone_term(statement, statement->operands.items, TERM_STRING);
    if (!string || string->length == 2 || operand_count(pass) < 2) {
        error_at(pass, place_at(pass, operand_at(pass, 0).column),
                 "expected a string, and then the bytes that stand for it");
        return;
    }
    size_t count = operand_count(pass) - 1;
    char *bytes = NEW_ARRAY(&pass->arena, char, count);
    for (size_t i = 0; i < count; i++)
        bytes[i] = (char)fill_operand(data->layout, i + 1, 0);
    pass->scratch.length = 0;
    if (string_text(data->coder, string, &pass->scratch))
        string_map(data->coder, buffer_text(&pass->scratch), (Text){bytes, count});
}
