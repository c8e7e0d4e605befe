// What all the stages of a pass share: the statement in hand, how it is read, what is reported, and
// whether the pass will stand. All else is the state of one stage, and lies with that.
#ifndef TRIAS_ASM_PASS_PASS_H
#define TRIAS_ASM_PASS_PASS_H

#include "source/diagnostic.h"
#include "syntax/scanner.h"

typedef struct {
    Words *words;
    Language language;
    uint32_t named_clock;
    bool has_far_addresses; // some CPU so far has had
    bool is_charset_named;

    Line *line;
    Scanner scanner;
    Scanner inner_scanner; // for expressions within a statement's text

    Arena arena;
    Buffer scratch;    // free for use between calls
    size_t kept_count; // of the places that are held on to until the end
    Diagnostics diagnostics;
    size_t advice_count;
    bool is_trial; // nobody will read its messages

    struct {
        Place place;
        const char *name;
    } unsettled; // the first thing found to need another pass
    bool is_unsettled;
    bool must_restart; // this pass is not worth finishing
    bool is_aborted;   // a limit was reached
    bool is_missing_a_file;
} Pass;

// The pass must not move afterwards.
void pass_start(Pass *pass, Language language, WarningPolicy warnings);
void pass_free(Pass *pass);

static inline Place place_at(const Pass *pass, uint32_t column) {
    return (Place){pass->line, column};
}

static inline Place place_of(const Pass *pass, const char *at) {
    return place_at(pass, (uint32_t)(at - pass->line->start));
}

static inline Place operation_place(const Pass *pass) {
    return place_at(pass, pass->scanner.statement.column);
}

static inline Place kept_place(Pass *pass, Place place) {
    pass->kept_count++;
    return (Place){line_keep(place.line, &pass->diagnostics.arena), place.column};
}

static inline size_t operand_count(const Pass *pass) {
    return pass->scanner.statement.operands.count;
}

static inline Expr operand_at(const Pass *pass, size_t index) {
    const Statement *statement = &pass->scanner.statement;
    return operand_expr(statement, &statement->operands.items[index]);
}

static inline Text operand_text(const Pass *pass, const Operand *operand) {
    return (Text){pass->line->start + operand->start, operand->end - operand->start};
}

// Advice takes a search, which only the errors that will be shown are worth.
static inline bool wants_advice(Pass *pass) {
    return !pass->is_trial && pass->advice_count++ < (size_t)4 * ERROR_LIMIT;
}

// Returns false, for the convenience of functions that fail.
bool error_at(Pass *pass, Place place, const char *format, ...) PRINTF_LIKE(3);
// The same, for an error about the statement's operation.
bool refuse(Pass *pass, const char *format, ...) PRINTF_LIKE(2);
// Asks for another pass. `name` may be NULL.
void unsettle(Pass *pass, Place place, const char *name);
// Appends a number as source text that means the same in the radix in force.
void write_source_number(const Pass *pass, Buffer *out, int64_t number);
// For a character that may_end_in_half has put in doubt.
void warn_of_half_character(Pass *pass, const char *at);
// Ends the pass with this one error. Returns false.
bool refuse_binary(Pass *pass, Place place, const File *file);
// Reports what the parser left in the statement. False if that was an error.
bool report_remarks(Pass *pass, const Statement *statement);
// The word of a part of the line. NULL, after an error, unless it is a name.
Word *expect_name(Pass *pass, Text text);
// A line in the current one's place, for text that was made from it. Adds the LF to `text`.
Line stand_in_line(const Pass *pass, Buffer *text);
// Parses a part of the current line as operands. NULL after an error, which `is_quiet` hides.
Statement *parse_part(Pass *pass, Text part, bool is_quiet);
// Removes a file name, bare or in quotes or < >, from the start of `list`. Empty after an error.
Text take_file_name(Pass *pass, Text *list);

#endif
