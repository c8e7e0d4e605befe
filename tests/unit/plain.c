// The shortcut for plain operands must leave what the lexer and the parser would have left.
#include "support.h"
#include "syntax/bounds.h"

static const char fragments[] =
    "a hl ix .b . .5 _x @1 ? x$y FFh ffH label af' 0 1 08 10 010 1b 1f 1d 12h 0b1h 0x1F 0X1f 0x "
    "0xg "
    "0h1 1_0 1.5 1$ 1'0 4MHz 9999999999999999 99999999999999999999 0FFFFFFFFFFFFFFFFFh $ $$ $1f $g "
    "# #1F ## #g %1 &1 'a' + - ( ) ( ) , , , , + - ; : \\ ! | * [ ] ~ = \xC2\xA0 \t \t "
    "/ < > ^ % ** // /* << >> <= <> <? && ++ (ix) (ix-1)";

typedef VECTOR(Text) Texts;

static Presence is_never_there(struct Names *names, Word *word) {
    (void)names, (void)word;
    return IS_NO_SYMBOL;
}

// Taken from the grammar, so that a new one cannot be forgotten.
static void add_keywords(Texts *texts, Text grammar) {
    for (const char *at = grammar.start; at < text_end(grammar); at++)
        if (at[0] == '\'' && is_letter(at[1]) && *skip_word(at + 1) == '\'')
            PUSH(*texts, word_at(at + 1));
}

static void describe(const Scanner *scanner, Buffer *out) {
    const Statement *statement = &scanner->statement;
    out->length = 0;
    if (statement->error.text) {
        buffer_printf(out, "error at %u", statement->error.column);
        return;
    }
    buffer_printf(out, "next %s warning %s", scanner->next ? scanner->next : "none",
                  statement->warning.text ? statement->warning.text : "none");
    FOR_EACH (const Operand, operand, statement->operands)
        buffer_printf(out, " [%u+%u %u-%u %u]", operand->first, operand->count, operand->start,
                      operand->end, operand->wrap);
    FOR_EACH (const Term, term, statement->terms)
        buffer_printf(out, " %u/%u@%u=%lld", term->kind, term->op, term->column,
                      term->kind == TERM_CYCLES ? 0 : (long long)term->number);
}

// Each atom is tried in each shape, and then at random.
static void write_line(Buffer *line, const Texts *texts, size_t round, uint64_t *seed) {
    static const char *const shapes[] = {"X",    "(X)",    "X,a",     "a,X ; !mov", "X+1",
                                         "X-a",  "(ix-X)", "(X+X)",   "1+X",        "a,X,",
                                         "X,,X", "aXa",    "1 X 1",   "1*X",        "1&X",
                                         "1<X",  "X>1",    "( X )/2", "(a)X(1)",    "X (1)"};
    const char *shape = round < texts->count * COUNT_OF(shapes) ? shapes[round / texts->count]
                                                                : &"?????"[next_random(seed) % 5];
    line->length = 0;
    buffer_string(line, " ld ");
    for (; *shape; shape++)
        buffer_append(line, *shape == 'X'   ? texts->items[round % texts->count]
                            : *shape == '?' ? texts->items[next_random(seed) % texts->count]
                                            : (Text){shape, 1});
    buffer_char(line, '\n');
}

// Fragments at random seldom make an expression in which precedence counts.
static void write_expression(Buffer *line, size_t depth, uint64_t *seed) {
    static const char *const atoms[] = {"1", "10", "ix", "size", "$F", "0Ah", "low", "-2"};
    for (size_t left = 1 + next_random(seed) % 4; left--;) {
        if (depth && next_random(seed) % 4 == 0) {
            buffer_char(line, '(');
            write_expression(line, depth - 1, seed);
            buffer_char(line, ')');
        } else {
            buffer_string(line, atoms[next_random(seed) % COUNT_OF(atoms)]);
        }
        buffer_repeat(line, ' ', next_random(seed) % 2);
        buffer_repeat(line, "+-*/&<>,"[next_random(seed) % 8], left > 0);
        buffer_repeat(line, ' ', next_random(seed) % 2);
    }
}

// parse_operands takes no shortcut.
static void compare_readings(Scanner *scanner, const char *line, const char *dialect) {
    Buffer quick = {0}, full = {0};
    parse_statement(scanner, line, 0);
    if (!scanner->statement.label && scanner->statement.operation) {
        describe(scanner, &quick);
        parse_operands(scanner, line, (uint32_t)strlen(" ld "));
        describe(scanner, &full);
    }
    if (!text_equal(buffer_text(&quick), buffer_text(&full)))
        ck_abort_msg("%s:%s%s\n%s", dialect, line, buffer_terminated(&quick),
                     buffer_terminated(&full));
    buffer_free(&quick);
    buffer_free(&full);
}

START_TEST(the_shortcut_changes_nothing) {
    const Dialect *dialect = &dialects[_i];
    Buffer grammar = read_whole_file("grammar/lexer.re"), line = {0};
    Texts texts = {0};
    for (Text rest = text_of(fragments); rest.length;)
        PUSH(texts, text_split(&rest, ' '));
    size_t fragment_count = texts.count;
    add_keywords(&texts, buffer_text(&grammar));
    ck_assert_uint_gt(texts.count, fragment_count + 30);
    Words words;
    words_start(&words, &dialect->words);
    Language language = {
        &words,           &dialect->lines, &dialect->literals,     &dialect->operators,
        &dialect->macros, is_never_there,  .syntax = SYNTAX_ZILOG, .possible_syntaxes = UINT32_MAX,
        .cpu = CPU_Z80};
    Scanner scanner = {.language = &language};
    uint64_t seed = 1;
    for (size_t round = 0; round < 8000; round++) {
        write_line(&line, &texts, round, &seed);
        for (language.radix = 10; language.radix <= 16; language.radix += 6)
            compare_readings(&scanner, buffer_terminated(&line), dialect->name);
        language.radix = 10;
        line.length = strlen(" ld ");
        write_expression(&line, 2, &seed);
        buffer_char(&line, '\n');
        compare_readings(&scanner, buffer_terminated(&line), dialect->name);
    }
    scanner_free(&scanner);
    words_free(&words);
    free(texts.items);
    buffer_free(&line);
    buffer_free(&grammar);
}
END_TEST

TCase *plain_tests(void) {
    TCase *group = tcase_create("plain");
    tcase_add_loop_test(group, the_shortcut_changes_nothing, 0, (int)dialect_count);
    return group;
}
