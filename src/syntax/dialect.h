// A dialect is a row of settings. All zeros is how trias itself behaves, so a row lists just what
// its assembler does differently. Code asks about a setting, never about a dialect's name.
#ifndef TRIAS_SYNTAX_DIALECT_H
#define TRIAS_SYNTAX_DIALECT_H

#include "isa/cpu.h"
#include "syntax/operator.h"

typedef enum {
    DOT_LOCALS_SCOPED,    // .x belongs to the last ordinary label, or to the expansion it is in
    DOT_LOCALS_IN_MACROS, // .x is global, except in an expansion
    DOT_LOCALS_NONE,
} DotLocals;

// Where an included file is looked for.
typedef enum {
    SEARCH_BESIDE_FIRST,  // beside the including file, in the -I folders, in the working folder
    SEARCH_FROM_CALL,     // the same, from a macro's call; but <file> is looked for beside it last
    SEARCH_WORKING_FIRST, // in the working folder, in the -I folders, beside the including file
} SearchOrder;

typedef struct {
    const char *name;
    int32_t value;
} Predefined;

typedef struct {
    const char *name;
    const char *own_directives;   // words that are directives in this dialect alone
    const char *line_directives;  // those whose text, unless it is a string, takes the line
    const Predefined *predefined; // ends with a NULL name

    // Expressions
    const uint8_t *levels; // of each binary Operator, from 1 for the tightest
    uint8_t sign_level, complement_level, not_level, high_level; // PrefixLevels
    uint8_t bits;                                                // 0 for 64
    bool divides_unsigned;
    bool true_is_one;
    bool not_is_logical;
    bool logic_gives_operand; // 2&&3 is 3
    bool caret_is_power, shifts_unsigned;
    bool has_abs_min_max, defined_is_prefix;
    bool if_tests_bit_0;
    bool compares_from_right;   // a<b<c is a<(b<c)
    bool dollar_moves_per_item; // in db and dw
    bool warns_of_other_readings;

    // Numbers and strings
    const char *double_quote_escapes, *single_quote_escapes; // letters; 0 is octal, x is hex
    bool other_escapes_drop_backslash, other_escapes_stay, escapes_ignore_case;
    bool leading_zero_is_octal, at_is_octal, ampersand_names_radix, blanks_in_binary;
    bool first_character_is_low; // in 'AB' as a number
    bool words_split_strings;
    bool has_triple_quote; // ''' is one quote

    // Names
    uint8_t significant_characters; // 0 for all
    uint8_t dot_locals;
    bool folds_case;
    bool ignores_dollars; // goes with significant_characters
    bool double_at_is_global, at_escapes_scope, underscore_is_local;
    bool equ_opens_scope, equ_may_repeat, equ_may_be_set;
    bool ifdef_ignores_symbols;
    bool skips_outer_modules; // a name is the innermost module's, or global
    bool modules_stay_open;
    bool keywords_are_numbers; // Intel registers and mnemonics

    // Lines
    bool column_0_is_label, indented_word_is_label, numbers_are_labels;
    bool bang_separates, bar_separates, needs_no_separator;
    bool c_comments, brace_comments;
    bool star_comments;          // and listing controls such as $-MACRO
    bool colon_always_separates; // even in a macro's arguments, with no blank beside it
    bool ignores_stray_endif, ignores_last_comma;
    bool has_line_repeat; // .4 nop

    // Files
    uint8_t search_order;
    bool last_folder_wins; // of the -I folders
    bool includes_see_parameters;
    bool end_leaves_file; // and not those that include it

    // Instructions
    uint8_t preferred_syntax;
    bool opening_bracket_is_memory, brackets_may_be_immediate;
    bool truncates;
    bool has_compounds, has_multiple_operands;
    bool has_stack_lists, pops_backwards; // "pop af,bc"
    bool loads_index_low_first;           // in "ld ix,bc"
    bool multiplies_on_any_cpu;
    bool reserves_index_halves; // so "ly" is never a symbol

    // Macros
    bool ampersand_pastes; // and the rest of the M80 family's macro habits: %value, <> and nul
    char argument_escape;  // if none, ! quotes only <, > and itself
    bool percent_within_argument, dot_ends_parameter;
    bool has_empty_items; // so irp and irpc run once for an empty list
    bool blank_ends_argument, any_argument_count, capitalises_arguments;
    bool endm_closes_conditionals; // CP/M's own DISKDEF.LIB lacks an endif
    bool arguments_are_values, macro_labels_are_private;

    // The image
    bool is_stream, may_overwrite;
    bool ds_only_reserves, label_takes_new_origin, org_takes_limit;
} Dialect;

enum { DIALECT_COUNT = 10 };

// The first is the default.
extern const Dialect dialects[DIALECT_COUNT];

const Dialect *dialect_named(Text name);

#endif
