#include "asm/execute.h"

#include "asm/dispatch.h"
#include "asm/emit/mismatch.h"
#include "asm/emit/synthetic.h"
#include "asm/expand/condition.h"
#include "asm/expand/early_value.h"
#include "asm/expand/macro.h"
#include "asm/expand/numbering.h"
#include "asm/expand/repeat.h"
#include "asm/expand/structure.h"
#include "asm/layout/area.h"
#include "asm/read/skip.h"
#include "asm/sjasmplus/paging.h"
#include "asm/sjasmplus/spelling.h"
#include "asm/value/mention.h"
#include "syntax/bounds.h"

static bool check_operands(Pass *pass) {
    const Statement *statement = &pass->scanner.statement;
    const DirectiveInfo *info = &directives[statement->directive];
    const char *name = statement->operation->text;
    size_t count = operand_count(pass);
    if (info->traits & NAMES_LABEL && !statement->label &&
        statement->directive != DIRECTIVE_MACRO && statement->directive != DIRECTIVE_FIELD &&
        statement->directive != DIRECTIVE_TEXT_VARIABLE)
        return refuse(pass, "'%s' needs a name before it", name);
    if (count < info->least)
        return refuse(pass, "'%s' needs %s%d operand%s", name,
                      info->least == info->most ? "" : "at least ", info->least,
                      info->least == 1 ? "" : "s");
    if (count > info->most && (info->most || info->traits & STANDS_ALONE))
        return error_at(pass, place_at(pass, operand_at(pass, info->most).column),
                        "too many operands: '%s' takes %s%d", name,
                        info->least == info->most ? "" : "at most ", info->most);
    FOR_EACH (const Operand, operand, statement->operands)
        if (!operand->count || !is_plain_wrap(operand->wrap))
            return error_at(pass, place_at(pass, operand->start), "expected a value");
    return true;
}

// Does what keeps the statements that follow from being wrong too.
static void recover(Assembler *as) {
    const Statement *statement = &as->pass.scanner.statement;
    uint16_t traits = directives[statement->directive].traits;
    if (statement->label && traits & NAMES_LABEL)
        define_as_failed(&as->definitions);
    else if (statement->label && !as->expander.structure)
        define_label(&as->definitions);
    if (traits & OPENS_IF)
        open_dead_conditional(&as->expander);
    else if (statement->directive == DIRECTIVE_END_IF)
        continue_conditional(&as->expander);
    else if (traits & OPENS_BODY && as->reader.frame->is_at_test)
        abandon_frame(&as->reader);
    else if (traits & OPENS_BODY)
        skip_body(&as->expander);
}

static void execute_directive(Assembler *as) {
    const Statement *statement = &as->pass.scanner.statement;
    uint16_t traits = directives[statement->directive].traits;
    bool is_label_late =
        (statement->directive == DIRECTIVE_ORG && as->layout.rules->label_takes_new_origin) ||
        (statement->directive == DIRECTIVE_ALIGN && as->layout.rules->pads_gaps);
    if (statement->label && as->reader.conditionals.count && !(traits & NAMES_LABEL))
        check_label_in_conditional(&as->expander);
    if (!check_operands(&as->pass) ||
        (as->program.is_object && !suits_object(&as->layout, statement->directive))) {
        recover(as);
        return;
    }
    if (statement->label && !(traits & NAMES_LABEL) && !is_label_late)
        define_label(&as->definitions);
    if (as->expander.rules->evaluates_before_linking)
        fix_early_values(&as->expander, &as->layout);
    dispatch_directive(as, statement->directive);
    if (statement->label && is_label_late)
        define_label(&as->definitions);
}

// Alone in column 0, ".z180" may be a label. Before the first byte it names the CPU as well.
static bool label_names_cpu(Assembler *as) {
    const Statement *statement = &as->pass.scanner.statement;
    return !as->program.image.bytes.length && statement->label && !statement->label_has_colon &&
           statement->label->text[0] == '.' &&
           as_operation(as->pass.words, statement->label)->directive == DIRECTIVE_CPU_NAME;
}

static void execute_operation(Assembler *as) {
    const Statement *statement = &as->pass.scanner.statement;
    if (as->matcher.rules->has_multiple_operands)
        respell_instruction(&as->room);
    Name *label = statement->label ? define_label(&as->definitions) : NULL;
    Word *operation = statement->operation;
    if (label && as->reader.conditionals.count)
        check_label_in_conditional(&as->expander);
    if (label && !statement->label_has_colon)
        note_bare_label(&as->definitions, label);
    if (!operation) {
        if (label_names_cpu(as))
            set_cpu_by_word(&as->target);
        return;
    }
    const Macro *macro = statement->ignores_macro ? NULL : macro_named(&as->expander, operation);
    if (macro && keeps_mentions(&as->scopes))
        mention_call(&as->expander, macro);
    if (macro && macro->structure)
        emit_paged_instance(&as->room, macro->structure, label);
    else if (macro)
        call_macro(&as->expander, macro);
    else if (operation->mnemonic)
        assemble_instruction(&as->encoder);
    else
        report_unknown_operation(&as->pass);
}

static bool is_member(const Statement *statement) {
    return statement->directive != DIRECTIVE_END_STRUCT &&
           statement->directive != DIRECTIVE_ASSERT &&
           !(directives[statement->directive].traits & (OPENS_IF | CONTINUES_IF));
}

// Deals with a statement in a skipped branch. False if it has to be parsed in full after all.
static bool skip_statement(Assembler *as, uint32_t column) {
    Statement *statement = &as->pass.scanner.statement;
    parse_head(&as->pass.scanner, as->pass.line->start, column);
    as->reader.frame->resume = as->pass.scanner.next;
    uint16_t traits = directives[statement->directive].traits;
    if (traits & CONTINUES_IF && is_seeking_branch(&as->expander))
        return false;
    if (traits & OPENS_IF)
        open_dead_conditional(&as->expander);
    else if (traits & CONTINUES_IF)
        continue_conditional(&as->expander);
    else if (opens_script(statement))
        skip_script(&as->reader);
    if (statement->label)
        check_label_in_conditional(&as->expander);
    if (!as->reader.is_skipping && report_remarks(&as->pass, statement) && statement->label)
        define_label(&as->definitions);
    return true;
}

// Deals with the statements that only z88dk has, and that the grammar does not know.
static bool execute_unparsed(Assembler *as, uint32_t column) {
    if (as->expander.numbering.directive)
        return continue_numbering(&as->expander, column);
    return expand_synthetic(&as->reader, &as->definitions, column);
}

void execute_statement(Assembler *as, uint32_t column) {
    const Statement *statement = &as->pass.scanner.statement;
    const char *start = skip_blanks(as->pass.line->start + column);
    if (*start == '\n' || (*start == ';' && !as->pass.language.lines->bang_separates)) {
        as->reader.frame->resume = NULL;
        return;
    }
    if (as->reader.is_skipping && skip_statement(as, column))
        return;
    if (as->matcher.rules->has_synthetics && execute_unparsed(as, column))
        return;
    parse_statement(&as->pass.scanner, as->pass.line->start, place_of(&as->pass, start).column);
    as->reader.frame->resume = as->pass.scanner.next;
    if ((statement->error.text || statement->warning.text) && !report_remarks(&as->pass, statement))
        recover(as);
    else if (as->expander.structure && is_member(statement))
        add_member(&as->expander);
    else if (statement->directive)
        execute_directive(as);
    else
        execute_operation(as);
}
