#include "asm/expand/repeat.h"

#include "asm/expand/argument.h"
#include "asm/read/body.h"
#include "asm/read/reader.h"
#include "asm/value/guess.h"
#include "asm/value/string.h"
#include "syntax/bounds.h"

enum { IDLE_LOOP_LIMIT = 500000 / LIMIT_DIVISOR };
static const Span round_counts = {0, INT32_MAX}, counter_values = {INT32_MIN, INT32_MAX};

// Collects the body for the prepared frame, and starts it if it has any rounds.
static void run_body(Expander *expander, Frame *frame) {
    Pass *pass = expander->pass;
    const char *name = pass->scanner.statement.operation->text;
    Line *caller = kept_place(pass, operation_place(pass)).line;
    if (collect_body(expander->reader, frame->kind == FRAME_WHILE, &frame->own_body,
                     &frame->body) &&
        frame->rounds)
        push_frame(expander->reader, name, caller);
}

void skip_body(Expander *expander) {
    Frame *frame = prepare_frame(expander->reader, FRAME_REPEAT);
    frame->rounds = 0;
    run_body(expander, frame);
}

static bool bind_name(Pass *pass, Frame *frame, Text name) {
    PUSH(frame->bindings, (Binding){arena_text(&frame->arena, name), text_of("")});
    return is_name(name) ||
           error_at(pass, place_of(pass, name.start), "expected a name, found '%.*s'", SHOWN(name));
}

// rept COUNT[,NAME[,FIRST[,STEP]]]
void repeat_counted(Expander *expander) {
    Pass *pass = expander->pass;
    Frame *frame = prepare_frame(expander->reader, FRAME_REPEAT);
    layout_value_in(expander->guesses, operand_at(pass, 0), "a repeat count", round_counts,
                    &frame->rounds);
    frame->counter.first = 0;
    frame->counter.step = 1;
    frame->counter.arithmetic = arithmetic_of(expander->values);
    if (operand_count(pass) > 1)
        bind_name(pass, frame, operand_text(pass, &pass->scanner.statement.operands.items[1]));
    if (operand_count(pass) > 2)
        layout_value_in(expander->guesses, operand_at(pass, 2), "a first value", counter_values,
                        &frame->counter.first);
    if (operand_count(pass) > 3)
        layout_value_in(expander->guesses, operand_at(pass, 3), "a step", counter_values,
                        &frame->counter.step);
    run_body(expander, frame);
}

static Text without_delimiters(Text text, const char *pairs) {
    for (; *pairs && text.length >= 2; pairs += 2)
        if (text.start[0] == pairs[0] && text.start[text.length - 1] == pairs[1])
            return (Text){text.start + 1, text.length - 2};
    return text;
}

// To an 8-bit assembler each byte is a character. Only one that is to be recoded must stay whole.
static void add_character(Expander *expander, Frame *frame, Text character) {
    Pass *pass = expander->pass;
    Buffer bytes = {0};
    append_as_saved(&bytes, character);
    if (bytes.length == 1 || are_strings_recoded(expander->coder))
        PUSH(frame->items, character);
    else
        for (size_t i = 0; i < bytes.length; i++) {
            pass->scratch.length = 0;
            add_lone_byte(&pass->scratch, bytes.data[i]);
            PUSH(frame->items, arena_text(&frame->arena, buffer_text(&pass->scratch)));
        }
    buffer_free(&bytes);
}

static void add_characters(Expander *expander, Frame *frame, Text list) {
    Pass *pass = expander->pass;
    const char *delimiters = pass->language.macros->ampersand_pastes ? "<>" : "<>\"\"''";
    Text text = keep_argument(pass, without_delimiters(list, delimiters), &frame->arena);
    for (Text rest = text; rest.length;)
        add_character(expander, frame, take_character(&rest));
    if (!text.length && pass->language.macros->has_empty_items)
        PUSH(frame->items, text);
}

// z88dk's reptc gives the code of each character of a string, a name or a decimal number.
static void add_codes(Expander *expander, Frame *frame, Text list) {
    Pass *pass = expander->pass;
    const Statement *parsed = parse_part(pass, list, false);
    Buffer bytes = {0};
    const Term *term = parsed && parsed->terms.count == 1 ? parsed->terms.items : NULL;
    if (term && term->kind == TERM_STRING)
        string_bytes(expander->coder, term, &bytes);
    else if (term && term->kind == TERM_NUMBER)
        buffer_decimal(&bytes, term->number);
    else if (term)
        buffer_append(&bytes, list);
    else if (parsed)
        error_at(pass, place_of(pass, list.start), "expected a string, a name or a number");
    for (size_t i = 0; i < bytes.length; i++) {
        pass->scratch.length = 0;
        buffer_decimal(&pass->scratch, (uint8_t)bytes.data[i]);
        PUSH(frame->items, arena_text(&frame->arena, buffer_text(&pass->scratch)));
    }
    buffer_free(&bytes);
}

static void add_items(Expander *expander, Frame *frame, Text list) {
    take_brackets(expander->pass, &list);
    Text rest = list;
    take_argument(expander, &rest, &frame->arena);
    // The whole list may be in angle brackets, or each item in its own.
    list = rest.length ? list : without_delimiters(list, "<>");
    bool ends_empty =
        !list.length || (text_end(list)[-1] == ',' &&
                         text_end(list)[-2] != expander->pass->language.macros->argument_escape);
    while (list.length)
        PUSH(frame->items,
             arena_text(&frame->arena, take_argument(expander, &list, &frame->arena)));
    if (ends_empty && expander->pass->language.macros->has_empty_items)
        PUSH(frame->items, text_of(""));
}

void repeat_for_each(Expander *expander) {
    Pass *pass = expander->pass;
    const Statement *statement = &pass->scanner.statement;
    Frame *frame = prepare_frame(expander->reader, FRAME_EACH);
    Text list = statement->text, name = take_item(&pass->language, &list);
    list = trim_blanks(list);
    if (list.length && list.start[0] == '<' && *skip_blanks(text_end(list)) != '\n' &&
        !skip_angles(&pass->language, list.start, text_end(list)))
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, place_of(pass, list.start),
                       "this '<' is not closed before the statement ends, and is read as text");
    if (bind_name(pass, frame, name))
        (statement->directive == DIRECTIVE_EACH_ITEM   ? add_items
         : statement->directive == DIRECTIVE_EACH_CODE ? add_codes
                                                       : add_characters)(expander, frame, list);
    frame->rounds = (int64_t)frame->items.count;
    run_body(expander, frame);
}

// What a pass holds on to until its end.
static size_t count_kept(const Expander *expander) {
    return expander->program->records.count + expander->pass->words->table.count +
           expander->pass->kept_count;
}

// A loop without end would otherwise fill the memory long before it reached the limit on lines.
static bool check_progress(Expander *expander, Frame *frame) {
    Pass *pass = expander->pass;
    size_t emitted = expander->program->image.bytes.length;
    if (!frame->round || frame->progress.emitted != emitted)
        frame->progress = (Progress){emitted, count_kept(expander)};
    if (count_kept(expander) - frame->progress.kept <= IDLE_LOOP_LIMIT)
        return true;
    diagnostics_make_room(&pass->diagnostics);
    pass->is_aborted = true;
    return error_at(pass, line_place(pass->line->parent),
                    "this loop passes the limit of 500,000 listed lines, labels and messages "
                    "without emitting a byte; does it never end?");
}

// The `while` is the first statement of its own body, and tests its condition there.
void repeat_while(Expander *expander) {
    int64_t condition;
    if (!expander->reader->frame->is_at_test) {
        Frame *frame = prepare_frame(expander->reader, FRAME_WHILE);
        frame->rounds = INT64_MAX;
        run_body(expander, frame);
        return;
    }
    expander->reader->frame->is_at_test = false;
    if (!check_progress(expander, expander->reader->frame) ||
        !layout_value(expander->guesses, operand_at(expander->pass, 0), &condition) || !condition)
        abandon_frame(expander->reader);
}

void repeat_statement(Expander *expander) {
    Pass *pass = expander->pass;
    const Statement *statement = &pass->scanner.statement;
    Text count = text_between(pass->line->start + statement->column + 1,
                              pass->line->start + statement->end),
         rest = statement->text;
    if (!count.length) { // .(N)
        const char *closed = rest.length ? skip_brackets(&pass->language, rest.start) : NULL;
        count = text_between(rest.start, closed ? MIN(closed, text_end(rest)) : text_end(rest));
        rest = text_from(rest, count.length);
    }
    Frame *frame = prepare_frame(expander->reader, FRAME_REPEAT);
    buffer_printf(&frame->own_body, " %.*s\n", (int)rest.length, rest.start);
    frame->body = (Body){buffer_text(&frame->own_body), pass->line->file, pass->line->number};
    if (layout_value_of_text(expander->guesses, count, &frame->rounds) && frame->rounds > 0)
        push_frame(expander->reader, statement->operation->text, pass->line);
}
