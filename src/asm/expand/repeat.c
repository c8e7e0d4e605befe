#include "asm/expand/repeat.h"

#include "asm/expand/argument.h"
#include "asm/expand/body.h"
#include "asm/read/reader.h"
#include "asm/value/guess.h"
#include "syntax/bounds.h"

static const Span round_counts = {0, INT32_MAX}, counter_values = {INT32_MIN, INT32_MAX};

// Collects the body for the prepared frame, and starts it if it has any rounds.
static void run_body(Assembler *as, Frame *frame) {
    const char *name = as->scanner.statement.operation->text;
    Line *caller = line_keep(as->line, &as->diagnostics.arena);
    if (collect_body(as, frame->kind == FRAME_WHILE, &frame->own_body, &frame->body) &&
        frame->rounds)
        push_frame(as, name, caller);
}

void skip_body(Assembler *as) {
    Frame *frame = prepare_frame(as, FRAME_REPEAT);
    frame->rounds = 0;
    run_body(as, frame);
}

static bool bind_name(Assembler *as, Frame *frame, Text name) {
    PUSH(frame->bindings, (Binding){arena_text(&frame->arena, name), text_of("")});
    return is_name(name) ||
           error_at(as, place_of(as, name.start), "expected a name, found '%.*s'", SHOWN(name));
}

// rept COUNT[,NAME[,FIRST[,STEP]]]
void repeat_counted(Assembler *as) {
    Frame *frame = prepare_frame(as, FRAME_REPEAT);
    layout_value_in(as, operand_at(as, 0), "a repeat count", round_counts, &frame->rounds);
    frame->counter = 0;
    frame->step = 1;
    if (operand_count(as) > 1)
        bind_name(as, frame, operand_text(as, &as->scanner.statement.operands.items[1]));
    if (operand_count(as) > 2)
        layout_value_in(as, operand_at(as, 2), "a first value", counter_values, &frame->counter);
    if (operand_count(as) > 3)
        layout_value_in(as, operand_at(as, 3), "a step", counter_values, &frame->step);
    run_body(as, frame);
}

static Text without_delimiters(Text text, const char *pairs) {
    for (; *pairs && text.length >= 2; pairs += 2)
        if (text.start[0] == pairs[0] && text.start[text.length - 1] == pairs[1])
            return (Text){text.start + 1, text.length - 2};
    return text;
}

// To an 8-bit assembler each byte is a character. Only one that is to be recoded must stay whole.
static void add_character(Assembler *as, Frame *frame, Text character) {
    Buffer bytes = {0};
    append_as_saved(&bytes, character);
    if (bytes.length == 1 || as->settings->string_charset)
        PUSH(frame->items, character);
    else
        for (size_t i = 0; i < bytes.length; i++) {
            as->scratch.length = 0;
            add_lone_byte(&as->scratch, bytes.data[i]);
            PUSH(frame->items, arena_text(&frame->arena, buffer_text(&as->scratch)));
        }
    buffer_free(&bytes);
}

static void add_characters(Assembler *as, Frame *frame, Text list) {
    const char *delimiters = as->language.macros->ampersand_pastes ? "<>" : "<>\"\"''";
    Text text = keep_argument(as, without_delimiters(list, delimiters), &frame->arena);
    for (Text rest = text; rest.length;)
        add_character(as, frame, take_character(&rest));
    if (!text.length && as->language.macros->has_empty_items)
        PUSH(frame->items, text);
}

static void add_items(Assembler *as, Frame *frame, Text list) {
    Text rest = list;
    take_argument(as, &rest, &frame->arena);
    // The whole list may be in angle brackets, or each item in its own.
    list = rest.length ? list : without_delimiters(list, "<>");
    bool ends_empty = !list.length || (text_end(list)[-1] == ',' &&
                                       text_end(list)[-2] != as->language.macros->argument_escape);
    while (list.length)
        PUSH(frame->items, arena_text(&frame->arena, take_argument(as, &list, &frame->arena)));
    if (ends_empty && as->language.macros->has_empty_items)
        PUSH(frame->items, text_of(""));
}

void repeat_for_each(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    Frame *frame = prepare_frame(as, FRAME_EACH);
    Text list = statement->text, name = take_item(&as->language, &list);
    list = trim_blanks(list);
    if (list.length && list.start[0] == '<' && *skip_blanks(text_end(list)) != '\n' &&
        !skip_angles(&as->language, list.start, text_end(list)))
        report_warning(&as->diagnostics, WARNING_AMBIGUOUS, place_of(as, list.start),
                       "this '<' is not closed before the statement ends, and is read as text");
    if (bind_name(as, frame, name))
        (statement->directive == DIRECTIVE_EACH_ITEM ? add_items : add_characters)(as, frame, list);
    frame->rounds = (int64_t)frame->items.count;
    run_body(as, frame);
}

// What a pass holds on to until its end.
static size_t count_kept(const Assembler *as) {
    return as->program.records.count + as->words->table.count + as->messages.count +
           as->guesses.count + as->patches.count + as->questions.count + as->jumps.count +
           as->pending_symbols.count;
}

// A loop without end would otherwise fill the memory long before it reached the limit on lines.
static bool check_progress(Assembler *as, Frame *frame) {
    if (!frame->round || frame->emitted != as->program.image.bytes.length) {
        frame->emitted = as->program.image.bytes.length;
        frame->kept = count_kept(as);
    }
    if (count_kept(as) - frame->kept <= IDLE_LOOP_LIMIT)
        return true;
    diagnostics_make_room(&as->diagnostics);
    as->is_aborted = true;
    return error_at(as, line_place(as->line->parent),
                    "this loop passes the limit of 500,000 listed lines, labels and messages "
                    "without emitting a byte; does it never end?");
}

// The `while` is the first statement of its own body, and tests its condition there.
void repeat_while(Assembler *as) {
    int64_t condition;
    if (!as->frame->is_at_test) {
        Frame *frame = prepare_frame(as, FRAME_WHILE);
        frame->rounds = INT64_MAX;
        run_body(as, frame);
        return;
    }
    as->frame->is_at_test = false;
    if (!check_progress(as, as->frame) || !layout_value(as, operand_at(as, 0), &condition) ||
        !condition)
        abandon_frame(as);
}

void repeat_statement(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    Text count = text_between(as->line->start + statement->column + 1,
                              as->line->start + statement->end),
         rest = statement->text;
    if (!count.length) { // .(N)
        const char *closed = rest.length ? skip_brackets(&as->language, rest.start) : NULL;
        count = text_between(rest.start, closed ? MIN(closed, text_end(rest)) : text_end(rest));
        rest = text_from(rest, count.length);
    }
    Frame *frame = prepare_frame(as, FRAME_REPEAT);
    buffer_printf(&frame->own_body, " %.*s\n", (int)rest.length, rest.start);
    frame->body = (Body){buffer_text(&frame->own_body), as->line->file, as->line->number};
    if (layout_value_of_text(as, count, &frame->rounds) && frame->rounds > 0)
        push_frame(as, statement->operation->text, as->line);
}
