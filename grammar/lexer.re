// Bytes -> tokens. The condition is the position in the statement, and a word means what its
// position says: "and" is a mnemonic, an operator or a symbol; "%" a remainder or a binary prefix.
#include "syntax/atom.h"
#include "syntax/head.h"
#include "syntax/bounds.h"
#include "syntax/phrase.h"
#include "syntax/query.h"
#include "isa/register.h"
#include "parser.h"

/*!include:re2c "characters.re" */

// Nothing was found, or what was has been dealt with.
enum { NO_TOKEN = -1 };

static int end_statement(Scanner *scanner) {
    head_end_statement(scanner, scanner->token);
    return TOKEN_END;
}

static Word *word(Scanner *scanner) {
    return word_of(scanner->language->words, text_between(scanner->token, scanner->cursor));
}

static int operation(Scanner *scanner, Word *name) {
    bool takes_text = head_take_operation(scanner, name);
    scanner->position = AT_OPERAND;
    return takes_text ? TOKEN_TEXT_OPERATION : TOKEN_OPERATION;
}

static int label_or_operation(Scanner *scanner) {
    Word *name = word(scanner);
    if (!head_take_label(scanner, name))
        return operation(scanner, name);
    scanner->position = AT_OPERATION;
    return TOKEN_LABEL;
}

static int operation_after_label(Scanner *scanner) {
    Word *name = word(scanner);
    if (!head_is_second_label(scanner, name))
        return operation(scanner, name);
    scanner->next = scanner->token;
    return TOKEN_END;
}

// The R800's "short bnz" is one mnemonic of two words.
static int short_branch(Scanner *scanner) {
    const char *second = skip_blanks(skip_word(scanner->token));
    char name[16] = "short ";
    memcpy(name + strlen(name), second, (size_t)(scanner->cursor - second));
    return operation(scanner, word_intern(scanner->language->words, text_of(name)));
}

static int atom(Scanner *scanner, Phrase *phrase) {
    phrase->first = (uint32_t)scanner->statement.terms.count - 1;
    phrase->end = scanner_column(scanner, scanner->cursor);
    scanner->position = AT_OPERATOR;
    return TOKEN_ATOM;
}

static int opening(Scanner *scanner, int token) {
    if (++scanner->depth <= NESTING_LIMIT)
        return token;
    statement_fail(&scanner->statement, "brackets are nested more than 256 deep", scanner_column(scanner, scanner->token), 0);
    return TOKEN_UNKNOWN;
}

static PrefixLevel level_of_prefix(const OperatorRules *rules, Operator op) {
    switch (op) {
    case OP_PLUS:
    case OP_NEGATE: return rules->sign_level;
    case OP_COMPLEMENT:
    case OP_LOGICAL_NOT: return rules->complement_level;
    case OP_WORD_NOT: return rules->not_binds_tightest ? BINDS_TIGHTEST : BINDS_BELOW_COMPARISONS;
    default: return rules->high_level;
    }
}

static int prefix(const Scanner *scanner, Phrase *phrase, Operator op) {
    static const int tokens[] = {[BINDS_TIGHTEST] = TOKEN_TIGHTEST_PREFIX,
                                 [BINDS_BELOW_PRODUCTS] = TOKEN_PREFIX_BELOW_PRODUCTS,
                                 [BINDS_BELOW_COMPARISONS] = TOKEN_PREFIX_BELOW_COMPARISONS,
                                 [BINDS_LOOSEST] = TOKEN_LOOSEST_PREFIX};
    phrase->op = (uint8_t)op;
    return tokens[level_of_prefix(scanner->language->operators, op)];
}

static int prefix_or_word(Scanner *scanner, Phrase *phrase, Operator op) {
    if ((op != OP_ABSOLUTE || scanner->language->operators->has_abs_min_max) && word_is_prefix(scanner))
        return prefix(scanner, phrase, op);
    atom_word(scanner);
    return atom(scanner, phrase);
}

static int binary(Scanner *scanner, Phrase *phrase, Operator op) {
    phrase->op = (uint8_t)op;
    scanner->position = AT_OPERAND;
    return TOKEN_LEVEL_1 + binary_level(scanner->language->operators, op) - 1;
}

// In other dialects the "?" of "<?" begins a name.
static int extreme(Scanner *scanner, Phrase *phrase, Operator op, Operator comparison) {
    bool is_extreme = scanner->language->operators->has_abs_min_max;
    scanner->cursor -= !is_extreme;
    return binary(scanner, phrase, is_extreme ? op : comparison);
}

// Whether this is the minus of (ix-1+2), in a dialect where that takes all that follows.
static bool is_index_sign(const Scanner *scanner) {
    const Statement *statement = &scanner->statement;
    if (!scanner->language->operators->index_sign_takes_all || !statement->terms.count)
        return false;
    const Term *last = &LAST(statement->terms);
    return last->kind == TERM_WORD && (as_register(last->word)->reg == REG_IX || last->word->reg == REG_IY) &&
           skip_blanks(skip_word(scanner->line + last->column)) == scanner->token &&
           (scanner->depth || (!statement->directive && BIT(scanner->language->cpu) & EZ80_CPUS));
}

static int negation(const Scanner *scanner, Phrase *phrase) {
    int token = prefix(scanner, phrase, OP_NEGATE);
    return is_index_sign(scanner) ? TOKEN_LOOSEST_PREFIX : token;
}

// An index's sign is read twice: as a plus, and then as a negation.
static int minus(Scanner *scanner, Phrase *phrase) {
    if (!is_index_sign(scanner))
        return binary(scanner, phrase, OP_SUBTRACT);
    scanner->cursor = scanner->token;
    return binary(scanner, phrase, OP_ADD);
}

static int function(Scanner *scanner, Phrase *phrase, Function which) {
    phrase->op = (uint8_t)which;
    return opening(scanner, TOKEN_FUNCTION);
}

static int closing(Scanner *scanner, Phrase *phrase, Wrap wrap) {
    scanner->depth -= scanner->depth > 0;
    bool only_groups = wrap == WRAP_BRACKETS && scanner->language->operators->square_brackets_only_group;
    phrase->wrap = (uint8_t)(only_groups ? WRAP_NONE : wrap);
    phrase->end = scanner_column(scanner, scanner->cursor);
    return wrap == WRAP_PARENTHESES ? TOKEN_CLOSE : wrap == WRAP_BRACKETS ? TOKEN_CLOSE_BRACKET : TOKEN_STEP_AND_CLOSE;
}

static int expect_operand(Scanner *scanner, int token) {
    scanner->position = AT_OPERAND;
    return token;
}

// In "defc a=1,b=2", names and values take turns as operands.
static int equals(Scanner *scanner, Phrase *phrase) {
    const Statement *statement = &scanner->statement;
    if (statement->directive == DIRECTIVE_CONSTANTS && statement->operands.count % 2 == 0)
        return expect_operand(scanner, TOKEN_COMMA);
    return binary(scanner, phrase, OP_EQUAL);
}

// In other dialects the second star is $.
static int double_star(Scanner *scanner, Phrase *phrase) {
    bool is_power = scanner->language->operators->has_double_star;
    scanner->cursor -= !is_power;
    return binary(scanner, phrase, is_power ? OP_POWER : OP_MULTIPLY);
}

static int colon(Scanner *scanner) {
    if (!scanner->depth && !scanner->open_choices)
        return end_statement(scanner);
    scanner->open_choices -= scanner->open_choices > 0;
    return expect_operand(scanner, TOKEN_COLON);
}

static int unscoped_label(Scanner *scanner) {
    Text name = word_at(scanner->cursor);
    scanner->cursor = text_end(name);
    if (!is_name(name) || !head_take_label(scanner, word_of(scanner->language->words, name)))
        return TOKEN_UNKNOWN;
    scanner->position = AT_OPERATION;
    return TOKEN_LABEL;
}

static int bang(Scanner *scanner, Phrase *phrase) {
    if (scanner->token == scanner->line && scanner->language->lines->has_prefixes)
        return unscoped_label(scanner);
    if (scanner->language->lines->bang_separates)
        return end_statement(scanner);
    return scanner->position == AT_OPERAND ? prefix(scanner, phrase, OP_LOGICAL_NOT) : TOKEN_UNKNOWN;
}

static int bar(Scanner *scanner, Phrase *phrase) {
    if (scanner->language->lines->bar_separates)
        return end_statement(scanner);
    return scanner->position == AT_OPERATOR ? binary(scanner, phrase, OP_OR) : TOKEN_UNKNOWN;
}

// In tniASM's "ld a,b ret", a word that is no operator starts the next statement.
static int word_after_operand(Scanner *scanner) {
    if (!scanner->language->lines->needs_no_separator || scanner->depth || is_digit(*scanner->token))
        return TOKEN_UNKNOWN;
    scanner->next = scanner->token;
    return TOKEN_END;
}

// And in its "outi outi", the second is no operand.
static int operand_word(Scanner *scanner, Phrase *phrase) {
    if (scanner->language->lines->needs_no_separator && head_is_next_operation(scanner))
        return word_after_operand(scanner);
    atom_word(scanner);
    return atom(scanner, phrase);
}

static int star_comment(Scanner *scanner) {
    if (!scanner->language->lines->star_comments)
        return TOKEN_UNKNOWN;
    scanner->next = find_next_statement(scanner->language, skip_comment(scanner->language, scanner->token));
    return TOKEN_END;
}

// "$TITLE('x')" is passed over. A bare "$list" may as well be a label, unless it comes again.
static int controls(Scanner *scanner) {
    const char *line_end = scanner->cursor;
    scanner->cursor = skip_word(scanner->token);
    if (scanner->token != scanner->line || !scanner->language->lines->star_comments ||
        (*line_end != ';' && *line_end != '\n') || (skip_blanks(scanner->cursor) == line_end && presence_of(scanner->language, word(scanner)) != IS_DEFINED))
        return label_or_operation(scanner);
    scanner->cursor = line_end;
    return NO_TOKEN;
}

static int include_control(Scanner *scanner) {
    if (scanner->language->lines->star_comments)
        return operation(scanner, word_intern(scanner->language->words, text_of("include")));
    scanner->cursor = skip_word(scanner->token);
    return label_or_operation(scanner);
}

// TASM's "*=" and "$=" are "org".
static int set_counter(Scanner *scanner) {
    if (*scanner->token == '*' && scanner->language->lines->star_comments)
        return star_comment(scanner);
    return operation(scanner, word_intern(scanner->language->words, text_of("org")));
}

// A number that starts a statement is a numbered label, or else a line number to pass over.
static int leading_number(Scanner *scanner) {
    if (*scanner->cursor == ':' || (scanner->token == scanner->line && scanner->language->lines->numbers_are_labels))
        return label_or_operation(scanner);
    return scanner->token == scanner->line ? NO_TOKEN : TOKEN_UNKNOWN;
}

/*!conditions:re2c*/
_Static_assert(yycSTART == (int)AT_START && yycOPERATION == (int)AT_OPERATION &&
                   yycOPERAND == (int)AT_OPERAND && yycOPERATOR == (int)AT_OPERATOR,
               "Expecting must list the conditions in the order they first appear below");

#define ATOM(action) (action, atom(scanner, phrase))

/*!include:re2c "asxxxx.re" */
/*!include:re2c "sjasmplus.re" */

// Each of the two callers gets a copy with only its own conditions, which keeps the lexer of a
// statement's head small enough to cost no call.
static ALWAYS_INLINE int scan(Scanner *scanner, Phrase *phrase, Expecting position) {
    const Language *language = scanner->language;
    const char *cursor = skip_blanks(scanner->cursor), *marker = cursor;
    scanner->token = cursor;
    *phrase = (Phrase){.start = scanner_column(scanner, cursor)};
    int token = language->literals->is_asxxxx ? scan_asxxxx(scanner, phrase) : NO_TOKEN;
    if (token != NO_TOKEN)
        return token;

    /*!re2c
    re2c:define:YYGETCONDITION = "(int)position";

    hexes     = hex (hex | [_$] | ['] hex)*;
    bits      = [01] ([01_$] | ['] [01])*;
    spaced    = ([01]+ blank+)+ [01]*;
    not_word  = [^] \ in_word;
    digits    = digit (digit | [_$])*;
    call      = blank* "(";
    fraction  = digit+ "." digit+;
    time_unit = 'ms' | 'us' | 'ns';
    short     = 'short' blank+ 'b' ('r' | 'nz' | 'z' | 'nc' | 'c') ("." [SLIsli]{1,3})?;
    directive = "#" word | "#" | "=" | ":=";
    // The controls of Intel's ASM80 that concern only its own listing and files.
    setting   = 'no'? ('list' | 'gen' | 'cond' | 'debug' | 'object' | 'paging' | 'print' | 'symbols' | 'tty' |
                       'xref' | 'macrofile' | 'macrodebug') |
                'mod85' | 'eject' | 'title' | 'pagelength' | 'pagewidth' | 'save' | 'restore';
    control   = setting (call ([^')\n] | ['] [^'\n]* ['])* ")")?;

    <!*> { scanner->cursor = cursor; }

    <*> [\n;\\]                         { return end_statement(scanner); }
    <*> ":"                             { return colon(scanner); }
    <*> "!"                             { return bang(scanner, phrase); }
    <*> "|"                             { return bar(scanner, phrase); }
    <*> not_ascii                       { return TOKEN_UNKNOWN; }
    <*> *                               { return TOKEN_UNKNOWN; }

    <START> digit+                      { return leading_number(scanner); }
    <START> "*" | "$" [-+*]             { return star_comment(scanner); }
    <START> "$" (blank* control)+ blank* { return controls(scanner); }
    <START> "$" blank* 'include' / "(" { return include_control(scanner); }
    <START, OPERATION> [*$] blank* "="  { return set_counter(scanner); }
    <START, OPERATION> short / [ \t]    { return short_branch(scanner); }
    <START> word                        { return label_or_operation(scanner); }
    <OPERATION> word                    { return operation_after_label(scanner); }
    <OPERATION> "#" / hex               { return operation(scanner, word(scanner)); }
    <START, OPERATION> "##"             { return double_hash(scanner); }
    <START, OPERATION> directive        { return operation(scanner, word(scanner)); }

    <OPERAND> digit (hex | [_$])* 'h'   { return ATOM(atom_number(scanner, 0, 1, 16)); }
    <OPERAND> digit+ "_"? [bBfF]        { return ATOM(atom_numbered_label(scanner)); }
    <OPERAND> bits 'b'                  { return ATOM(atom_number(scanner, 0, 1, 2)); }
    <OPERAND> digits [oOqQ]             { return ATOM(atom_number(scanner, 0, 1, 8)); }
    <OPERAND> digits 'd'                { return ATOM(atom_number(scanner, 0, 1, 10)); }
    <OPERAND> '0x' hexes                { return ATOM(atom_number(scanner, 2, 0, 16)); }
    <OPERAND> '0q' digits               { return ATOM(atom_number(scanner, 2, 0, 8)); }
    <OPERAND> '0b' bits                 { return ATOM(atom_number(scanner, 2, 0, 2)); }
    <OPERAND> digit+ ("." digit+)? [kKmM]? 'hz' { return ATOM(atom_frequency(scanner)); }
    <OPERAND> fraction                  { return ATOM(atom_stray_fraction(scanner)); }
    <OPERAND> digit ([A-Za-z0-9_.$] | ['] digit)* { return ATOM(atom_plain_number(scanner)); }
    <OPERAND> "$" hexes                 { return ATOM(atom_number(scanner, 1, 0, 16)); }
    <OPERAND> "#" hexes                 { return language->literals->hash_is_no_prefix ? TOKEN_UNKNOWN : ATOM(atom_number(scanner, 1, 0, 16)); }
    <OPERAND> "%" bits                  { return ATOM(atom_number(scanner, 1, 0, 2)); }
    <OPERAND> spaced 'b' / not_word     { return ATOM(atom_spaced_binary(scanner, 0, 1)); }
    <OPERAND> "%" [01]* (blank+ [01]+)+ { return ATOM(atom_spaced_binary(scanner, 1, 0)); }
    <OPERAND> "&" [hHoOxX]? hexes       { return ATOM(atom_ampersand_number(scanner)); }
    <OPERAND> [xXhH] ['] hexes [']      { return ATOM(atom_number(scanner, 2, 1, 16)); }
    <OPERAND> 'b' ['] bits [']          { return ATOM(atom_number(scanner, 2, 1, 2)); }
    <OPERAND> ["']                      { return ATOM(atom_string(scanner)); }
    <OPERAND> "$" | "*"                 { return ATOM(atom_add(scanner, TERM_HERE)); }
    <OPERAND> [%@] ["] [-#]* ["]        { return ATOM(atom_bitmap(scanner)); }
    <OPERAND> 'asmpc'                   { return ATOM(atom_asmpc(scanner)); }
    <OPERAND> "@#"                      { return ATOM(atom_add(scanner, TERM_ROUND)); }
    <OPERAND> 'defined'                 { return ATOM(atom_defined(scanner)); }
    <OPERAND> 'sizeof' | 'strlen' | 'exist' | "$$" in_word* { return query(scanner, phrase); }
    <OPERAND> 'nul'                     { return ATOM(atom_nul(scanner)); }

    <OPERAND> "+"                       { return prefix(scanner, phrase, OP_PLUS); }
    <OPERAND> "-"                       { return negation(scanner, phrase); }
    <OPERAND> "~"                       { return prefix(scanner, phrase, OP_COMPLEMENT); }
    <OPERAND> 'not'                     { return prefix_or_word(scanner, phrase, OP_WORD_NOT); }
    <OPERAND> 'high'                    { return prefix_or_word(scanner, phrase, OP_HIGH); }
    <OPERAND> 'low'                     { return prefix_or_word(scanner, phrase, OP_LOW); }
    <OPERAND> 'abs'                     { return prefix_or_word(scanner, phrase, OP_ABSOLUTE); }

    <OPERAND> 'cycles' call             { return function(scanner, phrase, FUNCTION_CYCLES); }
    <OPERAND> 'mincycles' call          { return function(scanner, phrase, FUNCTION_MIN_CYCLES); }
    <OPERAND> 'maxcycles' call          { return function(scanner, phrase, FUNCTION_MAX_CYCLES); }
    <OPERAND> time_unit call            { return function(scanner, phrase, FUNCTION_TIME); }
    <OPERAND> time_unit call blank* fraction blank* ")" { return ATOM(atom_time(scanner)); }
    <OPERAND> 'bank' call               { return function(scanner, phrase, FUNCTION_BANK); }
    <OPERAND> 'defined' call            { return function(scanner, phrase, FUNCTION_DEFINED); }
    <OPERAND> 'peek' call               { return function(scanner, phrase, FUNCTION_PEEK); }
    <OPERAND> 'dpeek' call              { return function(scanner, phrase, FUNCTION_DOUBLE_PEEK); }

    <OPERAND> word                      { return operand_word(scanner, phrase); }
    <OPERAND> word "##"                 { return ATOM(atom_extern(scanner)); }
    <OPERAND> af_tick                   { return ATOM(atom_alternate_af(scanner)); }
    <OPERAND> "("                       { return opening(scanner, TOKEN_OPEN); }
    <OPERAND> "["                       { return opening(scanner, TOKEN_OPEN_BRACKET); }
    <OPERAND> "{"                       { return open_brace(scanner, phrase); }
    <OPERAND, OPERATOR> ","             { return expect_operand(scanner, TOKEN_COMMA); }

    <OPERATOR> ")"                      { return closing(scanner, phrase, WRAP_PARENTHESES); }
    <OPERATOR> "}"                      { return language->operators->has_queries ? closing(scanner, phrase, WRAP_PARENTHESES) : TOKEN_UNKNOWN; }
    <OPERATOR> "]"                      { return closing(scanner, phrase, WRAP_BRACKETS); }
    <OPERATOR> "+"{1,2} blank* "]"      { return closing(scanner, phrase, WRAP_RISING); }
    <OPERATOR> "-"{1,2} blank* "]"      { return closing(scanner, phrase, WRAP_FALLING); }
    <OPERATOR> "?"                      { return scanner->open_choices++, expect_operand(scanner, TOKEN_QUESTION); }

    <OPERATOR> "*"                      { return binary(scanner, phrase, OP_MULTIPLY); }
    <OPERATOR> "**"                     { return double_star(scanner, phrase); }
    <OPERATOR> "/"                      { return binary(scanner, phrase, OP_DIVIDE); }
    <OPERATOR> "%" | 'mod'              { return binary(scanner, phrase, OP_MODULO); }
    <OPERATOR> "+"                      { return binary(scanner, phrase, OP_ADD); }
    <OPERATOR> "-"                      { return minus(scanner, phrase); }
    <OPERATOR> "<<" | 'shl'             { return binary(scanner, phrase, OP_SHIFT_LEFT); }
    <OPERATOR> ">>" | 'shr'             { return binary(scanner, phrase, language->operators->shifts_unsigned ? OP_SHIFT_UNSIGNED : OP_SHIFT_RIGHT); }
    <OPERATOR> ">>>"                    { return binary(scanner, phrase, OP_SHIFT_UNSIGNED); }
    <OPERATOR> "<?"                     { return extreme(scanner, phrase, OP_MINIMUM, OP_LESS); }
    <OPERATOR> ">?"                     { return extreme(scanner, phrase, OP_MAXIMUM, OP_GREATER); }
    <OPERATOR> "<" | 'lt'               { return binary(scanner, phrase, OP_LESS); }
    <OPERATOR> ">" | 'gt'               { return binary(scanner, phrase, OP_GREATER); }
    <OPERATOR> "<=" | 'le'              { return binary(scanner, phrase, OP_LESS_EQUAL); }
    <OPERATOR> ">=" | 'ge'              { return binary(scanner, phrase, OP_GREATER_EQUAL); }
    <OPERATOR> "="                      { return equals(scanner, phrase); }
    <OPERATOR> "==" | 'eq'              { return binary(scanner, phrase, OP_EQUAL); }
    <OPERATOR> "!=" | "<>" | 'ne'       { return binary(scanner, phrase, OP_NOT_EQUAL); }
    <OPERATOR> "&" | 'and'              { return binary(scanner, phrase, OP_AND); }
    <OPERATOR> "^"                      { return binary(scanner, phrase, language->operators->caret_is_power ? OP_POWER : OP_XOR); }
    <OPERATOR> 'xor'                    { return binary(scanner, phrase, OP_WORD_XOR); }
    <OPERATOR> 'or'                     { return binary(scanner, phrase, OP_OR); }
    <OPERATOR> "&&"                     { return binary(scanner, phrase, OP_LOGICAL_AND); }
    <OPERATOR> "||"                     { return binary(scanner, phrase, OP_LOGICAL_OR); }
    <OPERATOR> [A-Za-z0-9_.] [A-Za-z0-9_.]* { return word_after_operand(scanner); }
    */
}

bool is_operand_keyword(const char *cursor) {
    const char *marker;
    /*!local:re2c
    keyword = 'asmpc' | 'defined' | 'sizeof' | 'strlen' | 'exist' | 'nul' | 'not' | 'high' | 'low' | 'abs';
    keyword not_word { return true; }
    *                { return false; }
    */
}

int next_head_token(Scanner *scanner) {
    int token;
    do
        token = scan(scanner, &(Phrase){0}, scanner->position == AT_START ? AT_START : AT_OPERATION);
    while (token == NO_TOKEN);
    return token;
}

int next_token(Phrase *phrase, Scanner *scanner) {
    scanner->last_position = scanner->position;
    return scan(scanner, phrase, scanner->position == AT_OPERAND ? AT_OPERAND : AT_OPERATOR);
}
