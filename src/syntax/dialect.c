#include "syntax/dialect.h"

// clang-format off
#define LEVELS(products, sums, shifts, min, order, equal, and, xor, word_xor, or, both, either) { \
    [OP_MULTIPLY] = (products), [OP_DIVIDE] = (products), [OP_MODULO] = (products),               \
    [OP_POWER] = (products), [OP_ADD] = (sums), [OP_SUBTRACT] = (sums),                           \
    [OP_SHIFT_LEFT] = (shifts), [OP_SHIFT_RIGHT] = (shifts), [OP_SHIFT_UNSIGNED] = (shifts),      \
    [OP_MINIMUM] = (min), [OP_MAXIMUM] = (min),                                                   \
    [OP_LESS] = (order), [OP_GREATER] = (order),                                                  \
    [OP_LESS_EQUAL] = (order), [OP_GREATER_EQUAL] = (order),                                      \
    [OP_EQUAL] = (equal), [OP_NOT_EQUAL] = (equal),                                               \
    [OP_AND] = (and), [OP_XOR] = (xor), [OP_WORD_XOR] = (word_xor), [OP_OR] = (or),               \
    [OP_LOGICAL_AND] = (both), [OP_LOGICAL_OR] = (either)}

//                                                    *  +  << <? <  == &  ^  xor |  && ||
static const uint8_t classic[OP_COUNT]       = LEVELS(1, 2, 1, 3, 4, 4, 6, 7, 8,  8, 9, 10);
static const uint8_t like_c[OP_COUNT]        = LEVELS(1, 2, 3, 4, 5, 6, 7, 8, 8,  9, 10, 11);
static const uint8_t like_pascal[OP_COUNT]   = LEVELS(1, 2, 1, 3, 4, 4, 1, 2, 2,  2, 9, 10);
static const uint8_t left_to_right[OP_COUNT] = LEVELS(1, 1, 1, 1, 1, 1, 1, 1, 1,  1, 1, 1);

// Sources choose their branches by these. The version is the one that trias was compared with.
static const Predefined sjasmplus_symbols[] = {
    {"__SJASMPLUS__", 0x011701}, {"__ERRORS__", 0}, {"__WARNINGS__", 0},
    {"_SJASMPLUS", 1}, {"_ERRORS", 0}, {"_WARNINGS", 0}, {NULL, 0}};

// What the two CP/M assemblers share, and what Sjasm shares with its descendant.
#define CP_M_FAMILY                                                                               \
    .levels = classic, .bits = 16, .not_level = BINDS_BELOW_COMPARISONS,                          \
    .dollar_moves_per_item = true, .has_empty_items = true,                                       \
    .folds_case = true, .significant_characters = 16, .dot_locals = DOT_LOCALS_NONE,              \
    .double_at_is_global = true, .equ_may_repeat = true, .keywords_are_numbers = true,            \
    .preferred_syntax = SYNTAX_INTEL, .ampersand_pastes = true, .any_argument_count = true,       \
    .endm_closes_conditionals = true, .star_comments = true,                                      \
    .line_directives = "printx", .ds_only_reserves = true, .may_overwrite = true
#define SJASM_FAMILY                                                                              \
    .levels = like_c, .bits = 32, .not_is_logical = true, .other_escapes_stay = true,             \
    .at_escapes_scope = true, .double_at_is_global = true, .equ_opens_scope = true,               \
    .ifdef_ignores_symbols = true, .column_0_is_label = true, .numbers_are_labels = true,         \
    .c_comments = true, .has_line_repeat = true, .brackets_may_be_immediate = true,               \
    .escapes_ignore_case = true, .skips_outer_modules = true, .has_abs_min_max = true,            \
    .search_order = SEARCH_FROM_CALL, .reserves_index_halves = true,                              \
    .has_compounds = true, .multiplies_on_any_cpu = true, .is_stream = true

const Dialect dialects[DIALECT_COUNT] = {
    {.name = "trias",
     .levels = classic, .not_level = BINDS_BELOW_COMPARISONS, .warns_of_other_readings = true,
     .double_quote_escapes = "abefnrtv0x"},

    {.name = "pasmo",
     .levels = classic, .bits = 16, .divides_unsigned = true,
     .sign_level = BINDS_BELOW_COMPARISONS, .complement_level = BINDS_BELOW_COMPARISONS,
     .not_level = BINDS_BELOW_COMPARISONS, .high_level = BINDS_LOOSEST, .defined_is_prefix = true,
     .double_quote_escapes = "anrt0x", .other_escapes_drop_backslash = true,
     .dot_locals = DOT_LOCALS_NONE, .double_at_is_global = true,
     .brackets_may_be_immediate = true, .truncates = true, .any_argument_count = true,
     .line_directives = "warning error", .includes_see_parameters = true,
     .indented_word_is_label = true,
     .search_order = SEARCH_WORKING_FIRST, .may_overwrite = true, .label_takes_new_origin = true},

    {.name = "sjasmplus", SJASM_FAMILY,
     .own_directives = "page slot mmu opt size hex dh defh dg defg",
     .predefined = sjasmplus_symbols,
     .double_quote_escapes = "abdefnrtvz", .equ_may_repeat = true,
     .colon_always_separates = true, .truncates = true, .has_multiple_operands = true},

    {.name = "sjasm", SJASM_FAMILY,
     .own_directives = "size endmap", .ampersand_names_radix = true, .modules_stay_open = true,
     .has_stack_lists = true, .pops_backwards = true, .loads_index_low_first = true,
     .double_quote_escapes = "abdefnrtv", .single_quote_escapes = "abdefnrtv"},

    {.name = "m80", CP_M_FAMILY,
     .own_directives = "page name",
     .opening_bracket_is_memory = true, .brackets_may_be_immediate = true,
     .blank_ends_argument = true, .argument_escape = '!', .percent_within_argument = true},

    {.name = "dri", CP_M_FAMILY,
     .own_directives = "page name",
     .divides_unsigned = true, .sign_level = BINDS_BELOW_PRODUCTS, .high_level = BINDS_LOOSEST,
     .if_tests_bit_0 = true, .argument_escape = '^', .dot_ends_parameter = true,
     .first_character_is_low = true, .ignores_dollars = true, .indented_word_is_label = true,
     .bang_separates = true, .capitalises_arguments = true, .label_takes_new_origin = true},

    {.name = "tasm",
     .own_directives = "defcont page nopage codes nocodes lsfirst sym avsym",
     .equ_may_be_set = true, .modules_stay_open = true, .search_order = SEARCH_WORKING_FIRST,
     .levels = left_to_right, .bits = 32, .true_is_one = true,
     .double_quote_escapes = "bfnrt0", .other_escapes_drop_backslash = true,
     .at_is_octal = true, .words_split_strings = true, .has_triple_quote = true,
     .ifdef_ignores_symbols = true, .ignores_last_comma = true,
     .dot_locals = DOT_LOCALS_NONE, .underscore_is_local = true, .column_0_is_label = true,
     .brackets_may_be_immediate = true, .truncates = true,
     .may_overwrite = true, .ds_only_reserves = true, .label_takes_new_origin = true},

    {.name = "z80asm",
     .levels = like_c, .bits = 32, .true_is_one = true, .compares_from_right = true,
     .double_quote_escapes = "anrt0", .single_quote_escapes = "anrt0",
     .other_escapes_drop_backslash = true,
     .leading_zero_is_octal = true, .ampersand_names_radix = true, .has_triple_quote = true,
     .dot_locals = DOT_LOCALS_IN_MACROS, .brackets_may_be_immediate = true, .truncates = true,
     .search_order = SEARCH_WORKING_FIRST, .last_folder_wins = true, .end_leaves_file = true,
     .is_stream = true},

    {.name = "tniasm",
     .levels = like_pascal, .bits = 32, .caret_is_power = true, .shifts_unsigned = true,
     .first_character_is_low = true, .bar_separates = true, .brace_comments = true,
     .blanks_in_binary = true, .needs_no_separator = true, .has_stack_lists = true,
     .equ_opens_scope = true, .folds_case = true, .double_at_is_global = true,
     .brackets_may_be_immediate = true, .truncates = true,
     .search_order = SEARCH_WORKING_FIRST,
     .multiplies_on_any_cpu = true, .is_stream = true, .org_takes_limit = true},

    {.name = "glass",
     .levels = like_c, .bits = 32, .logic_gives_operand = true, .words_split_strings = true,
     .double_quote_escapes = "aefnrtz", .single_quote_escapes = "aefnrtz",
     .dot_locals = DOT_LOCALS_NONE, .column_0_is_label = true, .ignores_stray_endif = true,
     .truncates = true, .multiplies_on_any_cpu = true, .end_leaves_file = true,
     .arguments_are_values = true, .macro_labels_are_private = true, .is_stream = true},
};
// clang-format on

const Dialect *dialect_named(Text name) {
    for (size_t i = 0; i < DIALECT_COUNT; i++)
        if (text_is(name, dialects[i].name))
            return &dialects[i];
    return NULL;
}
