#include "asm/expand/preprocess.h"

#include "asm/read/text_define.h"
#include "asm/value/mention.h"
#include "asm/value/scope.h"
#include "syntax/bounds.h"

static void set_symbol(Expander *expander, Text text, int64_t value) {
    Pass *pass = expander->pass;
    Word *word = expect_name(pass, text);
    Name *name = word ? symbol_to_define(expander->scopes, word) : NULL;
    if (name &&
        symbol_claim(expander->scopes, name, SYMBOL_VARIABLE, place_of(pass, text.start).column))
        symbol_set(name, value);
}

static bool is_constant(Expander *expander, const Term *term) {
    if (term->kind != TERM_WORD)
        return term->kind == TERM_STRING
                   ? expander->pass->line->start[term->column] == '\''
                   : !(BIT(term->kind) & UNBOUND_TERMS) || term->kind == TERM_BACKWARD_LABEL;
    const Name *name = symbol_in_scope(expander->scopes, term->word);
    return is_defined(expander->values->names, name) && name->state == VALUE_KNOWN &&
           name->symbol.kind != SYMBOL_LABEL && !name->symbol.follows_label;
}

// The body has not had its defines replaced, so it is read from a line of its own.
static bool constant_value(Expander *expander, Text body, int64_t *value) {
    Pass *pass = expander->pass;
    Buffer text = {0};
    append_replaced(expander->reader, body, &text);
    Line *written = pass->line, line = stand_in_line(pass, &text);
    pass->line = &line;
    const Statement *parsed = parse_part(pass, line_text(&line), true);
    bool has_value = parsed && parsed->operands.count == 1;
    for (size_t i = 0; has_value && i < parsed->terms.count; i++)
        has_value = is_constant(expander, &parsed->terms.items[i]);
    has_value = has_value && layout_value(expander->guesses,
                                          operand_expr(parsed, parsed->operands.items), value);
    pass->line = written;
    buffer_free(&text);
    return has_value;
}

void define_symbols_or_text(Expander *expander) {
    Pass *pass = expander->pass;
    Text text = pass->scanner.statement.text, name = word_at(text.start);
    int64_t value;
    if (pass->scanner.statement.operation->text[0] != '#') {
        const char *end = find_text_end(&pass->language, text.start, TO_SEPARATOR);
        expander->reader->frame->resume = find_next_statement(&pass->language, end);
        text = text_between(text.start, end);
        do
            set_symbol(expander, take_item(&pass->language, &text), 1);
        while (text.length);
    } else if (is_name(name) && *text_end(name) != '(' &&
               constant_value(expander, text_from(text, name.length), &value)) {
        set_define(expander->reader, word_of(pass->words, name), NULL);
        set_symbol(expander, name, value);
    } else {
        mention_define(expander->scopes, add_define(expander->reader));
    }
}

void assign_text(Expander *expander) {
    Pass *pass = expander->pass;
    Text text = pass->scanner.statement.text;
    Word *name = pass->scanner.statement.label;
    if (!name && !(name = expect_name(pass, trim_blanks(text_split(&text, '=')))))
        return;
    if (!name->define)
        set_define(expander->reader, name, new_define(pass, text_of("")));
    Buffer body = {0};
    append_replaced(expander->reader, trim_blanks(text), &body);
    set_define(expander->reader, name, new_define(pass, buffer_text(&body)));
    buffer_free(&body);
}

void forget_names(Expander *expander) {
    Pass *pass = expander->pass;
    Text list = pass->scanner.statement.text;
    do {
        Word *word = expect_name(pass, take_item(&pass->language, &list));
        if (word && word->define)
            set_define(expander->reader, word, NULL);
        else if (word && word->name && word->name->symbol.kind != SYMBOL_LABEL &&
                 word->name->state == VALUE_KNOWN)
            word->name->symbol.kind = SYMBOL_NONE;
    } while (list.length);
}
