#include "asm/message.h"

#include <inttypes.h>

#include "asm/value/resolve.h"
#include "asm/value/string.h"
#include "source/render.h"
#include "syntax/bounds.h"

static MessagePart read_part(Assembler *as, const Statement *statement, const Operand *operand) {
    const Term *string = lone_term(statement, operand, TERM_STRING);
    if (!string) {
        bind(as, operand_expr(statement, operand));
        return (MessagePart){.value = defer(as, operand_expr(statement, operand))};
    }
    as->scratch.length = 0;
    string_text(as, string, &as->scratch);
    return (MessagePart){.text = arena_text(&as->arena, buffer_text(&as->scratch))};
}

// Text that is not a list of strings and values is taken as it stands, as in "#error no ROM".
static Message new_message(Assembler *as, Text text) {
    Directive directive = as->scanner.statement.directive;
    bool is_list = text.length && (directive == DIRECTIVE_PRINT || is_quote(text.start[0]));
    const Statement *parsed = is_list ? parse_part(as, text, true) : NULL;
    size_t count = parsed ? parsed->operands.count : text.length > 0;
    MessagePart *parts = NEW_ARRAY(&as->arena, MessagePart, count);
    for (size_t i = 0; i < count; i++)
        parts[i] = parsed ? read_part(as, parsed, &parsed->operands.items[i])
                          : (MessagePart){.text = arena_text(&as->arena, text)};
    return (Message){directive, kept_place(as, operation_place(as)), .parts = parts,
                     .part_count = count};
}

void add_assertion(Assembler *as) {
    Text rest = as->scanner.statement.text, text = take_item(&as->language, &rest);
    const Statement *parsed = parse_part(as, text, false);
    if (!parsed)
        return;
    Expr expr = operand_expr(parsed, parsed->operands.items);
    Result result = value_now(as, expr);
    // A message may hold timing functions, which every pass must meet in the same order.
    if (!rest.length && (result.outcome == FAILED || (result.outcome == EVALUATED && result.value)))
        return;
    const Deferred *condition = defer(as, expr);
    Message message = new_message(as, trim_blanks(rest));
    message.condition = condition;
    message.condition_text = arena_text(&as->arena, text);
    PUSH(as->messages, message);
}

void add_message(Assembler *as) {
    Message message = new_message(as, as->scanner.statement.text);
    PUSH(as->messages, message);
}

static const char *compose(Assembler *as, const Message *message, Buffer *out) {
    out->length = 0;
    for (const MessagePart *part = message->parts; part < message->parts + message->part_count;
         part++) {
        int64_t value;
        if (!part->value)
            buffer_append(out, part->text);
        else if (final_value(as, part->value, &value))
            buffer_decimal(out, value);
    }
    return buffer_terminated(out);
}

// Where the two sides of the operator that ends `expr` meet.
static uint32_t start_of_right_side(Expr expr) {
    uint32_t index = expr.count - 1;
    for (int64_t needed = 1; needed > 0; needed--) {
        TermKind kind = expr.terms[--index].kind;
        needed += kind == TERM_CHOICE ? 3 : kind == TERM_BINARY ? 2 : kind == TERM_PREFIX;
    }
    return index;
}

static void note_compared_values(Assembler *as, const Deferred *condition) {
    Expr expr = deferred_expr(condition);
    const Term *last = &expr.terms[expr.count - 1];
    if (last->kind != TERM_BINARY || !is_comparison(last->op))
        return;
    uint32_t middle = start_of_right_side(expr);
    Result left = evaluate(as, (Expr){expr.terms, middle, 0}, condition->line, USE_FINAL);
    Result right = evaluate(as, (Expr){expr.terms + middle, expr.count - 1 - middle, 0},
                            condition->line, USE_FINAL);
    report_note(&as->diagnostics, (Place){0},
                "the left side is %" PRId64 " and the right side is %" PRId64, left.value,
                right.value);
}

static void judge_assertion(Assembler *as, const Message *message, Buffer *text) {
    int64_t holds;
    if (!final_value(as, message->condition, &holds) || holds)
        return;
    if (message->part_count)
        error_at(as, deferred_place(message->condition), "assertion failed: %s",
                 compose(as, message, text));
    else
        error_at(as, deferred_place(message->condition), "assertion failed: %.*s",
                 SHOWN(message->condition_text));
    note_compared_values(as, message->condition);
}

static void print_lines(Buffer *out, Text text) {
    do {
        render_safely(out, text_split(&text, '\n'));
        buffer_char(out, '\n');
    } while (text.length);
}

void deliver_messages(Assembler *as) {
    Buffer text = {0};
    FOR_EACH (const Message, message, as->messages)
        if (message->directive == DIRECTIVE_ASSERT)
            judge_assertion(as, message, &text);
        else if (message->directive == DIRECTIVE_PRINT)
            print_lines(&as->program.printed, text_of(compose(as, message, &text)));
        else if (message->directive == DIRECTIVE_WARNING)
            report_warning(&as->diagnostics, WARNING_USER, message->place, "%s",
                           compose(as, message, &text));
        else
            error_at(as, message->place, "%s", compose(as, message, &text));
    buffer_free(&text);
}
