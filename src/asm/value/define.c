#include "asm/value/define.h"

#include "asm/value/guess.h"
#include "asm/value/symbol.h"

// A source with more labels than this that lack a colon has the habit of leaving it out.
enum { FEW_LABELS = 3 };

void define_number(Assembler *as, Name *name, SymbolKind kind, int64_t value) {
    if (symbol_claim(as, name, kind, as->scanner.statement.label_column))
        symbol_set(name, value);
}

static void record_label(Assembler *as, Name *name) {
    LineRecord *record = current_record(as);
    if (!record)
        return;
    record->label = &name->symbol;
    name->symbol.is_on_a_line = true;
    if (name->symbol.kind == SYMBOL_LABEL && !record->has_address) {
        record->has_address = true;
        record->location = here(as);
    }
}

// In R800 syntax "ld .a,.b" could not tell such a label from the register.
static void check_local_name(Assembler *as, Word *word, uint32_t column) {
    if (as->language.syntax == SYNTAX_R800 && word->text[0] == '.' && as_register(word)->reg &&
        word->reg <= REG_R)
        error_at(as, place_at(as, column),
                 "in R800 syntax '%s' is a register, so it cannot be a label", word->text);
}

static Name *name_to_define(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    check_local_name(as, statement->label, statement->label_column);
    return symbol_to_define(as, statement->label);
}

Name *define_label(Assembler *as) {
    Name *name = name_to_define(as);
    define_number(as, name, SYMBOL_LABEL, as->counter.address + as->scanner.statement.label_offset);
    symbol_open_scope(as, name);
    record_label(as, name);
    return name;
}

static void finish_definition(Assembler *as, Name *name) {
    if (as->dialect->scopes.equ_opens_scope)
        symbol_open_scope(as, name);
    record_label(as, name);
}

static bool repeats_itself(const Assembler *as, const Name *name, Result result) {
    return as->dialect->scopes.equ_may_repeat && is_defined(as->names, name) &&
           name->symbol.kind == SYMBOL_CONSTANT && name->state == VALUE_KNOWN &&
           result.outcome == EVALUATED && result.value == name->symbol.value;
}

// What the statement's label would mean in an expression. NULL for a numbered label.
static Name *label_as_used(Assembler *as) {
    Word *word = as->scanner.statement.label;
    return is_digit(word->text[0]) ? NULL : symbol_to_use(as, word);
}

void define_constant(Assembler *as) {
    const Name *earlier = as->dialect->scopes.equ_may_be_set ? label_as_used(as) : NULL;
    if (earlier && earlier->is_set_later && !is_defined(as->names, earlier)) {
        define_variable(as);
        return;
    }
    Expr expr = operand_at(as, 0);
    Result result = value_now(as, expr);
    Name *name = name_to_define(as);
    if (repeats_itself(as, name, result) ||
        !symbol_claim(as, name, SYMBOL_CONSTANT, as->scanner.statement.label_column))
        return;
    name->state = result.outcome == WAITING ? VALUE_PENDING : VALUE_FAILED;
    if (result.outcome == EVALUATED) {
        symbol_set_from(as, name, expr, result.value);
    } else if (result.outcome == WAITING) {
        name->pending = defer(as, expr);
        PUSH(as->pending_symbols, name);
    }
    finish_definition(as, name);
}

// The uses so far took it for a constant, so the next pass makes it a variable from the start.
static void turn_into_variable(Assembler *as, Name *name) {
    name->symbol.kind = SYMBOL_VARIABLE;
    name->is_set_later = true;
    unsettle(as, operation_place(as), name);
}

static Name *variable_to_assign(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    check_local_name(as, statement->label, statement->label_column);
    Name *name = symbol_to_assign(as, statement->label);
    if (name->symbol.kind == SYMBOL_CONSTANT && is_defined(as->names, name) &&
        as->dialect->scopes.equ_may_be_set)
        turn_into_variable(as, name);
    if (!name->symbol.is_local && name->outer && name->outer->symbol.kind == SYMBOL_VARIABLE &&
        is_defined(as->names, name->outer) && !is_defined(as->names, name) &&
        as->language.lines->warns_of_other_readings)
        report_warning(
            &as->diagnostics, WARNING_AMBIGUOUS, place_at(as, statement->label_column),
            "this makes a new variable '%.200s'; write '@%.200s' for the one outside the module",
            name->symbol.text, name->outer->symbol.text);
    return name;
}

// Each use must see the value of its own moment, so a variable cannot wait as a constant can.
void define_variable(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    int64_t value;
    bool has_value = layout_value(as, operand_at(as, 0), &value);
    Name *name = variable_to_assign(as);
    // It would have taken the last pass's value, which may come from a branch that is now skipped.
    FOR_EACH (const Term, term, statement->terms)
        if (has_value && term->kind == TERM_SYMBOL && term->name == name &&
            !is_defined(as->names, name))
            error_at(as, place_at(as, term->column), "'%.200s' has no value yet",
                     name->symbol.text);
    if (!symbol_claim(as, name, SYMBOL_VARIABLE, statement->label_column))
        return;
    name->state = VALUE_FAILED;
    if (has_value)
        symbol_set(name, value);
    finish_definition(as, name);
}

void set_map_address(Assembler *as) {
    PUSH(as->scope.earlier_map_addresses, as->scope.map_address);
    layout_value_in(as, operand_at(as, 0), "an address", (Span){0, ADDRESS_LIMIT},
                    &as->scope.map_address);
}

void restore_map_address(Assembler *as) {
    Scope *scope = &as->scope;
    if (scope->earlier_map_addresses.count)
        scope->map_address =
            scope->earlier_map_addresses.items[--scope->earlier_map_addresses.count];
    else
        error_at(as, operation_place(as), "'endmap' without 'map'");
}

void define_map_field(Assembler *as) {
    int64_t size;
    layout_value_in(as, operand_at(as, 0), "a size", (Span){-ADDRESS_LIMIT, ADDRESS_LIMIT}, &size);
    if (as->scanner.statement.label) {
        Name *name = name_to_define(as);
        define_number(as, name, SYMBOL_CONSTANT, as->scope.map_address);
        finish_definition(as, name);
    }
    as->scope.map_address += size;
}

void define_as_failed(Assembler *as) {
    const Statement *statement = &as->scanner.statement;
    Name *name = symbol_to_define(as, statement->label);
    SymbolKind kind = statement->directive == DIRECTIVE_ASSIGN ? SYMBOL_VARIABLE : SYMBOL_CONSTANT;
    if (!is_defined(as->names, name) && symbol_claim(as, name, kind, statement->label_column))
        name->state = VALUE_FAILED;
}

void note_bare_label(Assembler *as, const Name *name) {
    const Statement *statement = &as->scanner.statement;
    if (++as->scope.bare_label_count <= FEW_LABELS && !statement->operation &&
        !statement->warning.text)
        PUSH(as->scope.lone_labels,
             (LoneLabel){statement->label, name,
                         kept_place(as, place_at(as, statement->label_column))});
}

// Where labels have colons, a lone "rett" that nothing refers to was meant as an instruction.
static void warn_of_misspelt_operation(Assembler *as, const LoneLabel *label) {
    Suggestion suggestion = {.wanted = word_text(label->word)};
    for (const Mnemonic *mnemonic = isa_mnemonics; mnemonic < isa_mnemonics + isa_mnemonic_count;
         mnemonic++)
        if (mnemonic->bare_syntaxes & BIT(as->language.syntax) &&
            mnemonic->cpus & BIT(as->language.cpu))
            suggestion_offer(&suggestion, text_of(mnemonic->name));
    for (size_t i = 0; i < as->replaceable.count; i++)
        if (as->replaceable.items[i]->macro)
            suggestion_offer(&suggestion, word_text(as->replaceable.items[i]));
    if (suggestion.best.length && label->name->used_pass != as->names->pass)
        report_warning(&as->diagnostics, WARNING_AMBIGUOUS, label->place,
                       "this is read as a label; did you mean '%.*s'? If not, add a colon",
                       SHOWN(suggestion.best));
}

void warn_of_idle_labels(Assembler *as) {
    for (size_t i = 0; i < as->scope.lone_labels.count && as->scope.bare_label_count <= FEW_LABELS;
         i++)
        warn_of_misspelt_operation(as, &as->scope.lone_labels.items[i]);
    if (!warning_is_enabled(&as->diagnostics, WARNING_UNUSED))
        return;
    size_t slot = 0;
    for (const Name *name; (name = names_visit(as->names, &slot));)
        if (is_listed(as->names, name) && name->symbol.kind == SYMBOL_LABEL && !name->is_field &&
            name->used_pass != as->names->pass) {
            report_warning(&as->diagnostics, WARNING_UNUSED, line_place(name->line),
                           "the label '%.200s' is never used", name->symbol.text);
        }
}
