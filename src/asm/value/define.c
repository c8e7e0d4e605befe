#include "asm/value/define.h"

#include "asm/value/guess.h"
#include "asm/value/scope.h"
#include "syntax/atom.h"
#include "syntax/bounds.h"

// A source with more labels than this that lack a colon has the habit of leaving it out.
enum { FEW_LABELS = 3 };

void definitions_start(Definitions *definitions, Guesses *guesses) {
    *definitions = (Definitions){.pass = guesses->pass,
                                 .program = guesses->values->program,
                                 .names = guesses->values->names,
                                 .position = guesses->values->position,
                                 .scopes = guesses->values->scopes,
                                 .values = guesses->values,
                                 .guesses = guesses};
}

void definitions_free(Definitions *definitions) {
    free(definitions->earlier_map_addresses.items);
    free(definitions->lone_labels.items);
}

void define_number(Definitions *definitions, Name *name, SymbolKind kind, int64_t value) {
    if (symbol_claim(definitions->scopes, name, kind,
                     definitions->pass->scanner.statement.label_column))
        symbol_set(name, value);
}

static void record_label(Definitions *definitions, Name *name) {
    const Statement *statement = &definitions->pass->scanner.statement;
    definitions->last_label = name;
    definitions->label_count++;
    if (statement->label_is_public)
        give_name(definitions->values->links, name, statement->label_column, true);
    LineRecord *record = current_record(definitions->program);
    if (!record)
        return;
    edit_head(record, &definitions->pass->diagnostics.arena)->label = &name->symbol;
    name->symbol.is_on_a_line = true;
    if (name->symbol.kind == SYMBOL_LABEL && !record->has_address) {
        record->has_address = true;
        record->location = location_of(definitions->position);
        record->section = definitions->position->section;
    }
}

// Whether a use of the name would be read as a number, or as the register in "ld .a,.b".
static void check_name(Pass *pass, Word *word, uint32_t column) {
    if (pass->language.literals->hex_needs_no_digit && is_hex_with_suffix(word_text(word)))
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, place_at(pass, column),
                       "in this dialect '%s' is a number wherever it is used", word->text);
    if (pass->language.syntax == SYNTAX_R800 && word->text[0] == '.' &&
        register_is_plain(as_register(word)->reg))
        error_at(pass, place_at(pass, column),
                 "in R800 syntax '%s' is a register, so it cannot be a label", word->text);
}

static Name *name_to_define(Definitions *definitions) {
    const Statement *statement = &definitions->pass->scanner.statement;
    check_name(definitions->pass, statement->label, statement->label_column);
    return symbol_to_define(definitions->scopes, statement->label);
}

Name *define_label(Definitions *definitions) {
    Name *name = name_to_define(definitions);
    if (definitions->pass->scanner.statement.label_offset == OFFSET_OF_VALUE)
        error_at(definitions->pass, place_at(definitions->pass, 0),
                 "'+*' needs one instruction with a value among its bytes");
    define_number(definitions, name, SYMBOL_LABEL,
                  definitions->position->address +
                      definitions->pass->scanner.statement.label_offset);
    name->symbol.is_virtual = definitions->position->is_virtual;
    symbol_open_scope(definitions->scopes, name);
    record_label(definitions, name);
    return name;
}

// A number before "=" is most likely a parameter that has been replaced.
static void check_defined_name(Pass *pass) {
    const Statement *statement = &pass->scanner.statement;
    Text name = word_text(statement->label);
    if (statement->label_offset)
        report_warning(&pass->diagnostics, WARNING_IGNORED, place_at(pass, 0),
                       "the offset after this name is ignored; add it to the value");
    if (is_digit(name.start[0]) && is_digit(text_end(name)[-1]))
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS,
                       place_at(pass, statement->label_column),
                       "this sets a numbered label; a parameter or a counter cannot be set");
}

static void finish_definition(Definitions *definitions, Name *name) {
    check_defined_name(definitions->pass);
    if (definitions->scopes->rules->equ_opens_scope)
        symbol_open_scope(definitions->scopes, name);
    record_label(definitions, name);
}

static bool repeats_itself(const Definitions *definitions, const Name *name, Result result) {
    return definitions->scopes->rules->equ_may_repeat && is_defined(definitions->names, name) &&
           name->symbol.kind == SYMBOL_CONSTANT && name->state == VALUE_KNOWN &&
           result.outcome == EVALUATED && result.value == name->symbol.value &&
           is_same_relation(result.relation, name->symbol.relation);
}

// What the statement's label would mean in an expression. NULL for a numbered label.
static Name *label_as_used(Definitions *definitions) {
    const Statement *statement = &definitions->pass->scanner.statement;
    return is_digit(statement->label->text[0])
               ? NULL
               : symbol_to_use(definitions->scopes, statement->label, statement->label_column);
}

static void define_constant_as(Definitions *definitions, Expr expr) {
    Pass *pass = definitions->pass;
    const Name *earlier =
        definitions->scopes->rules->equ_may_be_set ? label_as_used(definitions) : NULL;
    if (earlier && earlier->is_set_later && !is_defined(definitions->names, earlier)) {
        define_variable(definitions);
        return;
    }
    Result result = relative_now(definitions->values, expr);
    Name *name = name_to_define(definitions);
    if (repeats_itself(definitions, name, result) ||
        !symbol_claim(definitions->scopes, name, SYMBOL_CONSTANT,
                      pass->scanner.statement.label_column))
        return;
    name->state = result.outcome == WAITING ? VALUE_PENDING : VALUE_FAILED;
    if (result.outcome == EVALUATED) {
        symbol_set_from(definitions->scopes, name, expr, result.value);
        name->symbol.relation = result.relation;
    } else if (result.outcome == WAITING) {
        name->pending = defer(pass, expr);
        PUSH(definitions->values->pending_symbols, name);
    }
    finish_definition(definitions, name);
}

void define_constant(Definitions *definitions) {
    define_constant_as(definitions, operand_at(definitions->pass, 0));
}

void define_banked_constant(Definitions *definitions, int64_t address, uint16_t bank) {
    Name *name = name_to_define(definitions);
    define_number(definitions, name, SYMBOL_CONSTANT, address);
    name->symbol.space.bank = bank;
    name->symbol.has_own_page = true;
    finish_definition(definitions, name);
}

void define_constants(Definitions *definitions) {
    Pass *pass = definitions->pass;
    Statement *statement = &pass->scanner.statement;
    for (size_t i = 0; i < operand_count(pass); i += 2) {
        const Operand *operand = &statement->operands.items[i];
        const Term *name = lone_term(statement, operand, TERM_WORD);
        if (!name || *skip_blanks(pass->line->start + operand->end) != '=') {
            error_at(pass, place_at(pass, operand->start), "expected a name, '=' and a value");
            return;
        }
        statement->label = name->word;
        statement->label_column = name->column;
        define_constant_as(definitions, operand_at(pass, i + 1));
    }
}

// The uses so far took it for a constant, so the next pass makes it a variable from the start.
static void turn_into_variable(Pass *pass, Name *name) {
    name->symbol.kind = SYMBOL_VARIABLE;
    name->is_set_later = true;
    unsettle(pass, operation_place(pass), name->symbol.text);
}

static Name *variable_to_assign(Definitions *definitions) {
    Pass *pass = definitions->pass;
    const Statement *statement = &pass->scanner.statement;
    check_name(pass, statement->label, statement->label_column);
    Name *name = symbol_to_assign(definitions->scopes, statement->label);
    if (name->symbol.kind == SYMBOL_CONSTANT && is_defined(definitions->names, name) &&
        definitions->scopes->rules->equ_may_be_set)
        turn_into_variable(pass, name);
    if (!name->symbol.is_local && name->outer && name->outer->symbol.kind == SYMBOL_VARIABLE &&
        is_defined(definitions->names, name->outer) && !is_defined(definitions->names, name) &&
        !pass->language.lines->has_one_reading)
        report_warning(
            &pass->diagnostics, WARNING_AMBIGUOUS, place_at(pass, statement->label_column),
            "this makes a new variable '%.200s'; write '@%.200s' for the one outside the module",
            name->symbol.text, name->outer->symbol.text);
    return name;
}

// Each use must see the value of its own moment, so a variable cannot wait as a constant can.
void define_variable(Definitions *definitions) {
    Pass *pass = definitions->pass;
    const Statement *statement = &pass->scanner.statement;
    Result result = layout_relative(definitions->guesses, operand_at(pass, 0));
    bool has_value = result.outcome == EVALUATED;
    Name *name = variable_to_assign(definitions);
    // It would have taken the last pass's value, which may come from a branch that is now skipped.
    FOR_EACH (const Term, term, statement->terms)
        if (has_value && term->kind == TERM_SYMBOL && term->name == name &&
            !is_defined(definitions->names, name))
            error_at(pass, place_at(pass, term->column), "'%.200s' has no value yet",
                     name->symbol.text);
    if (!symbol_claim(definitions->scopes, name, SYMBOL_VARIABLE, statement->label_column))
        return;
    name->state = VALUE_FAILED;
    name->symbol.relation = result.relation;
    if (has_value)
        symbol_set(name, result.value);
    finish_definition(definitions, name);
}

void set_map_address(Definitions *definitions) {
    PUSH(definitions->earlier_map_addresses, definitions->map_address);
    layout_value_in(definitions->guesses, operand_at(definitions->pass, 0), "an address",
                    (Span){0, ADDRESS_LIMIT}, &definitions->map_address);
}

void restore_map_address(Definitions *definitions) {
    if (definitions->earlier_map_addresses.count)
        definitions->map_address =
            definitions->earlier_map_addresses.items[--definitions->earlier_map_addresses.count];
    else
        refuse(definitions->pass, "'endmap' without 'map'");
}

void define_map_field(Definitions *definitions) {
    int64_t size;
    layout_value_in(definitions->guesses, operand_at(definitions->pass, 0), "a size",
                    (Span){-ADDRESS_LIMIT, ADDRESS_LIMIT}, &size);
    if (definitions->pass->scanner.statement.label) {
        Name *name = name_to_define(definitions);
        define_number(definitions, name, SYMBOL_CONSTANT, definitions->map_address);
        finish_definition(definitions, name);
    }
    definitions->map_address += size;
}

void define_as_failed(Definitions *definitions) {
    const Statement *statement = &definitions->pass->scanner.statement;
    Name *name = symbol_to_define(definitions->scopes, statement->label);
    SymbolKind kind = statement->directive == DIRECTIVE_ASSIGN ? SYMBOL_VARIABLE : SYMBOL_CONSTANT;
    if (!is_defined(definitions->names, name) &&
        symbol_claim(definitions->scopes, name, kind, statement->label_column))
        name->state = VALUE_FAILED;
}

void note_bare_label(Definitions *definitions, const Name *name) {
    Pass *pass = definitions->pass;
    const Statement *statement = &pass->scanner.statement;
    if (++definitions->bare_label_count <= FEW_LABELS && !statement->operation &&
        !statement->warning.text)
        PUSH(definitions->lone_labels,
             (LoneLabel){statement->label, name,
                         kept_place(pass, place_at(pass, statement->label_column))});
}

// Where labels have colons, a lone "rett" that nothing refers to was meant as an instruction.
static void warn_of_misspelt_operation(Definitions *definitions, const LoneLabel *label) {
    Pass *pass = definitions->pass;
    Suggestion suggestion = {.wanted = word_text(label->word)};
    for (const Mnemonic *mnemonic = isa_mnemonics; mnemonic < isa_mnemonics + isa_mnemonic_count;
         mnemonic++)
        if (mnemonic->bare_syntaxes & BIT(pass->language.syntax) &&
            mnemonic->bare_cpus & BIT(pass->language.cpu))
            suggestion_offer(&suggestion, text_of(mnemonic->name));
    offer_macros(pass->words, &suggestion);
    if (!suggestion.best.length || label->name->used_pass == definitions->names->pass)
        return;
    report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, label->place,
                   "this is read as a label; did you mean '%.*s'? If not, add a colon",
                   SHOWN(suggestion.best));
    report_fix(&pass->diagnostics, "%s%.*s", label->place.column ? "" : "\t",
               SHOWN(suggestion.best));
}

// A label that a script made in an earlier pass has no line.
static void warn_of_unused_labels(Definitions *definitions) {
    size_t slot = 0;
    for (const Name *name; (name = names_visit(definitions->names, &slot));)
        if (is_listed(definitions->names, name) && name->symbol.kind == SYMBOL_LABEL &&
            name->line && !name->is_field &&
            !(name->symbol.is_exported && definitions->values->links->is_linking) &&
            name->used_pass != definitions->names->pass) {
            report_warning(&definitions->pass->diagnostics, WARNING_UNUSED, line_place(name->line),
                           "the label '%.200s' is never used", name->symbol.text);
        }
}

void warn_of_idle_labels(Definitions *definitions) {
    for (size_t i = 0;
         i < definitions->lone_labels.count && definitions->bare_label_count <= FEW_LABELS; i++)
        warn_of_misspelt_operation(definitions, &definitions->lone_labels.items[i]);
    for (size_t i = 0; i < definitions->program->modules.count &&
                       warning_is_enabled(&definitions->pass->diagnostics, WARNING_UNUSED);
         i++) {
        words_use_table(definitions->pass->words, (uint16_t)i);
        warn_of_unused_labels(definitions);
    }
}
