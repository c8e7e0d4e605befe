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
const uint8_t classic_levels[OP_COUNT]       = LEVELS(1, 2, 1, 3, 4, 4, 6, 7, 8,  8, 9, 10);
static const uint8_t like_c[OP_COUNT]        = LEVELS(1, 2, 3, 4, 5, 6, 7, 8, 8,  9, 10, 11);
static const uint8_t like_pascal[OP_COUNT]   = LEVELS(1, 2, 1, 3, 4, 4, 1, 2, 2,  2, 9, 10);
static const uint8_t like_asxxxx[OP_COUNT]   = LEVELS(1, 2, 3, 4, 8, 8, 6, 5, 5,  7, 9, 10);
static const uint8_t left_to_right[OP_COUNT] = LEVELS(1, 1, 1, 1, 1, 1, 1, 1, 1,  1, 1, 1);
static const uint8_t like_z88dk[OP_COUNT] = {
    [OP_POWER] = 1, [OP_MULTIPLY] = 2, [OP_DIVIDE] = 2, [OP_MODULO] = 2,
    [OP_ADD] = 3, [OP_SUBTRACT] = 3,
    [OP_SHIFT_LEFT] = 4, [OP_SHIFT_RIGHT] = 4, [OP_SHIFT_UNSIGNED] = 4,
    [OP_LESS] = 5, [OP_GREATER] = 5, [OP_LESS_EQUAL] = 5, [OP_GREATER_EQUAL] = 5,
    [OP_EQUAL] = 5, [OP_NOT_EQUAL] = 5, [OP_AND] = 6, [OP_XOR] = 7, [OP_WORD_XOR] = 7, [OP_OR] = 7,
    [OP_LOGICAL_AND] = 8, [OP_LOGICAL_OR] = 9};

static const Alias pasmo_aliases[] = {{".shift", DIRECTIVE_UNSUPPORTED}, {NULL, DIRECTIVE_NONE}};

static const Alias z88dk_aliases[] = {
    {"=", DIRECTIVE_EQU},                   {"defc dc", DIRECTIVE_CONSTANTS},
    {"defl", DIRECTIVE_TEXT_VARIABLE},      {"define", DIRECTIVE_SYMBOL_OR_DEFINE},
    {"undefine undef", DIRECTIVE_FORGET},   {"assert", DIRECTIVE_EARLY_ASSERT},
    {"repti", DIRECTIVE_EACH_ITEM},         {"binary", DIRECTIVE_INCBIN},
    {"defp dp ptr", DIRECTIVE_TRIPLES},     {"defq dq", DIRECTIVE_DWORDS},
    {"defs ds", DIRECTIVE_PADDED_STRING},   {"xdef xlib", DIRECTIVE_PUBLIC},
    {"extern xref lib", DIRECTIVE_GLOBAL},  {"org", DIRECTIVE_PART_ORIGIN},
    {"align", DIRECTIVE_PART_ALIGN},        {"phase", DIRECTIVE_NEXT_PHASE},
    {"dephase", DIRECTIVE_NO_PHASE},
    {"module line c_line lston lstoff", DIRECTIVE_ANNOTATION},
    {NULL, DIRECTIVE_NONE}};

static const Alias sjasmplus_aliases[] = {
    {"defarray", DIRECTIVE_ARRAY},          {"abyte abytec abytez", DIRECTIVE_SHIFTED_BYTES},
    {"ds defs block", DIRECTIVE_LISTED_SPACE}, {"align", DIRECTIVE_DEFAULT_ALIGN},
    {"binary insert", DIRECTIVE_INCBIN},    {"break exit setbrk clrbrk", DIRECTIVE_EMULATOR},
    {"setbp setbreakpoint bplist", DIRECTIVE_DEBUGGER},
    {"page slot mmu", DIRECTIVE_MAP_PAGES}, {"defdevice", DIRECTIVE_DEFINE_DEVICE},
    {"tapout tapend", DIRECTIVE_SAVE_SPECTRUM}, {"inctrd inchob", DIRECTIVE_SAVE_DISK},
    {"equ", DIRECTIVE_PAGED_EQU},
    {"fpos", DIRECTIVE_SEEK},               {"shellexec", DIRECTIVE_SHELL},
    {NULL, DIRECTIVE_NONE}};

static const Alias sdas_aliases[] = {
    {"area", DIRECTIVE_AREA},               {"globl", DIRECTIVE_GLOBAL},
    {"fcb", DIRECTIVE_BYTES},               {"fdb", DIRECTIVE_WORDS},
    {"blkb rmb rs", DIRECTIVE_RESERVE_BYTES}, {"blkw", DIRECTIVE_RESERVE_WORDS},
    {"bndry", DIRECTIVE_BOUNDARY},          {"even odd", DIRECTIVE_PARITY},
    {"ifne", DIRECTIVE_IF},                 {"ifeq", DIRECTIVE_IF_NOT},
    {"ifgt iflt ifge ifle", DIRECTIVE_IF_SIGN}, {"mexit", DIRECTIVE_EXIT},
    {"hd64 zxn", DIRECTIVE_CPU_NAME},       {"include", DIRECTIVE_DELIMITED_INCLUDE},
    {"ascii str fcc asciz strz ascis strs", DIRECTIVE_DELIMITED},
    {"module optsdcc sbttl page list nlist allow_undocumented", DIRECTIVE_ANNOTATION},
    {"iff ift iftf iif local define radix", DIRECTIVE_UNSUPPORTED},
    {NULL, DIRECTIVE_NONE}};

// Sources choose their branches by these. The version is the one that trias was compared with.
static const Predefined sjasmplus_symbols[] = {
    {"__SJASMPLUS__", 0x011701}, {"__ERRORS__", 0}, {"__WARNINGS__", 0},
    {"_SJASMPLUS", 1}, {"_ERRORS", 0}, {"_WARNINGS", 0}, {NULL, 0}};

// What the two CP/M assemblers share, and what Sjasm shares with its descendant.
#define CP_M_FAMILY                                                                               \
    .layout.first_section = "cseg", .layout.section_origin = 0x100,                               \
    .layout.org_counts_from_module = true,                                                        \
    .words.folds_case = true, .words.significant_characters = 16,                                 \
    .lines.star_comments = true, .lines.line_directives = "printx", .lines.has_one_reading = true,\
    .literals.keywords_are_numbers = true, .literals.has_no_escapes = true,                       \
    .macros.has_empty_items = true, .macros.ampersand_pastes = true,                              \
    .macros.any_argument_count = true, .macros.endm_closes_conditionals = true,                   \
    .arithmetic.bits = 16,                                                                        \
    .scopes.dot_locals = DOT_LOCALS_NONE, .scopes.double_at_is_global = true,                     \
    .scopes.equ_may_repeat = true,                                                                \
    .instructions.preferred_syntax = SYNTAX_INTEL,                                                \
    .data.dollar_moves_per_item = true, .data.ds_only_reserves = true,                            \
    .layout.may_overwrite = true
#define SJASM_FAMILY                                                                              \
    .lines.column_0_is_label = true, .lines.numbers_are_labels = true, .lines.c_comments = true,  \
    .lines.has_line_repeat = true, .lines.has_one_reading = true,                                 \
    .literals.other_escapes_stay = true, .literals.escapes_ignore_case = true,                    \
    .operators.levels = like_c, .operators.has_abs_min_max = true,                                \
    .operators.not_binds_tightest = true,                                                         \
    .arithmetic.bits = 32, .arithmetic.not_is_logical = true,                                     \
    .scopes.at_escapes_scope = true, .scopes.double_at_is_global = true,                          \
    .scopes.equ_opens_scope = true, .scopes.ifdef_ignores_symbols = true,                         \
    .scopes.skips_outer_modules = true,                                                           \
    .expansion.search_order = SEARCH_FROM_CALL,                                                   \
    .instructions.brackets_may_be_immediate = true, .instructions.reserves_index_halves = true,   \
    .instructions.has_compounds = true, .instructions.multiplies_on_any_cpu = true,               \
    .layout.is_stream = true

#define CP_M_COMMON "title page aseg cseg dseg public irp irpc exitm "

const Dialect dialects[] = {
    {.name = "trias"},

    {.name = "pasmo",
     .words.aliases = pasmo_aliases,
     .lines = {.line_directives = "warning error", .indented_word_is_label = true,
               .has_one_reading = true},
     .literals = {.double_quote_escapes = "anrt0x", .other_escapes_drop_backslash = true},
     .operators = {.sign_level = BINDS_BELOW_COMPARISONS,
                   .complement_level = BINDS_BELOW_COMPARISONS,
                   .high_level = BINDS_LOOSEST, .defined_is_prefix = true,
                   .index_sign_takes_all = true},
     .macros = {.any_argument_count = true, .locals_reach_calls = true},
     .arithmetic = {.bits = 16, .divides_unsigned = true},
     .scopes = {.dot_locals = DOT_LOCALS_NONE, .double_at_is_global = true},
     .expansion = {.includes_see_parameters = true, .search_order = SEARCH_WORKING_FIRST},
     .instructions = {.brackets_may_be_immediate = true},
     .data = {.truncates = true},
     .layout = {.may_overwrite = true, .label_takes_new_origin = true},
     .signs = {"pasmo",
         ".shift",
         "public .error .warning",
         {"* if defined [!(]*", "* if ! defined [!(]*", "* if not defined [!(]*"}}},

    {.name = "sjasmplus", SJASM_FAMILY,
     .words.aliases = sjasmplus_aliases,
     .words.own_directives = "opt size hex dh defh dg defg",
     .lines.colon_always_separates = true, .lines.backslash_joins = true,
     .lines.backslash_glues = true,
     .lines.has_prefixes = true, .lines.closes_in_column_0 = true,
     .operators.has_queries = true,
     .macros.replaces_parts = true, .macros.angles_are_plain = true,
     .scopes.repeats_share_labels = true, .expansion.struct_gaps_are_blank = true,
     .data.character_ends_no_string = true,
     .literals.double_quote_escapes = "abdefnrtvz", .literals.drops_fractions = true,
     .scopes.predefined = sjasmplus_symbols, .scopes.equ_may_repeat = true,
     .instructions.has_multiple_operands = true,
     .data.truncates = true,
     .signs = {"sjasmplus",
         "device savesna savebin savetap savetrd savehob savenex savedev save3dos savecpcsna savecdt "
         "saveamsdos emptytap emptytrd tapout labelslist cspectmap sldopt mmu lua endlua includelua "
         "defarray edup outend inchob inctrd shellexec",
         "output opt dup disp ent display slot page",
         {"*[a-z],, [a-z]*", "*[a-z],,[a-z]*"}}},

    {.name = "sjasm", SJASM_FAMILY,
     .words.own_directives = "size endmap",
     .literals.ampersand_names_radix = true, .literals.double_quote_escapes = "abdefnrtv",
     .literals.single_quote_escapes = "abdefnrtv",
     .scopes.modules_stay_open = true,
     .instructions.has_stack_lists = true, .instructions.pops_backwards = true,
     .instructions.loads_index_low_first = true,
     .signs = {"Sjasm",
         "endmap mapalign xdefine xmacro defpage",
         "output map # size page",
         {NULL}}},

    {.name = "m80", CP_M_FAMILY,
     .words.own_directives = "page name entry ident ifz80 ifz180 ifz280",
     .macros.blank_ends_argument = true, .macros.argument_escape = '!',
     .macros.percent_within_argument = true, .arithmetic.remainder_has_quotient_sign = true,
     .instructions.opening_bracket_is_memory = true,
     .instructions.brackets_may_be_immediate = true,
     .signs = {"MACRO-80",
         ".z80 .8080 .radix .comment .printx .request .xlist .lall .sall .xall .sfcond .lfcond "
         ".tfcond subttl extrn",
         CP_M_COMMON ".phase .dephase .list name if1 if2 ifb ifnb ifidn ifdif cond endc",
         {"*[a-z0-9]##", "*[a-z0-9]::*", "&[a-z]*:*", "*[a-z0-9]&[g-z]*:*"}}},

    {.name = "dri", CP_M_FAMILY,
     .words.own_directives = "page name", .words.ignores_dollars = true,
     .lines.indented_word_is_label = true, .lines.bang_separates = true,
     .literals.first_character_is_low = true,
     .operators.sign_level = BINDS_BELOW_PRODUCTS, .operators.high_level = BINDS_LOOSEST,
     .macros.argument_escape = '^', .macros.dot_ends_parameter = true,
     .macros.capitalises_arguments = true,
     .arithmetic.divides_unsigned = true,
     .expansion.if_tests_bit_0 = true,
     .layout.label_takes_new_origin = true,
     .signs = {"Digital Research's ASM or MAC",
         "maclib",
         CP_M_COMMON,
         {"*[a-z0-9]! [a-z][a-z]*", "* [a-z]* ! [a-z][a-z]*", "*[01]$[01]*b"}}},

    {.name = "tasm",
     .words = {.own_directives = "defcont page nopage codes nocodes lsfirst sym avsym"},
     .lines = {.ignores_last_comma = true, .column_0_is_label = true,
               .dot_starts_directive = true, .has_one_reading = true},
     .literals = {.double_quote_escapes = "bfnrt0", .other_escapes_drop_backslash = true,
                  .at_is_octal = true, .has_triple_quote = true},
     .operators = {.levels = left_to_right, .not_binds_tightest = true},
     .arithmetic = {.bits = 32, .true_is_one = true},
     .scopes = {.equ_may_be_set = true, .modules_stay_open = true, .ifdef_ignores_symbols = true,
                .dot_locals = DOT_LOCALS_NONE, .underscore_is_local = true},
     .expansion = {.search_order = SEARCH_WORKING_FIRST},
     .instructions = {.brackets_may_be_immediate = true},
     .data = {.words_split_strings = true, .truncates = true, .ds_only_reserves = true},
     .layout = {.may_overwrite = true, .label_takes_new_origin = true},
     .signs = {"TASM",
         "#defcont .nocodes .codes .lsfirst .msfirst .avsym .nopage .locallabelchar",
         DOTTED_DATA ".equ .end .byte .word .text .block .fill .ds .set .module .echo .list .nolist "
         "#define #include #if #ifdef #ifndef #end",
         {NULL}}},

    {.name = "z80asm",
     .lines = {.has_one_reading = true},
     .literals = {.double_quote_escapes = "anrt0", .single_quote_escapes = "anrt0",
                  .other_escapes_drop_backslash = true, .leading_zero_is_octal = true,
                  .ampersand_names_radix = true, .has_triple_quote = true},
     .operators = {.levels = like_c, .compares_from_right = true, .not_binds_tightest = true},
     .macros = {.replaces_in_text = true},
     .arithmetic = {.bits = 32, .true_is_one = true},
     .scopes = {.dot_locals = DOT_LOCALS_IN_MACROS},
     .expansion = {.search_order = SEARCH_WORKING_FIRST, .last_folder_wins = true,
                   .end_leaves_file = true},
     .instructions = {.brackets_may_be_immediate = true},
     .data = {.truncates = true},
     .layout = {.is_stream = true},
     .signs = {"Bas Wijnen's z80asm",
         "",
         "",
         {"* seek *", "*&[od][0-9]*"}}},

    {.name = "tniasm",
     .words = {.folds_case = true},
     .lines = {.bar_separates = true, .brace_comments = true, .needs_no_separator = true,
               .has_one_reading = true},
     .literals = {.first_character_is_low = true, .blanks_in_binary = true, .has_no_escapes = true},
     .operators = {.levels = like_pascal, .caret_is_power = true, .shifts_unsigned = true,
                   .not_binds_tightest = true},
     .arithmetic = {.bits = 32},
     .scopes = {.equ_opens_scope = true, .double_at_is_global = true},
     .expansion = {.search_order = SEARCH_WORKING_FIRST},
     .instructions = {.has_stack_lists = true, .brackets_may_be_immediate = true,
                      .multiplies_on_any_cpu = true},
     .data = {.truncates = true},
     .layout = {.is_stream = true, .org_takes_limit = true},
     .signs = {"tniASM",
         "fname %outfile %symfile",
         "forg ifexist",
         {"* | ld *", "* | inc *", "* | dec *", "{*"}}},

    {.name = "glass",
     .lines = {.column_0_is_label = true, .dot_starts_directive = true, .has_one_reading = true},
     .literals = {.double_quote_escapes = "aefnrtz", .single_quote_escapes = "aefnrtz"},
     .operators = {.levels = like_c, .not_binds_tightest = true},
     .macros = {.arguments_are_values = true},
     .arithmetic = {.bits = 32, .logic_gives_operand = true},
     .scopes = {.dot_locals = DOT_LOCALS_NONE, .macro_labels_are_private = true},
     .expansion = {.ignores_stray_endif = true, .end_leaves_file = true},
     .instructions = {.multiplies_on_any_cpu = true},
     .data = {.words_split_strings = true, .truncates = true},
     .layout = {.is_stream = true},
     .signs = {"Glass",
         "",
         "ends",
         {"* ds virtual *", "*: macro [?]*", "* include \" once"}}},

    {.name = "ez80asm",
     .words = {.own_directives = "dl dw24 dw32 blkb blkw blkp blkl fillbyte relocate endrelocate"},
     .lines = {.has_one_reading = true},
     .literals = {.double_quote_escapes = "abefnrtv", .single_quote_escapes = "abefnrtv",
                  .has_triple_quote = true, .has_lone_backslash = true, .hex_needs_no_digit = true},
     .operators = {.levels = left_to_right, .not_binds_tightest = true,
                   .square_brackets_only_group = true, .index_sign_takes_all = true},
     .macros = {.replaces_within_words = true, .names_ignore_case = true},
     .arithmetic = {.bits = 32},
     .scopes = {.dot_locals = DOT_LOCALS_NONE, .at_is_local = true, .equ_opens_scope = true},
     .expansion = {.search_order = SEARCH_WORKING_FIRST},
     .instructions = {.prefers_adl = true},
     .data = {.truncates = true, .dollar_moves_per_item = true, .string_ends_item = true},
     .layout = {.origin = 0x40000, .fill = 0xFF, .is_stream = true, .pads_gaps = true},
     .signs = {"ez80asm",
         "dw24 .dw24 blkp .blkp fillbyte .fillbyte endrelocate .endrelocate",
         DOTTED_DATA ".align .include .assume assume lea pea .dl dl",
         {"*assume adl*", "*[a-z].[ls]i[ls]", "*[a-z].[ls]i[ls] *", "*[ ,]@[bf]"}}},

    {.name = "z88dk",
     .words = {.aliases = z88dk_aliases,
               .own_directives = "defvars defgroup defdb ddb reptc elifdef elifndef float setfloat "
                                 "call_oz call_pkg fpp invoke"},
     .lines = {.labels_are_marked = true, .backslash_joins = true, .c_comments = true,
               .has_one_reading = true},
     .literals = {.double_quote_escapes = "abefnrtv0x", .single_quote_escapes = "abefnrtv0x",
                  .other_escapes_drop_backslash = true, .at_is_binary = true,
                  .hash_is_no_prefix = true, .has_asmpc = true},
     .operators = {.levels = like_z88dk, .has_double_star = true, .not_binds_tightest = true},
     .macros = {.brackets_are_optional = true},
     .arithmetic = {.bits = 32, .true_is_one = true},
     .scopes = {.dot_locals = DOT_LOCALS_NONE, .at_extends_label = true,
                .public_may_be_undefined = true,
                .section_symbols = {.start = "__*_head", .size = "__*_size", .end = "__*_tail",
                                    .has_whole = true}},
     .expansion = {.search_order = SEARCH_WORKING_FIRST, .evaluates_before_linking = true},
     .instructions = {.has_synthetics = true, .brackets_may_be_immediate = true},
     .data = {.truncates = true},
     .layout = {.first_section = ".code", .has_parts = true},
     .signs = {"z88dk's z80asm",
         "defvars defgroup xdef xlib c_line call_oz repti reptc",
         "public module defc binary",
         {"defc * = *", " defc * = *", " defc *=*", "defc *=*", "*asmpc*"}}},

    {.name = "sdas",
     .words = {.aliases = sdas_aliases},
     .lines = {.has_one_reading = true},
     .literals = {.is_asxxxx = true, .double_quote_escapes = "bfnrt0",
                  .single_quote_escapes = "bfnrt0", .other_escapes_stay = true},
     .operators = {.levels = like_asxxxx, .shifts_unsigned = true},
     .macros = {.is_asxxxx = true, .names_ignore_case = true},
     .arithmetic = {.bits = 32, .divides_unsigned = true},
     .scopes = {.dot_locals = DOT_LOCALS_NUMBERED, .undefined_is_extern = true,
                .section_symbols = {.start = "s_*", .size = "l_*"}},
     .data = {.truncates = true, .dollar_moves_per_item = true, .ds_only_reserves = true},
     .layout = {.first_section = "_CODE", .always_has_section = true, .may_overwrite = true,
                .section_names_ignore_case = true},
     .signs = {"SDCC's sdas",
         ".area .globl .optsdcc .blkb .blkw",
         DOTTED_DATA ".module .ds .ascii .asciz .include",
         {"*[ ,][0-9]*[0-9 ](i[xy])*", "*[ ,][0-9](i[xy])*", "[0-9]*$:*", "*[ ,]#0x*",
          "*[a-z0-9]::*", "*.include /*/"}}},
};
// clang-format on

const size_t dialect_count = COUNT_OF(dialects);
