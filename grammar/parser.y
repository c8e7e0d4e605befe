// Tokens -> statements. One call parses one statement, so an error never spoils the next.
//
// A statement's head is a fixed sequence, and most operands are an atom or simple arithmetic.
// syntax/plain.c records those, so the grammar begins with the first operand that needs it.
// Operators have no precedence of their own here. The grammar has numbered levels, and the lexer
// gives each operator the level that the dialect names.

%require "3.5"
%define api.pure full
%define api.value.type {uint32_t}
%define api.token.prefix {TOKEN_}
%define api.token.raw
%param {Scanner *scanner}
%expect 0

%code requires {
#include "syntax/scanner.h"
}

%code provides {
// For a statement's label and operation, and for its operands.
int next_head_token(Scanner *scanner);
int next_token(Phrase *phrase, Scanner *scanner);
}

%code {
#include "syntax/head.h"
#include "syntax/bounds.h"
#include "syntax/phrase.h"
#include "syntax/plain.h"
#include "syntax/unparsed.h"

// A value is the number of a phrase, and a rule leaves its result in its first. Copying each phrase
// to the stack, just after the lexer has filled it in, would stall the processor.
#define P(number) (scanner->phrases.items[number])

static int yylex(uint32_t *number, Scanner *scanner);
static void yyerror(Scanner *scanner, const char *message);
}

%token END LABEL OPERATION TEXT_OPERATION UNKNOWN
%token ATOM FUNCTION COMMA COLON OPEN CLOSE OPEN_BRACKET CLOSE_BRACKET STEP_AND_CLOSE INDEX

// Loosest first. The lexer counts on LEVEL_1 to LEVEL_11 being in sequence.
%token LEVEL_1 LEVEL_2 LEVEL_3 LEVEL_4 LEVEL_5 LEVEL_6 LEVEL_7 LEVEL_8 LEVEL_9 LEVEL_10 LEVEL_11
%token TIGHTEST_PREFIX PREFIX_BELOW_PRODUCTS PREFIX_BELOW_COMPARISONS LOOSEST_PREFIX

%precedence LOOSEST_PREFIX
%right QUESTION
%left LEVEL_11
%left LEVEL_10
%left LEVEL_9
%left LEVEL_8
%left LEVEL_7
%left LEVEL_6
%precedence PREFIX_BELOW_COMPARISONS
%left LEVEL_5
%left LEVEL_4
%left LEVEL_3
%left LEVEL_2
%precedence PREFIX_BELOW_PRODUCTS
%left LEVEL_1
%precedence TIGHTEST_PREFIX

%%

statement
    : END                                       { YYACCEPT; }
    | operands END                              { YYACCEPT; }
    ;

operands
    : expr                                      { phrase_operand(scanner, P($1)); }
    | address                                   { phrase_operand(scanner, P($1)); }
    | operands COMMA expr                       { phrase_operand(scanner, P($3)); }
    | operands COMMA address                    { phrase_operand(scanner, P($3)); }
    | operands COMMA                            { phrase_missing_operand(scanner); }
    ;

// Memory operands that are not expressions too.
address
    : OPEN_BRACKET expr STEP_AND_CLOSE          { P($1) = phrase_group(P($1), P($2), P($3)); }
    | expr INDEX                                { P($1) = phrase_indexed(scanner, P($1), P($2)); }
    | OPEN expr COLON expr CLOSE                { P($1) = phrase_paged(scanner, P($1), P($2), P($4), P($5)); }
    ;

expr
    : ATOM
    | OPEN expr CLOSE                           { P($1) = phrase_group(P($1), P($2), P($3)); }
    | OPEN_BRACKET expr CLOSE_BRACKET           { P($1) = phrase_group(P($1), P($2), P($3)); }
    | FUNCTION expr CLOSE                       { P($1) = phrase_call(scanner, P($1), P($2), NULL, NULL, P($3)); }
    | FUNCTION expr COMMA expr CLOSE            { P($1) = phrase_call(scanner, P($1), P($2), &P($4), NULL, P($5)); }
    | FUNCTION expr COMMA expr COMMA expr CLOSE { P($1) = phrase_call(scanner, P($1), P($2), &P($4), &P($6), P($7)); }
    | TIGHTEST_PREFIX expr                      { P($1) = phrase_prefix(scanner, P($1), P($2)); }
    | PREFIX_BELOW_PRODUCTS expr                { P($1) = phrase_prefix(scanner, P($1), P($2)); }
    | PREFIX_BELOW_COMPARISONS expr             { P($1) = phrase_prefix(scanner, P($1), P($2)); }
    | LOOSEST_PREFIX expr                       { P($1) = phrase_prefix(scanner, P($1), P($2)); }
    | expr LEVEL_1 expr                         { P($1) = phrase_binary(scanner, P($1), P($2), P($3)); }
    | expr LEVEL_2 expr                         { P($1) = phrase_binary(scanner, P($1), P($2), P($3)); }
    | expr LEVEL_3 expr                         { P($1) = phrase_binary(scanner, P($1), P($2), P($3)); }
    | expr LEVEL_4 expr                         { P($1) = phrase_binary(scanner, P($1), P($2), P($3)); }
    | expr LEVEL_5 expr                         { P($1) = phrase_binary(scanner, P($1), P($2), P($3)); }
    | expr LEVEL_6 expr                         { P($1) = phrase_binary(scanner, P($1), P($2), P($3)); }
    | expr LEVEL_7 expr                         { P($1) = phrase_binary(scanner, P($1), P($2), P($3)); }
    | expr LEVEL_8 expr                         { P($1) = phrase_binary(scanner, P($1), P($2), P($3)); }
    | expr LEVEL_9 expr                         { P($1) = phrase_binary(scanner, P($1), P($2), P($3)); }
    | expr LEVEL_10 expr                        { P($1) = phrase_binary(scanner, P($1), P($2), P($3)); }
    | expr LEVEL_11 expr                        { P($1) = phrase_binary(scanner, P($1), P($2), P($3)); }
    | expr QUESTION expr COLON expr %prec QUESTION { P($1) = phrase_choice(scanner, P($1), P($5)); }
    ;

%%

static int yylex(uint32_t *number, Scanner *scanner) {
    *number = (uint32_t)scanner->phrases.count++;
    RESERVE(scanner->phrases, scanner->phrases.count);
    return next_token(&P(*number), scanner);
}

static void yyerror(Scanner *scanner, const char *message) {
    if (strcmp(message, "syntax error") == 0)
        phrase_unexpected(scanner, scanner->last_position == AT_OPERAND);
    else
        statement_fail(&scanner->statement, "this expression is nested too deeply", scanner_column(scanner, scanner->token), 0);
}

static void start(Scanner *scanner, const char *line, uint32_t column, Expecting position) {
    Statement *statement = &scanner->statement;
    statement->label = statement->operation = NULL;
    statement->directive = statement->label_offset = 0;
    statement->operands.count = statement->terms.count = 0;
    statement->error.text = statement->warning.text = NULL;
    if (statement->calls.blocks)
        arena_free(&statement->calls);
    scanner->phrases.count = 0;
    scanner->line = line;
    scanner->cursor = line + column;
    scanner->next = NULL;
    scanner->position = position;
    scanner->depth = scanner->open_choices = 0;
}

// Returns the token that follows any label.
static int read_head(Scanner *scanner, const char *line, uint32_t column) {
    start(scanner, line, column, AT_START);
    int token;
    do
        token = next_head_token(scanner);
    while (token == TOKEN_LABEL);
    return token;
}

// Returns the token that follows it.
static int read_text(Scanner *scanner) {
    take_unparsed(scanner);
    scanner->position = AT_OPERATOR;
    return next_token(&(Phrase){0}, scanner);
}

void parse_statement(Scanner *scanner, const char *line, uint32_t column) {
    int token = read_head(scanner, line, column);
    if (token == TOKEN_TEXT_OPERATION)
        token = read_text(scanner);
    if (token == TOKEN_OPERATION && !take_plain_operands(scanner))
        yyparse(scanner);
    else if (token != TOKEN_OPERATION && token != TOKEN_END)
        phrase_unexpected(scanner, false);
}

void parse_operands(Scanner *scanner, const char *line, uint32_t column) {
    start(scanner, line, column, AT_OPERAND);
    yyparse(scanner);
}

void parse_head(Scanner *scanner, const char *line, uint32_t column) {
    int token = read_head(scanner, line, column);
    if (token == TOKEN_OPERATION || token == TOKEN_TEXT_OPERATION)
        read_text(scanner);
}
