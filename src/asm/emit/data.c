#include "asm/emit/data.h"

#include "asm/emit/patch.h"
#include "asm/layout/counter.h"
#include "asm/value/guess.h"
#include "asm/value/string.h"

static void emit_value(Assembler *as, Expr expr, uint8_t size) {
    Hole hole = {.index = (uint32_t)as->program.image.bytes.length, .size = size};
    bind(as, expr);
    uint8_t *bytes = emit(as, size);
    if (bytes) {
        memset(bytes, 0, size);
        fill_hole(as, &hole, expr);
    }
}

// Each byte of the string becomes an item of `size` bytes.
static void emit_string(Assembler *as, const Term *string, size_t size, uint8_t last_bits) {
    Buffer *text = &as->scratch;
    text->length = 0;
    if (!string_bytes(as, string, text) || !text->length)
        return;
    text->data[text->length - 1] = (char)(text->data[text->length - 1] | last_bits);
    uint8_t *bytes = emit(as, text->length * size);
    for (size_t i = 0; bytes && i < text->length * size; i++)
        bytes[i] = i % size ? 0 : (uint8_t)text->data[i / size];
}

// In most dialects $ is the start of the statement, so it is read before any item is emitted.
static void fix_location(Assembler *as) {
    if (!as->dialect->data.dollar_moves_per_item)
        FOR_EACH (Term, term, as->scanner.statement.terms)
            if (term->kind == TERM_HERE)
                *term = (Term){
                    .kind = TERM_NUMBER, .column = term->column, .number = as->counter.address};
}

static void emit_items(Assembler *as, uint8_t size, uint8_t string_end_bits) {
    const Statement *statement = &as->scanner.statement;
    fix_location(as);
    FOR_EACH (const Operand, operand, statement->operands) {
        const Term *string = lone_term(statement, operand, TERM_STRING);
        if (string && (size == 1 || as->dialect->data.words_split_strings))
            emit_string(as, string, size, string_end_bits);
        else
            emit_value(as, operand_expr(statement, operand), size);
    }
}

// Tables of plain bytes are the bulk of many programs, and can be emitted in one piece.
static bool emit_plain_bytes(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    FOR_EACH (const Term, term, statement->terms)
        if (term->kind != TERM_NUMBER || (uint64_t)term->number > UINT8_MAX)
            return false;
    uint8_t *bytes = emit(as, statement->terms.count);
    for (size_t i = 0; bytes && i < statement->terms.count; i++)
        bytes[i] = (uint8_t)statement->terms.items[i].number;
    return true;
}

void emit_byte_data(Assembler *as) {
    if (!emit_plain_bytes(as))
        emit_items(as, 1, 0);
}

void emit_words(Assembler *as) {
    emit_items(as, 2, 0);
}

void emit_triples(Assembler *as) {
    emit_items(as, 3, 0);
}

void emit_double_words(Assembler *as) {
    emit_items(as, 4, 0);
}

void emit_zero_ended(Assembler *as) {
    emit_items(as, 1, 0);
    emit_bytes(as, (Text){"", 1});
}

void emit_bit_ended(Assembler *as) {
    emit_items(as, 1, 0x80);
}

static int64_t size_operand(Assembler *as) {
    int64_t size;
    Expr expr = operand_at(as, 0);
    as->counter.stretch += expr.count > 1 || expr.terms->kind != TERM_NUMBER; // it may depend on $
    layout_value_in(as, expr, "a size", (Span){0, IMAGE_LIMIT}, &size);
    return size;
}

void emit_space(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    if (lone_term(statement, statement->operands.items, TERM_STRING))
        emit_items(as, 1, 0);
    else if (operand_count(as) == 1)
        (as->dialect->data.ds_only_reserves ? reserve : emit_blank)(as, size_operand(as));
    else
        emit_repeated(as, fill_operand(as, 1, as->settings->fill), size_operand(as));
}

void emit_fill(Assembler *as) {
    int64_t size = size_operand(as);
    emit_repeated(as, fill_operand(as, 1, 0xFF), size);
}

void reserve_space(Assembler *as) {
    reserve(as, size_operand(as) *
                    (as->scanner.statement.directive == DIRECTIVE_RESERVE_WORDS ? 2 : 1));
}

void add_to_charmap(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    if (!operand_count(as)) {
        hash_free(&as->charmap);
        return;
    }
    const Term *string = lone_term(statement, statement->operands.items, TERM_STRING);
    if (!string || string->length == 2 || operand_count(as) < 2) {
        error_at(as, place_at(as, operand_at(as, 0).column),
                 "expected a string, and then the bytes that stand for it");
        return;
    }
    size_t count = operand_count(as) - 1;
    char *bytes = NEW_ARRAY(&as->arena, char, count);
    for (size_t i = 0; i < count; i++)
        bytes[i] = (char)fill_operand(as, i + 1, 0);
    as->scratch.length = 0;
    if (string_text(as, string, &as->scratch))
        string_map(as, buffer_text(&as->scratch), (Text){bytes, count});
}
