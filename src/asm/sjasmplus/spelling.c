#include "asm/sjasmplus/spelling.h"

#include "asm/expand/structure.h"
#include "asm/layout/padding.h"
#include "syntax/bounds.h"

// Removes all up to the first blank.
static Text take_unbroken(Text *text) {
    const char *start = text->start;
    while (text->length && skip_blanks(text->start) == text->start)
        take_character(text);
    return text_between(start, text->start);
}

// The options that are not named here change no bytes.
static void set_option(Room *room, Text option) {
    Pass *pass = room->pass;
    SyntaxOptions *options = &room->options;
    Text value = option, key = text_split(&value, '=');
    if (text_is(key, "--syntax")) {
        options->needs_double_comma |= text_contains(value, 'a');
        options->parentheses_only_group |= text_contains(value, 'B');
        options->m_is_memory |= text_contains(value, 'M');
        options->replaces_parts &= !text_contains(value, 's');
    } else if (text_is(key, "--zxnext")) {
        name_cpu(room->encoder->target, CPU_Z80N);
        options->has_emulator_calls = text_is(value, "cspect");
    } else if (text_is(key, "--dirbol")) {
        options->allows_directives_in_column_0 = true;
    } else if (text_is(key, "--reversepop")) {
        options->pops_backwards = true;
    } else if (text_is(key, "reset")) {
        *options = (SyntaxOptions){.replaces_parts = true};
    } else if (text_is(key, "push")) {
        PUSH(room->pushed_options, *options);
    } else if (text_is(key, "pop") && room->pushed_options.count) {
        *options = room->pushed_options.items[--room->pushed_options.count];
    } else if (option.start[0] != '-' &&
               !text_is_among(option, "listoff liston listall listact listmc")) {
        report_warning(&pass->diagnostics, WARNING_IGNORED, place_of(pass, option.start),
                       text_is(key, "pop") ? "no options have been pushed, so this is ignored"
                                           : "this is not an option, and is ignored");
    }
}

void set_options(Room *room) {
    Pass *pass = room->pass;
    for (Text rest = pass->scanner.statement.text; rest.length; rest = trim_blanks(rest))
        set_option(room, take_unbroken(&rest));
    room->encoder->needs_double_comma = room->options.needs_double_comma;
    pass->language.allows_directives_in_column_0 = room->options.allows_directives_in_column_0;
    pass->language.replaces_parts = room->options.replaces_parts;
}

void add_comment_keywords(Room *room) {
    Pass *pass = room->pass;
    Text list = pass->scanner.statement.text;
    if (!text_is(take_unbroken(&list), "comment"))
        return;
    while (list.length) {
        Text keyword = text_trim(text_split(&list, ','));
        if (keyword.length)
            PUSH(room->program->debugger.comment_keywords, arena_text(&pass->arena, keyword));
    }
}

// Gives the statement an operand that it has left out.
static Term *supply_operand(Statement *statement, TermKind kind) {
    PUSH(statement->operands, (Operand){(uint32_t)statement->terms.count, 1, statement->column,
                                        statement->end, WRAP_NONE});
    return statement_add_term(statement, kind, statement->column);
}

// s and ns are m and p, except where only a target can stand.
static void respell_conditions(Room *room) {
    Pass *pass = room->pass;
    const Statement *statement = &pass->scanner.statement;
    size_t step = is_command(room, "ret") ? 1 : 2;
    for (size_t i = 0; i + step <= operand_count(pass); i += step) {
        Term *term = lone_term(statement, &statement->operands.items[i], TERM_WORD);
        if (term && text_is_among(word_text(term->word), "s ns"))
            term->word = word_intern(pass->words, text_of(term->word->length == 1 ? "m" : "p"));
    }
}

static void reverse_operands(Statement *statement) {
    for (Operand *low = statement->operands.items, *high = &LAST(statement->operands); low < high;
         low++, high--) {
        Operand moved = *low;
        *low = *high;
        *high = moved;
    }
}

static void drop_parentheses(Room *room) {
    FOR_EACH (Operand, operand, room->pass->scanner.statement.operands)
        if (operand->wrap == WRAP_PARENTHESES &&
            operand_shape(room->encoder->matcher, operand, SYNTAX_ZILOG).mode == MODE_AT_VALUE)
            operand->wrap = WRAP_NONE;
}

static void respell_m(Pass *pass) {
    Statement *statement = &pass->scanner.statement;
    FOR_EACH (Operand, operand, statement->operands) {
        Term *term = lone_term(statement, operand, TERM_WORD);
        if (term && text_is(word_text(term->word), "m")) {
            term->word = word_intern(pass->words, text_of("hl"));
            operand->wrap = WRAP_PARENTHESES;
        }
    }
}

// Of two values, the label goes on the last.
static void place_label_on_value(Room *room) {
    Statement *statement = &room->pass->scanner.statement;
    Match match;
    if (!match_instruction(room->encoder->matcher, written_in(statement), SYNTAX_ZILOG, &match))
        return;
    for (size_t i = 0; i < MAX_VALUES && match.code.instruction->slots[i].kind; i++)
        if (code_slot_offset(match.code, i))
            statement->label_offset = (uint8_t)code_slot_offset(match.code, i);
}

void respell_instruction(Room *room) {
    Pass *pass = room->pass;
    Statement *statement = &pass->scanner.statement;
    const Word *operation = statement->operation;
    if (!operation || !operation->mnemonic || (operation->macro && !statement->ignores_macro))
        return;
    size_t count = operand_count(pass);
    if (isa_mnemonics[operation->mnemonic].is_branch)
        respell_conditions(room);
    if (count > 1 && is_command(room, "sli")) {
        statement->operation = as_operation(pass->words, word_intern(pass->words, text_of("sll")));
        statement->ignores_macro = true;
    }
    if (!count && pass->language.cpu == CPU_Z80N && is_command(room, "mul"))
        supply_operand(statement, TERM_WORD)->word = word_intern(pass->words, text_of("de"));
    if (count && room->options.pops_backwards && is_command(room, "pop"))
        reverse_operands(statement);
    if (room->options.parentheses_only_group && !is_command(room, "in") && !is_command(room, "out"))
        drop_parentheses(room);
    if (room->options.m_is_memory && !isa_mnemonics[operation->mnemonic].is_branch)
        respell_m(pass);
    if (statement->label_offset == OFFSET_OF_VALUE)
        place_label_on_value(room);
}

// Appends the bytes of a string or a value. True for a string that has some, but not for 'c'.
static bool append_operand(Room *room, const Statement *statement, const Operand *operand,
                           Buffer *bytes) {
    const Term *string = lone_term(statement, operand, TERM_STRING);
    size_t before = bytes->length;
    int64_t value;
    if (string)
        return string_bytes(room->expander->coder, string, bytes) && bytes->length > before &&
               !is_character(room->pass, string, bytes->length - before);
    if (layout_value(room->guesses, operand_expr(statement, operand), &value) &&
        (value < -256 || value > 255))
        report_warning(&room->pass->diagnostics, WARNING_TRUNCATION,
                       place_at(room->pass, operand->start),
                       "this does not fit in a byte; only its low bits are kept");
    buffer_char(bytes, (char)value);
    return false;
}

// Nothing separates the offset from the first value, so it ends where it stops making sense.
void emit_shifted_bytes(Room *room, DataWriter *data) {
    Pass *pass = room->pass;
    Text text = pass->scanner.statement.text;
    const char *split =
        parse_part(pass, text, true)
            ? text_end(text)
            : MIN(pass->line->start + pass->inner_scanner.statement.error.column, text_end(text));
    int64_t offset;
    layout_value_of_text(room->guesses, text_between(text.start, split), &offset);
    const Statement *parsed = parse_part(pass, text_between(split, text_end(text)), false);
    Buffer bytes = {0};
    for (size_t i = 0, done = 0; parsed && i < parsed->operands.count; i++) {
        bool is_string = append_operand(room, parsed, &parsed->operands.items[i], &bytes);
        for (; done < bytes.length; done++)
            bytes.data[done] = (char)(bytes.data[done] + offset);
        if (is_string && is_command(room, "abytec"))
            bytes.data[done - 1] = (char)(bytes.data[done - 1] | 0x80);
    }
    if (is_command(room, "abytez"))
        buffer_char(&bytes, 0);
    emit_bytes(data->layout, buffer_text(&bytes));
    buffer_free(&bytes);
}

static void emit_values_and_fill(Room *room, int64_t size) {
    Pass *pass = room->pass;
    const Statement *statement = &pass->scanner.statement;
    Buffer bytes = {0};
    for (size_t i = 1; i < operand_count(pass); i++)
        append_operand(room, statement, &statement->operands.items[i], &bytes);
    if (bytes.length > (size_t)MAX(size, 1))
        report_warning(&pass->diagnostics, WARNING_TRUNCATION, operation_place(pass),
                       "there are more values than room, and the last are left out");
    uint8_t *filled =
        emit_repeated(room->layout, bytes.length ? (uint8_t)bytes.data[bytes.length - 1] : 0, size);
    if (filled && bytes.length)
        memcpy(filled, bytes.data, MIN(bytes.length, (size_t)size));
    buffer_free(&bytes);
}

void emit_listed_space(Room *room, DataWriter *data) {
    Pass *pass = room->pass;
    const Statement *statement = &pass->scanner.statement;
    Layout *layout = room->layout;
    int64_t size;
    if (lone_term(statement, statement->operands.items, TERM_STRING)) {
        emit_space(data);
        return;
    }
    if (operand_at(pass, 0).count > 1 || operand_at(pass, 0).terms->kind != TERM_NUMBER)
        begin_stretch(layout);
    layout_value_in(room->guesses, operand_at(pass, 0), "a size",
                    (Span){room->device ? -layout->position.address : 0, IMAGE_LIMIT}, &size);
    if (size < 0) {
        report_warning(&pass->diagnostics, WARNING_OUTPUT,
                       place_at(pass, operand_at(pass, 0).column),
                       "this size is negative, so the address goes back");
        move_origin(layout, layout->position.address + size);
    } else if (operand_count(pass) == 1) {
        emit_blank(layout, size);
    } else {
        emit_values_and_fill(room, size);
    }
}

void align_by_default(Room *room) {
    if (!operand_count(room->pass))
        supply_operand(&room->pass->scanner.statement, TERM_NUMBER)->number = DEFAULT_ALIGNMENT;
    align(room->layout);
}

void emit_emulator_call(Room *room, DataWriter *data) {
    Pass *pass = room->pass;
    const Signal *signal = isa_signals;
    while (signal + 1 < isa_signals + isa_signal_count && !is_command(room, signal->name))
        signal++;
    if (!room->options.has_emulator_calls) {
        refuse(pass, "'%s' is for the CSpect emulator, and needs 'opt --zxnext=cspect'",
               signal->name);
    } else if (operand_count(pass) != signal->operand_count) {
        refuse(pass, "'%s' takes %d operands", signal->name, signal->operand_count);
    } else {
        emit_bytes(room->layout, (Text){(const char *)signal->bytes, sizeof signal->bytes});
        for (size_t i = 0; i < signal->operand_count; i++)
            emit_value(data, operand_at(pass, i), i ? 2 : 1);
    }
}
