#include "asm/execute.h"

#include "asm/emit/data.h"
#include "asm/emit/digits.h"
#include "asm/emit/instruction.h"
#include "asm/emit/jump.h"
#include "asm/emit/mismatch.h"
#include "asm/emit/target.h"
#include "asm/emit/timed.h"
#include "asm/expand/condition.h"
#include "asm/expand/include.h"
#include "asm/expand/macro.h"
#include "asm/expand/repeat.h"
#include "asm/expand/structure.h"
#include "asm/foreign.h"
#include "asm/layout/counter.h"
#include "asm/message.h"
#include "asm/read/reader.h"
#include "asm/read/text_define.h"
#include "asm/value/define.h"
#include "asm/value/guess.h"
#include "asm/value/symbol.h"
#include "syntax/bounds.h"

static void ignore(Assembler *as) {
    (void)as;
}

static void report_stray_end(Assembler *as) {
    error_at(as, operation_place(as), "'%s' without a macro or a repeat to end",
             as->scanner.statement.operation->text);
}

static bool has_more_code(const Assembler *as, const Frame *frame) {
    if (frame->resume && !is_at_end(&as->language, skip_blanks(frame->resume)))
        return true;
    for (Text rest = frame->rest; rest.length;) {
        const char *start = skip_blanks(take_line(&rest).start);
        if (!is_at_end(&as->language, start))
            return !text_is_among(word_at(start), "end .end");
    }
    return false;
}

// Notes after `end` are usual. But code on its line, or in a file that includes this one, is not.
static void check_what_follows(Assembler *as, const Frame *last_left) {
    const Frame *frame = as->frame;
    if (!as->scanner.statement.column && !operand_count(as) && has_more_code(as, frame)) {
        report_warning(
            &as->diagnostics, WARNING_AMBIGUOUS, operation_place(as),
            "this ends the source, and what follows is ignored; if it is a label, add a colon");
        return;
    }
    bool loses_code = frame->resume && !is_at_end(&as->language, skip_blanks(frame->resume));
    for (; frame > last_left; frame--)
        loses_code |= frame->kind == FRAME_FILE && has_more_code(as, frame - 1);
    if (loses_code)
        report_warning(&as->diagnostics, WARNING_IGNORED, operation_place(as),
                       "this ends the whole source, and the code that follows is ignored");
}

static void end_source(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    int64_t entry;
    if (operand_count(as) &&
        layout_value_in(as, operand_at(as, 0), "the start address",
                        (Span){0, cpus[as->language.cpu].address_limit - 1}, &entry)) {
        as->program.has_entry = true;
        as->program.entry = (uint32_t)entry;
    }
    if (statement->operation->text[0] == '#') // TASM's stops nothing
        return;
    const Frame *last_left = as->frame;
    while (last_left > as->frames + 1 &&
           !(last_left->kind == FRAME_FILE && as->dialect->expansion.end_leaves_file))
        last_left--;
    check_what_follows(as, last_left);
    while (as->frame >= last_left)
        abandon_frame(as);
}

static void (*const handlers[DIRECTIVE_COUNT])(Assembler *as) = {
    [DIRECTIVE_BYTES] = emit_byte_data,
    [DIRECTIVE_WORDS] = emit_words,
    [DIRECTIVE_TRIPLES] = emit_triples,
    [DIRECTIVE_DWORDS] = emit_double_words,
    [DIRECTIVE_ZERO_ENDED] = emit_zero_ended,
    [DIRECTIVE_BIT_ENDED] = emit_bit_ended,
    [DIRECTIVE_SPACE] = emit_space,
    [DIRECTIVE_FILL] = emit_fill,
    [DIRECTIVE_RESERVE_BYTES] = reserve_space,
    [DIRECTIVE_RESERVE_WORDS] = reserve_space,
    [DIRECTIVE_HEX_DIGITS] = emit_hex_digits,
    [DIRECTIVE_PIXELS] = emit_pixels,
    [DIRECTIVE_INCBIN] = include_binary,
    [DIRECTIVE_CHARMAP] = add_to_charmap,
    [DIRECTIVE_EQU] = define_constant,
    [DIRECTIVE_ASSIGN] = define_variable,
    [DIRECTIVE_MAP] = set_map_address,
    [DIRECTIVE_END_MAP] = restore_map_address,
    [DIRECTIVE_FIELD] = define_map_field,
    [DIRECTIVE_MODULE] = open_module,
    [DIRECTIVE_END_MODULE] = close_module,
    [DIRECTIVE_STRUCT] = open_structure,
    [DIRECTIVE_END_STRUCT] = close_structure,
    [DIRECTIVE_PROC] = open_proc,
    [DIRECTIVE_END_PROC] = close_proc,
    [DIRECTIVE_ORG] = set_origin,
    [DIRECTIVE_FILE_ORG] = set_file_origin,
    [DIRECTIVE_ALIGN] = align,
    [DIRECTIVE_PHASE] = open_phase,
    [DIRECTIVE_DEPHASE] = close_phase,
    [DIRECTIVE_VIRTUAL] = open_virtual,
    [DIRECTIVE_END_VIRTUAL] = close_virtual,
    [DIRECTIVE_BANK] = open_bank,
    [DIRECTIVE_END] = end_source,
    [DIRECTIVE_MACRO] = define_macro,
    [DIRECTIVE_REPEAT] = repeat_counted,
    [DIRECTIVE_EACH_ITEM] = repeat_for_each,
    [DIRECTIVE_EACH_CHARACTER] = repeat_for_each,
    [DIRECTIVE_WHILE] = repeat_while,
    [DIRECTIVE_END_BODY] = report_stray_end,
    [DIRECTIVE_REPEAT_LINE] = repeat_statement,
    [DIRECTIVE_EXIT] = exit_expansion,
    [DIRECTIVE_LOCAL] = declare_locals,
    [DIRECTIVE_DEFINE] = add_define,
    [DIRECTIVE_CONTINUE_DEFINE] = continue_define,
    [DIRECTIVE_UNDEFINE] = remove_define,
    [DIRECTIVE_INCLUDE] = include_source,
    [DIRECTIVE_LIBRARY] = include_library,
    [DIRECTIVE_CPU] = set_cpu,
    [DIRECTIVE_SYNTAX] = set_syntax,
    [DIRECTIVE_ZILOG] = set_syntax,
    [DIRECTIVE_INTEL] = set_syntax,
    [DIRECTIVE_CLOCK] = set_clock,
    [DIRECTIVE_SHORTEST_JUMP] = emit_shortest_jump,
    [DIRECTIVE_BOUND] = claim_bound,
    [DIRECTIVE_COST] = claim_cost,
    [DIRECTIVE_DELAY] = emit_delay,
    [DIRECTIVE_ASSERT] = add_assertion,
    [DIRECTIVE_PRINT] = add_message,
    [DIRECTIVE_WARNING] = add_message,
    [DIRECTIVE_ERROR] = add_message,
    [DIRECTIVE_OUTPUT] = name_output,
    [DIRECTIVE_END_OUTPUT] = end_output,
    [DIRECTIVE_SIZE] = set_output_size,
    [DIRECTIVE_SAVE_BINARY] = save_excerpt,
    [DIRECTIVE_DEVICE] = declare_device,
    [DIRECTIVE_OPTION] = set_options,
    [DIRECTIVE_RADIX] = set_radix,
    [DIRECTIVE_COMMENT] = skip_comment_block,
    [DIRECTIVE_TITLE] = ignore,
    [DIRECTIVE_LISTING] = ignore,
    [DIRECTIVE_PUBLIC] = ignore,
    [DIRECTIVE_FOREIGN_LISTING] = note_page_switch,
    [DIRECTIVE_LUA] = refuse_lua,
    [DIRECTIVE_SNAPSHOT] = refuse_snapshot,
    [DIRECTIVE_RELOCATABLE] = refuse_relocation,
};

static bool check_operands(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    const DirectiveInfo *info = &directives[statement->directive];
    const char *name = statement->operation->text;
    size_t count = operand_count(as);
    if (info->traits & NAMES_LABEL && !statement->label &&
        statement->directive != DIRECTIVE_MACRO && statement->directive != DIRECTIVE_FIELD)
        return error_at(as, operation_place(as), "'%s' needs a name before it", name);
    if (count < info->least)
        return error_at(as, operation_place(as), "'%s' needs %s%d operand%s", name,
                        info->least == info->most ? "" : "at least ", info->least,
                        info->least == 1 ? "" : "s");
    if (count > info->most && (info->most || info->traits & STANDS_ALONE))
        return error_at(as, place_at(as, operand_at(as, info->most).column),
                        "too many operands: '%s' takes %s%d", name,
                        info->least == info->most ? "" : "at most ", info->most);
    FOR_EACH (const Operand, operand, statement->operands)
        if (!operand->count || operand->wrap > WRAP_BRACKETS)
            return error_at(as, place_at(as, operand->start), "expected a value");
    return true;
}

// Does what keeps the statements that follow from being wrong too.
static void recover(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    uint16_t traits = directives[statement->directive].traits;
    if (statement->label && traits & NAMES_LABEL)
        define_as_failed(as);
    else if (statement->label && !as->structure)
        define_label(as);
    if (traits & OPENS_IF)
        open_dead_conditional(as);
    else if (statement->directive == DIRECTIVE_END_IF)
        continue_conditional(as);
    else if (traits & OPENS_BODY && as->frame->is_at_test)
        abandon_frame(as);
    else if (traits & OPENS_BODY)
        skip_body(as);
}

static void execute_directive(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    uint16_t traits = directives[statement->directive].traits;
    bool is_label_late =
        statement->directive == DIRECTIVE_ORG && as->dialect->layout.label_takes_new_origin;
    if (statement->label && as->conditionals.count && !(traits & NAMES_LABEL))
        check_label_in_conditional(as);
    if (!check_operands(as)) {
        recover(as);
        return;
    }
    if (statement->label && !(traits & NAMES_LABEL) && !is_label_late)
        define_label(as);
    (traits & OPENS_IF       ? open_conditional
     : traits & CONTINUES_IF ? continue_conditional
                             : handlers[statement->directive])(as);
    if (statement->label && is_label_late)
        define_label(as);
}

static void execute_operation(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    Name *label = statement->label ? define_label(as) : NULL;
    Word *operation = statement->operation;
    if (label && as->conditionals.count)
        check_label_in_conditional(as);
    if (label && !statement->label_has_colon)
        note_bare_label(as, label);
    if (!operation)
        return;
    const Macro *macro = as->language.is_generated ? NULL : macro_named(as, operation);
    if (macro && macro->structure)
        emit_instance(as, macro->structure, label);
    else if (macro)
        call_macro(as, macro);
    else if (operation->mnemonic)
        assemble_instruction(as);
    else
        report_unknown_operation(as);
}

static bool is_member(const Statement *statement) {
    return statement->directive != DIRECTIVE_END_STRUCT &&
           statement->directive != DIRECTIVE_ASSERT &&
           !(directives[statement->directive].traits & (OPENS_IF | CONTINUES_IF));
}

// Deals with a statement in a skipped branch. False if it has to be parsed in full after all.
static bool skip_statement(Assembler *as, uint32_t column) {
    Statement *statement = &as->scanner.statement;
    parse_head(&as->scanner, as->line->start, column);
    as->frame->resume = as->scanner.next;
    uint16_t traits = directives[statement->directive].traits;
    if (traits & CONTINUES_IF && is_seeking_branch(as))
        return false;
    if (traits & OPENS_IF)
        open_dead_conditional(as);
    else if (traits & CONTINUES_IF)
        continue_conditional(as);
    if (statement->label)
        check_label_in_conditional(as);
    if (!as->is_skipping && report_remarks(as, statement) && statement->label)
        define_label(as);
    return true;
}

void execute_statement(Assembler *as, uint32_t column) {
    const Statement *statement = &as->scanner.statement;
    const char *start = skip_blanks(as->line->start + column);
    if (*start == '\n' || (*start == ';' && !as->language.lines->bang_separates)) {
        as->frame->resume = NULL;
        return;
    }
    if (as->is_skipping && skip_statement(as, column))
        return;
    parse_statement(&as->scanner, as->line->start, column);
    as->frame->resume = as->scanner.next;
    if ((statement->error.text || statement->warning.text) && !report_remarks(as, statement))
        recover(as);
    else if (as->structure && is_member(statement))
        add_member(as);
    else if (statement->directive)
        execute_directive(as);
    else
        execute_operation(as);
}
