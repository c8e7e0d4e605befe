#include "asm/value/message.h"

#include <inttypes.h>

#include "asm/value/resolve.h"
#include "asm/value/string.h"
#include "source/render.h"
#include "syntax/bounds.h"

void messages_start(Messages *messages, Values *values) {
    *messages = (Messages){
        .pass = values->pass, .program = values->program, .coder = values->coder, .values = values};
}

void messages_free(Messages *messages) {
    free(messages->list.items);
}

static MessagePart read_part(Messages *messages, const Statement *statement,
                             const Operand *operand) {
    Pass *pass = messages->pass;
    const Term *string = lone_term(statement, operand, TERM_STRING);
    if (!string) {
        bind(messages->values, operand_expr(statement, operand));
        return (MessagePart){.value = defer(pass, operand_expr(statement, operand))};
    }
    pass->scratch.length = 0;
    string_text(messages->coder, string, &pass->scratch);
    return (MessagePart){.text = arena_text(&pass->arena, buffer_text(&pass->scratch))};
}

// Text that is not a list of strings and values is taken as it stands, as in "#error no ROM".
static Message new_message(Messages *messages, Text text) {
    Pass *pass = messages->pass;
    Directive directive = pass->scanner.statement.directive;
    bool is_list = text.length && (directive == DIRECTIVE_PRINT || is_quote(text.start[0]));
    const Statement *parsed = is_list ? parse_part(pass, text, true) : NULL;
    size_t count = parsed ? parsed->operands.count : text.length > 0;
    MessagePart *parts = NEW_ARRAY(&pass->arena, MessagePart, count);
    for (size_t i = 0; i < count; i++)
        parts[i] = parsed ? read_part(messages, parsed, &parsed->operands.items[i])
                          : (MessagePart){.text = arena_text(&pass->arena, text)};
    return (Message){directive, kept_place(pass, operation_place(pass)), .parts = parts,
                     .part_count = count};
}

void add_assertion(Messages *messages) {
    Pass *pass = messages->pass;
    Text rest = pass->scanner.statement.text, text = take_item(&pass->language, &rest);
    const Statement *parsed = parse_part(pass, text, false);
    if (!parsed)
        return;
    Expr expr = operand_expr(parsed, parsed->operands.items);
    Result result = value_now(messages->values, expr);
    // A message may hold timing functions, which every pass must meet in the same order.
    if (!rest.length && (result.outcome == FAILED || (result.outcome == EVALUATED && result.value)))
        return;
    const Deferred *condition = defer(pass, expr);
    Message message = new_message(messages, trim_blanks(rest));
    message.condition = condition;
    message.condition_text = arena_text(&pass->arena, text);
    PUSH(messages->list, message);
}

void add_message(Messages *messages) {
    Message message = new_message(messages, messages->pass->scanner.statement.text);
    PUSH(messages->list, message);
}

static const char *compose(Messages *messages, const Message *message, Buffer *out) {
    out->length = 0;
    for (const MessagePart *part = message->parts; part < message->parts + message->part_count;
         part++) {
        int64_t value;
        if (!part->value)
            buffer_append(out, part->text);
        else if (final_value(messages->values, part->value, &value))
            buffer_decimal(out, value);
    }
    return buffer_terminated(out);
}

// Where the two sides of the operator that ends `expr` meet.
static uint32_t start_of_right_side(Expr expr) {
    uint32_t index = expr.count - 1;
    for (int64_t needed = 1; needed > 0; needed--)
        needed += (int64_t)operand_count_of(&expr.terms[--index]);
    return index;
}

static void note_compared_values(Messages *messages, const Deferred *condition) {
    Expr expr = deferred_expr(condition);
    const Term *last = &expr.terms[expr.count - 1];
    if (last->kind != TERM_BINARY || !is_comparison(last->op))
        return;
    uint32_t middle = start_of_right_side(expr);
    Result left = evaluate_relative(messages->values, (Expr){expr.terms, middle, 0},
                                    condition->line, USE_FINAL);
    Result right =
        evaluate_relative(messages->values, (Expr){expr.terms + middle, expr.count - 1 - middle, 0},
                          condition->line, USE_FINAL);
    report_note(&messages->pass->diagnostics, (Place){0},
                "the left side is %" PRId64 " and the right side is %" PRId64, left.value,
                right.value);
}

static void judge_assertion(Messages *messages, const Message *message, Buffer *text) {
    int64_t holds;
    if (!final_value(messages->values, message->condition, &holds) || holds)
        return;
    if (message->part_count)
        error_at(messages->pass, deferred_place(message->condition), "assertion failed: %s",
                 compose(messages, message, text));
    else
        error_at(messages->pass, deferred_place(message->condition), "assertion failed: %.*s",
                 SHOWN(message->condition_text));
    note_compared_values(messages, message->condition);
}

static void print_lines(Buffer *out, Text text) {
    do {
        render_safely(out, text_split(&text, '\n'));
        buffer_char(out, '\n');
    } while (text.length);
}

void deliver_messages(Messages *messages) {
    Buffer text = {0};
    FOR_EACH (const Message, message, messages->list)
        if (message->directive == DIRECTIVE_ASSERT)
            judge_assertion(messages, message, &text);
        else if (message->directive == DIRECTIVE_PRINT)
            print_lines(&messages->program->printed, text_of(compose(messages, message, &text)));
        else if (message->directive == DIRECTIVE_WARNING)
            report_warning(&messages->pass->diagnostics, WARNING_USER, message->place, "%s",
                           compose(messages, message, &text));
        else
            error_at(messages->pass, message->place, "%s", compose(messages, message, &text));
    buffer_free(&text);
}
