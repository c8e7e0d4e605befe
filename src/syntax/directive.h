// The directives: their spellings, and what the lexer must know about each.
#ifndef TRIAS_SYNTAX_DIRECTIVE_H
#define TRIAS_SYNTAX_DIRECTIVE_H

#include <stdint.h>

typedef enum {
    DIRECTIVE_NONE,
    // Data
    DIRECTIVE_BYTES,
    DIRECTIVE_WORDS,
    DIRECTIVE_TRIPLES,
    DIRECTIVE_DWORDS,
    DIRECTIVE_ZERO_ENDED,
    DIRECTIVE_BIT_ENDED,
    DIRECTIVE_SPACE,
    DIRECTIVE_FILL,
    DIRECTIVE_RESERVE_BYTES,
    DIRECTIVE_RESERVE_WORDS,
    DIRECTIVE_HEX_DIGITS,
    DIRECTIVE_PIXELS,
    DIRECTIVE_INCBIN,
    DIRECTIVE_CHARMAP,
    // Symbols
    DIRECTIVE_EQU,
    DIRECTIVE_ASSIGN,
    DIRECTIVE_MAP,
    DIRECTIVE_END_MAP,
    DIRECTIVE_FIELD,
    DIRECTIVE_MODULE,
    DIRECTIVE_END_MODULE,
    DIRECTIVE_STRUCT,
    DIRECTIVE_END_STRUCT,
    DIRECTIVE_PROC,
    DIRECTIVE_END_PROC,
    // Layout
    DIRECTIVE_ORG,
    DIRECTIVE_FILE_ORG,
    DIRECTIVE_ALIGN,
    DIRECTIVE_PHASE,
    DIRECTIVE_DEPHASE,
    DIRECTIVE_VIRTUAL,
    DIRECTIVE_END_VIRTUAL,
    DIRECTIVE_BANK,
    DIRECTIVE_SECTION,
    DIRECTIVE_SEGMENT,
    DIRECTIVE_COMMON,
    DIRECTIVE_ABSOLUTE,
    DIRECTIVE_END,
    // Conditions
    DIRECTIVE_IF,
    DIRECTIVE_IF_NOT,
    DIRECTIVE_IF_DEFINED,
    DIRECTIVE_IF_UNDEFINED,
    DIRECTIVE_IF_EXISTS,
    DIRECTIVE_IF_MISSING,
    DIRECTIVE_IF_USED,
    DIRECTIVE_IF_UNUSED,
    DIRECTIVE_IF_BLANK,
    DIRECTIVE_IF_NOT_BLANK,
    DIRECTIVE_IF_SAME,
    DIRECTIVE_IF_DIFFERENT,
    DIRECTIVE_IF_PASS,
    DIRECTIVE_IF_CPU,
    DIRECTIVE_ELSE_IF,
    DIRECTIVE_ELSE,
    DIRECTIVE_END_IF,
    // Expansion
    DIRECTIVE_MACRO,
    DIRECTIVE_REPEAT,
    DIRECTIVE_EACH_ITEM,
    DIRECTIVE_EACH_CHARACTER,
    DIRECTIVE_WHILE,
    DIRECTIVE_END_BODY,
    DIRECTIVE_REPEAT_LINE,
    DIRECTIVE_EXIT,
    DIRECTIVE_LOCAL,
    DIRECTIVE_DEFINE,
    DIRECTIVE_CONTINUE_DEFINE,
    DIRECTIVE_UNDEFINE,
    DIRECTIVE_INCLUDE,
    DIRECTIVE_LIBRARY,
    // The target
    DIRECTIVE_CPU,
    DIRECTIVE_CPU_NAME,
    DIRECTIVE_ASSUME,
    DIRECTIVE_SYNTAX,
    DIRECTIVE_ZILOG,
    DIRECTIVE_INTEL,
    DIRECTIVE_CLOCK,
    DIRECTIVE_SHORTEST_JUMP,
    DIRECTIVE_BOUND,
    DIRECTIVE_COST,
    DIRECTIVE_COST_OF,
    DIRECTIVE_WAITS,
    DIRECTIVE_DELAY,
    // Messages
    DIRECTIVE_ASSERT,
    DIRECTIVE_EXPECT,
    DIRECTIVE_PRINT,
    DIRECTIVE_WARNING,
    DIRECTIVE_ERROR,
    // Other assemblers'
    DIRECTIVE_FOREIGN_TRIPLES,
    DIRECTIVE_FOREIGN_DWORDS,
    DIRECTIVE_BLOCK,
    DIRECTIVE_FILL_BYTE,
    DIRECTIVE_FOREIGN_PHASE,
    DIRECTIVE_FOREIGN_DEPHASE,
    DIRECTIVE_OUTPUT,
    DIRECTIVE_END_OUTPUT,
    DIRECTIVE_SIZE,
    DIRECTIVE_SAVE_BINARY,
    DIRECTIVE_DEVICE,
    DIRECTIVE_OPTION,
    DIRECTIVE_RADIX,
    DIRECTIVE_COMMENT,
    DIRECTIVE_TITLE,
    DIRECTIVE_LISTING,
    DIRECTIVE_PUBLIC,
    DIRECTIVE_FOREIGN_PUBLIC,
    DIRECTIVE_GLOBAL,
    DIRECTIVE_EXTERN,
    DIRECTIVE_FOREIGN_LISTING,
    DIRECTIVE_SLD_OPTION,
    DIRECTIVE_LUA,
    DIRECTIVE_SAVE_SPECTRUM,
    DIRECTIVE_SAVE_NEX,
    DIRECTIVE_SAVE_DISK,
    DIRECTIVE_SAVE_PAGES,
    DIRECTIVE_SEEK,
    DIRECTIVE_PAGED_EQU,
    DIRECTIVE_DEFINE_DEVICE,
    DIRECTIVE_MAP_PAGES,
    DIRECTIVE_SHELL,
    DIRECTIVE_RELOCATABLE,
    // sjasmplus's
    DIRECTIVE_ARRAY,
    DIRECTIVE_SHIFTED_BYTES,
    DIRECTIVE_LISTED_SPACE,
    DIRECTIVE_DEFAULT_ALIGN,
    DIRECTIVE_EMULATOR,
    DIRECTIVE_DEBUGGER,
    // z88dk's
    DIRECTIVE_CONSTANTS,
    DIRECTIVE_OFFSETS,
    DIRECTIVE_ENUMERATION,
    DIRECTIVE_BIG_WORDS,
    DIRECTIVE_PADDED_STRING,
    DIRECTIVE_TEXT_VARIABLE,
    DIRECTIVE_SYMBOL_OR_DEFINE,
    DIRECTIVE_FORGET,
    DIRECTIVE_EACH_CODE,
    DIRECTIVE_ELSE_IF_DEFINED,
    DIRECTIVE_ELSE_IF_UNDEFINED,
    DIRECTIVE_EARLY_ASSERT,
    DIRECTIVE_PART_ORIGIN,
    DIRECTIVE_PART_ALIGN,
    DIRECTIVE_NEXT_PHASE,
    DIRECTIVE_NO_PHASE,
    DIRECTIVE_ANNOTATION,
    DIRECTIVE_UNSUPPORTED,
    // sdas's
    DIRECTIVE_AREA,
    DIRECTIVE_DELIMITED,
    DIRECTIVE_DELIMITED_INCLUDE,
    DIRECTIVE_BOUNDARY,
    DIRECTIVE_PARITY,
    DIRECTIVE_IF_SIGN,
    DIRECTIVE_COUNT
} Directive;

// What follows a directive. All but values is left unparsed by the lexer.
typedef enum {
    TAKES_VALUES,
    TAKES_WORDS,      // names and the like, which the directive checks
    TAKES_TEXT,       // which may hold a ':' or '\' with no blank beside it, as a file's name does
    TAKES_DELIMITED,  // /text/
    TAKES_ARGUMENTS,  // text in which the dialect's <...> may hide a separator
    TAKES_DEFINITION, // the rest of the line, unless a colon always separates
    TAKES_LINE,       // the rest of the line, unless that is a string and further statements
    // Nothing reads these, so the lexer warns if they look like code.
    TAKES_REMARK,
    TAKES_NAMES,
} Takes;

typedef enum {
    NAMES_LABEL = 1,  // the label is the name of what it defines, not an address
    STANDS_ALONE = 2, // needs no operand
    LIKELY_LABEL = 4, // programs use the word as a label too
    IS_DATA = 8,
    IS_FIELD = 16,     // in a struct it takes text
    DOES_NOTHING = 32, // so it must not swallow the "db 1" of "list db 1"
    OPENS_IF = 64,
    CONTINUES_IF = 128,
    OPENS_BODY = 256,
    IS_FOREIGN = 512, // exists only in the dialects that list it
    YIELDS = 1024,    // wherever the statement can be read with it as a label
} DirectiveTrait;

typedef struct {
    const char *spellings; // separated by blanks; each may also be written after a dot or #
    Takes takes;
    uint16_t traits;
    uint8_t least, most; // values; 0 for `most` means any number, unless it stands alone
} DirectiveInfo;

// The spellings that are never likely labels, although others of their row are.
extern const char unlikely_labels[];

extern const DirectiveInfo directives[DIRECTIVE_COUNT];

#endif
