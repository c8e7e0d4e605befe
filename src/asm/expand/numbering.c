#include "asm/expand/numbering.h"

#include "asm/value/scope.h"
#include "syntax/bounds.h"

// Removes the text before the brace, and leaves the brace. All of it if there is none.
static Text take_before(const Pass *pass, Text *text, char brace) {
    const char *start = text->start, *at = start, *end = text_end(*text);
    while (at < end && *at != brace)
        at = MIN(skip_token(&pass->language, at), end);
    *text = text_between(at, end);
    return trim_blanks(text_between(start, at));
}

// Of "ds.w 2".
static int64_t field_size(Expander *expander, Text text) {
    static const char *const kinds[] = {"ds.b", "ds.w", "ds.p", "ds.q"};
    Pass *pass = expander->pass;
    Text kind = word_at(text.start);
    int64_t count;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (text_is(kind, kinds[i])) {
            layout_value_of_text(expander->guesses, text_from(text, kind.length), &count);
            return count * (int64_t)(i + 1);
        }
    error_at(pass, place_of(pass, text.start), "expected ds.b, ds.w, ds.p or ds.q");
    return 0;
}

static void number_member(Expander *expander, Text item) {
    Pass *pass = expander->pass;
    Numbering *block = &expander->numbering;
    Text name = word_at(item.start);
    Word *word = expect_name(pass, item.length ? name : item);
    if (!word)
        return;
    Text rest = trim_blanks(text_from(item, name.length));
    int64_t size = block->directive == DIRECTIVE_ENUMERATION;
    if (rest.length && block->directive == DIRECTIVE_OFFSETS)
        size = field_size(expander, rest);
    else if (rest.length && rest.start[0] == '=')
        layout_value_of_text(expander->guesses, text_from(rest, 1), &block->next);
    else if (rest.length)
        error_at(pass, place_of(pass, rest.start), "expected '=' or a comma");
    Name *symbol = symbol_to_define(expander->scopes, word);
    if (symbol_claim(expander->scopes, symbol, SYMBOL_CONSTANT, place_of(pass, name.start).column))
        symbol_set(symbol, block->next);
    block->next += size;
    block->chain_end = block->is_chained ? block->next : block->chain_end;
}

static void read_members(Expander *expander, Text text) {
    Pass *pass = expander->pass;
    Numbering *block = &expander->numbering;
    if (!text.length)
        return;
    if (!block->has_brace && text.start[0] != '{')
        error_at(pass, place_of(pass, text.start), "expected '{'");
    text = text_from(text, !block->has_brace && text.start[0] == '{');
    block->has_brace = true;
    for (Text list = take_before(pass, &text, '}'); list.length;)
        number_member(expander, take_item(&pass->language, &list));
    if (text.length > 1)
        error_at(pass, place_of(pass, skip_blanks(text.start + 1)), "expected nothing after '}'");
    if (text.length)
        block->directive = DIRECTIVE_NONE;
}

void open_numbering(Expander *expander) {
    Pass *pass = expander->pass;
    Numbering *block = &expander->numbering;
    Text text = pass->scanner.statement.text;
    *block = (Numbering){pass->scanner.statement.directive, kept_place(pass, operation_place(pass)),
                         .chain_end = block->chain_end};
    if (block->directive == DIRECTIVE_OFFSETS)
        layout_value_of_text(expander->guesses, take_before(pass, &text, '{'), &block->next);
    block->is_chained = block->next != 0;
    block->next = block->next == -1 ? block->chain_end : block->next;
    block->chain_end = block->is_chained ? block->next : block->chain_end;
    read_members(expander, text);
}

static bool is_preprocessed(Pass *pass, const char *start) {
    const Word *word = as_operation(pass->words, word_of(pass->words, word_at(start)));
    return *start == '#' || word->macro || word->directive == DIRECTIVE_INCLUDE ||
           (directives[word->directive].traits & (OPENS_IF | CONTINUES_IF) &&
            !word->is_likely_label) ||
           text_is_among(word_text(word), "if rept repti");
}

bool continue_numbering(Expander *expander, uint32_t column) {
    Pass *pass = expander->pass;
    const char *start = skip_blanks(pass->line->start + column);
    if (is_preprocessed(pass, start))
        return false;
    const char *end = find_text_end(&pass->language, start, WHOLE_STATEMENT);
    expander->reader->frame->resume = find_next_statement(&pass->language, end);
    read_members(expander, trim_blanks(text_between(start, end)));
    return true;
}
