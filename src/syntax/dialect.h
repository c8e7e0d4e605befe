// A dialect is a row of settings, in groups, and each stage is handed the group that it reads. All
// zeros is how trias itself behaves, so a row lists just what its assembler does differently. Code
// asks about a setting, never about a dialect's name.
#ifndef TRIAS_SYNTAX_DIALECT_H
#define TRIAS_SYNTAX_DIALECT_H

#include "base/operator.h"
#include "isa/cpu.h"
#include "syntax/directive.h"
#include "syntax/signs.h"

// Where a prefix stands among the binary levels of the grammar.
typedef enum {
    BINDS_TIGHTEST,
    BINDS_BELOW_PRODUCTS,
    BINDS_BELOW_COMPARISONS,
    BINDS_LOOSEST
} PrefixLevel;

typedef enum {
    DOT_LOCALS_SCOPED,    // .x belongs to the last ordinary label, or to the expansion it is in
    DOT_LOCALS_IN_MACROS, // .x is global, except in an expansion
    DOT_LOCALS_NONE,
    DOT_LOCALS_NUMBERED, // only .1$, which is written 1$; no expansion has its own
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

// Words that mean another directive than they do elsewhere. One that has a dot here needs it.
typedef struct {
    const char *spellings;
    Directive directive;
} Alias;

// How words are told apart.
typedef struct {
    const Alias *aliases;           // ends with NULL spellings
    const char *own_directives;     // words that are directives in this dialect alone
    uint8_t significant_characters; // 0 for all
    bool folds_case;
    bool ignores_dollars; // goes with significant_characters
} WordRules;

// Labels, separators and comments.
typedef struct {
    const char *line_directives; // those whose text, unless it is a string, takes the line
    bool column_0_is_label;
    bool dot_starts_directive; // even where a word in column 0 is a label
    bool indented_word_is_label;
    bool numbers_are_labels;
    bool labels_are_marked; // as "x:" or ".x", and column 0 is like any other
    bool backslash_joins;   // at the end of a line
    bool backslash_glues;   // and leaves no blank
    bool bang_separates;
    bool bar_separates;
    bool needs_no_separator;
    bool colon_always_separates; // even in a macro's arguments, with no blank beside it
    bool c_comments;
    bool brace_comments;
    bool star_comments; // and listing controls such as $-MACRO
    bool ignores_last_comma;
    bool has_line_repeat;    // .4 nop
    bool has_prefixes;       // !label, label+* and @operation
    bool closes_in_column_0; // a body or a struct, even where a word there is a label
    bool has_one_reading;    // so nothing warns that other assemblers would read a line differently
} LineRules;

// Numbers and strings.
typedef struct {
    const char *double_quote_escapes; // letters; 0 is octal, x is hex; NULL for trias's own
    const char *single_quote_escapes; // likewise, but trias has none
    bool has_no_escapes;
    bool other_escapes_drop_backslash;
    bool other_escapes_stay;
    bool escapes_ignore_case;
    bool has_triple_quote;       // ''' is one quote
    bool has_lone_backslash;     // '\' is one backslash
    bool first_character_is_low; // in 'AB' as a number
    bool leading_zero_is_octal;
    bool at_is_octal;
    bool drops_fractions;    // which Lua's division leaves: 4.0
    bool hash_is_no_prefix;  // since #10 was decimal in old versions
    bool at_is_binary;       // and @"-#-" is a row of pixels
    bool has_asmpc;          // which is $
    bool hex_needs_no_digit; // FFh
    bool ampersand_names_radix;
    bool blanks_in_binary;
    bool is_asxxxx;            // see grammar/asxxxx.re
    bool keywords_are_numbers; // Intel registers and mnemonics
} LiteralRules;

// Which operators there are, and how tightly they bind.
typedef struct {
    const uint8_t *levels; // of each binary Operator, from 1 for the tightest; NULL for trias's own
    uint8_t sign_level;
    uint8_t complement_level;
    uint8_t high_level;      // PrefixLevels
    bool not_binds_tightest; // the word, which otherwise binds below comparisons
    bool caret_is_power;
    bool has_double_star; // the power, which groups from the right
    bool shifts_unsigned;
    bool has_abs_min_max;
    bool defined_is_prefix;
    bool has_queries; // exist x, sizeof x, $$ and {address}
    bool square_brackets_only_group;
    bool index_sign_takes_all; // (ix-1+2) is (ix-3)
    bool compares_from_right;  // a<b<c is a<(b<c)
} OperatorRules;

// How arguments are cut and put in.
typedef struct {
    bool ampersand_pastes; // and the rest of the M80 family's macro habits: %value, <> and nul
    char argument_escape;  // if none, ! quotes only <, > and itself
    bool percent_within_argument;
    bool dot_ends_parameter;
    bool replaces_within_words; // and within strings, but only among the operands
    bool replaces_parts;        // see asm/read/part.h; and defines are asm/sjasmplus/replace.h's
    bool replaces_in_text;      // parameters, in strings and in the parts of words
    bool locals_reach_calls;    // in the original; here that draws a warning
    bool angles_are_plain;      // they need not nest, and ! escapes in their strings too
    bool is_asxxxx;             // see asm/expand/asxxxx.h; and ' pastes
    bool names_ignore_case;
    bool has_empty_items; // so irp and irpc run once for an empty list
    bool blank_ends_argument;
    bool any_argument_count;
    bool brackets_are_optional; // around the arguments of a macro, and of a define
    bool capitalises_arguments;
    bool arguments_are_values;
    bool endm_closes_conditionals; // CP/M's own DISKDEF.LIB lacks an endif
} MacroRules;

// The names that a linker makes for each section, with * for its own.
typedef struct {
    const char *start, *size, *end;
    bool has_whole; // there are such names for the whole program too
} SectionSymbols;

// What a name means where.
typedef struct {
    SectionSymbols section_symbols;
    const Predefined *predefined; // ends with a NULL name
    uint8_t dot_locals;
    bool double_at_is_global;
    bool at_escapes_scope;
    bool at_is_local;      // to a label of the same file; and "@@:" is what @b and @f mean
    bool at_extends_label; // @x is short for label@x, in macros too
    bool underscore_is_local;
    bool macro_labels_are_private;
    bool repeats_share_labels; // unless one would be defined twice
    bool skips_outer_modules;  // a name is the innermost module's, or global
    bool modules_stay_open;
    bool equ_opens_scope;
    bool equ_may_repeat;
    bool equ_may_be_set;
    bool ifdef_ignores_symbols;
    bool undefined_is_extern;
    bool public_may_be_undefined;
} ScopeRules;

// Conditions and included files.
typedef struct {
    bool if_tests_bit_0;
    bool ignores_stray_endif;
    bool struct_gaps_are_blank;    // as a bare ds is, and not zeros
    bool evaluates_before_linking; // see asm/expand/early_value.h
    uint8_t search_order;
    bool last_folder_wins; // of the -I folders
    bool includes_see_parameters;
    bool end_leaves_file; // and not those that include it
} ExpansionRules;

// What is taken for an instruction.
typedef struct {
    uint8_t preferred_syntax;
    bool prefers_adl; // the CPU is an eZ80 unless another is named, and an eZ80 starts in ADL mode
    bool opening_bracket_is_memory;
    bool brackets_may_be_immediate;
    bool reserves_index_halves; // so "ly" is never a symbol
    bool has_compounds;
    bool has_synthetics; // see asm/emit/synthetic.h; and Intel's mnemonics among Zilog's
    bool has_multiple_operands;
    bool has_stack_lists;
    bool pops_backwards;        // "pop af,bc"
    bool loads_index_low_first; // in "ld ix,bc"
    bool multiplies_on_any_cpu;
} InstructionRules;

// How values become bytes.
typedef struct {
    bool truncates;
    bool dollar_moves_per_item;    // in db and dw
    bool character_ends_no_string; // dc sets no bit in 'c'
    bool words_split_strings;
    bool string_ends_item; // in the original, so db "a"+1 is warned of
    bool ds_only_reserves;
} DataRules;

// Where bytes go.
typedef struct {
    const char *first_section; // of a linked module
    uint32_t origin;
    uint32_t section_origin; // if set, sections start here, or above the code that came before
    uint8_t fill;
    bool always_has_section; // even without --link; and the first lies at section_origin
    bool section_names_ignore_case;
    bool is_stream;
    bool pads_gaps; // see asm/layout/padding.h
    bool may_overwrite;
    bool label_takes_new_origin;
    bool org_takes_limit;
    bool has_parts;              // see asm/layout/part.h
    bool org_counts_from_module; // in a section
} LayoutRules;

typedef struct {
    const char *name;
    Signs signs;
    WordRules words;
    LineRules lines;
    LiteralRules literals;
    OperatorRules operators;
    MacroRules macros;
    ArithmeticRules arithmetic;
    ScopeRules scopes;
    ExpansionRules expansion;
    InstructionRules instructions;
    DataRules data;
    LayoutRules layout;
} Dialect;

extern const uint8_t classic_levels[OP_COUNT];

static inline uint8_t binary_level(const OperatorRules *rules, Operator op) {
    return (rules->levels ? rules->levels : classic_levels)[op];
}

// The first is the default.
extern const Dialect dialects[];
extern const size_t dialect_count;

#endif
