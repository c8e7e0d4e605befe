#include "asm/value/symbol.h"

#include "asm/read/frame.h"
#include "syntax/bounds.h"

Name *member_name(Assembler *as, const Name *owner, Text member) {
    Buffer *text = &as->words->scratch;
    text->length = 0;
    buffer_append(text, name_text(owner));
    if (member.start[0] != '.')
        buffer_char(text, '.');
    buffer_append(text, member);
    return name_intern(as->names, buffer_text(text));
}

// One of many symbols of the same name. No word of a source can spell it.
static Name *instance_of(Assembler *as, const Word *word, int64_t number) {
    Buffer *text = &as->words->scratch;
    text->length = 0;
    buffer_append(text, word_text(word));
    buffer_char(text, '#');
    buffer_decimal(text, number);
    Name *name = name_intern(as->names, buffer_text(text));
    name->symbol.is_hidden = name->symbol.is_local = true;
    return name;
}

// A number's own Name counts how many labels of that number the pass has met.
bool has_numbered_label(const Assembler *as, const Word *number) {
    return number->name && number->name->defined_pass == as->names->pass;
}

Name *numbered_label(Assembler *as, Word *number, int64_t step) {
    return instance_of(as, number,
                       (has_numbered_label(as, number) ? number->name->symbol.value : 0) + step);
}

static bool is_scoped_local(const Assembler *as, const Word *word) {
    switch (word->text[0]) {
    case '.': return as->dialect->scopes.dot_locals == DOT_LOCALS_SCOPED;
    case '@': return word->text[1] == '@' && !as->dialect->scopes.double_at_is_global;
    case '_': return as->settings->underscore_is_local || as->dialect->scopes.underscore_is_local;
    default: return false;
    }
}

static bool is_private(const Assembler *as, const Word *word) {
    return as->dialect->scopes.macro_labels_are_private ||
           (word->text[0] == '.' && as->dialect->scopes.dot_locals != DOT_LOCALS_NONE);
}

// The name within the innermost `depth` open modules. Beyond it lies the name in one module fewer.
static Name *in_modules(Assembler *as, Word *word, size_t depth) {
    if (!depth)
        return name_of(as->names, word);
    Name *name = member_name(as, as->scope.modules.items[depth - 1], word_text(word));
    if (!name->outer || !is_defined(as->names, name)) {
        Name *outer = in_modules(as, word, as->dialect->scopes.skips_outer_modules ? 0 : depth - 1);
        name->has_two_outers |= name->outer && name->outer != outer;
        name->outer = outer;
    }
    return name;
}

static Name *outside_expansions(Assembler *as, Word *word) {
    size_t depth = as->scope.modules.count;
    if (is_scoped_local(as, word)) {
        // TASM's locals belong to a module, and its modules hide nothing else.
        const Name *owner = as->dialect->scopes.underscore_is_local
                                ? (depth ? LAST(as->scope.modules) : NULL)
                                : as->scope.label;
        Name *name = owner ? member_name(as, owner, word_text(word)) : in_modules(as, word, depth);
        name->symbol.is_local = true;
        return name;
    }
    if (word->text[0] == '@' && word->length > 1 && (as->dialect->scopes.at_escapes_scope || depth))
        return name_intern(as->names, text_from(word_text(word), 1));
    return as->dialect->scopes.underscore_is_local ? name_of(as->names, word)
                                                   : in_modules(as, word, depth);
}

// The name as `frame` sees it. A private one is linked to what its caller would see.
static Name *seen_from(Assembler *as, Word *word, const Frame *frame) {
    while (frame > as->frames && !has_private_labels(frame))
        frame--;
    if (frame <= as->frames)
        return outside_expansions(as, word);
    Name *name = instance_of(as, word, frame->serial);
    if (!is_defined(as->names, name))
        name->outer = seen_from(as, word, frame - 1);
    return name;
}

Name *symbol_in_scope(Assembler *as, Word *word) {
    if (is_letter(word->text[0]) && !as->scope.modules.count &&
        !as->dialect->scopes.macro_labels_are_private)
        return name_of(as->names, word);
    // Sjasm's ".@x" is the ".x" outside the expansion.
    if (word->text[0] == '.' && word->text[1] == '@' && as->dialect->scopes.at_escapes_scope &&
        as->scope.label)
        return member_name(as, as->scope.label, text_from(word_text(word), 2));
    return as->expansion_depth && is_private(as, word) ? seen_from(as, word, as->frame)
                                                       : outside_expansions(as, word);
}

Name *symbol_to_define(Assembler *as, Word *word) {
    if (!is_digit(word->text[0]))
        return symbol_in_scope(as, word);
    Name *name = numbered_label(as, word, 1);
    Name *count = name_of(as->names, word);
    count->symbol.value = (has_numbered_label(as, word) ? count->symbol.value : 0) + 1;
    count->defined_pass = as->names->pass;
    return name;
}

static bool is_variable(const Assembler *as, const Name *name) {
    return name->symbol.kind == SYMBOL_VARIABLE && is_defined(as->names, name);
}

static bool is_argument(const Frame *frame, const Word *word) {
    FOR_EACH (const Binding, binding, frame->bindings)
        if (text_equal(binding->value, word_text(word)))
            return true;
    return false;
}

// A variable belongs to the scope that a label would. But a scope that has read an outer one goes
// on with that, as does a repeat, and a macro with one that it was handed.
Name *symbol_to_assign(Assembler *as, Word *word) {
    Name *own = symbol_to_define(as, word), *name = own;
    bool is_expanded = !is_digit(word->text[0]) && is_private(as, word);
    for (const Frame *frame = as->frame;
         is_expanded && frame > as->frames && !is_variable(as, name); frame--) {
        if (!has_private_labels(frame))
            continue;
        if (!name->outer || (frame->kind == FRAME_MACRO && !is_argument(frame, word)))
            break;
        name = name->outer;
    }
    if (name->assumed_absent_pass == as->names->pass)
        name = symbol_target(as, name);
    return name && is_variable(as, name) ? name : own;
}

Name *symbol_target(const Assembler *as, Name *name) {
    while (name && !is_defined(as->names, name))
        name = name->outer;
    return name;
}

Name *symbol_to_use(Assembler *as, Word *word) {
    Name *name = symbol_in_scope(as, word);
    if (!name->outer)
        return name;
    Name *target = symbol_target(as, name);
    for (Name *inner = name; target && inner != target; inner = inner->outer)
        if (is_or_will_be_defined(as->names, inner))
            return inner;
    return target ? target : name;
}

void symbol_mark_used(const Assembler *as, Name *name) {
    for (; name; name = is_defined(as->names, name) ? NULL : name->outer)
        name->used_pass = as->names->pass;
}

bool is_symbol(Assembler *as, Word *word) {
    for (Name *name = symbol_in_scope(as, word); name; name = name->outer)
        if (is_or_will_be_defined(as->names, name))
            return true;
    return false;
}

// The line that brought this one's file in.
static Line *include_of(Line *line) {
    return line_outermost_call(line)->parent;
}

// Every symbol of the file gives the same report, which is shown once.
static bool report_second_include(Assembler *as, Line *first) {
    Line *earlier = first ? include_of(first) : NULL, *again = include_of(as->line);
    if (!earlier || !again || earlier->order == again->order ||
        line_outermost_call(first)->file != line_outermost_call(as->line)->file)
        return false;
    while (include_of(earlier) && include_of(again) && earlier->file == again->file &&
           include_of(earlier)->order != include_of(again)->order &&
           earlier->number == again->number) {
        earlier = include_of(earlier);
        again = include_of(again);
    }
    error_at(as, line_place(again),
             "this file has been included before, so its symbols are defined twice; "
             "remove one 'include', or guard the file with 'ifndef'");
    report_note(&as->diagnostics, line_place(earlier), "it was first included here");
    return true;
}

static bool report_redefinition(Assembler *as, const Name *name, uint32_t column) {
    if (report_second_include(as, name->line))
        return false;
    Text text = name_text(name);
    Text shown = text_split(&text, '#');
    error_at(as, place_at(as, column), "'%.*s' is already defined", SHOWN(shown));
    as->must_restart |= !as->names->keeps_lines;
    as->names->keeps_lines = true;
    if (name->line)
        report_note(&as->diagnostics, (Place){name->line, 0}, "the first definition is here");
    return false;
}

bool symbol_claim(Assembler *as, Name *name, SymbolKind kind, uint32_t column) {
    if (is_defined(as->names, name))
        return (kind == SYMBOL_VARIABLE && name->symbol.kind == kind) ||
               report_redefinition(as, name, column);
    if (name->assumed_absent_pass == as->names->pass)
        unsettle(as, place_at(as, column), name);
    name->symbol.kind = (uint8_t)kind;
    name->defined_pass = as->names->pass;
    name->line = as->names->keeps_lines ? line_keep(as->line, &as->diagnostics.arena) : NULL;
    name->symbol.order = as->line->order;
    name->symbol.space = as->counter.space;
    name->stretch = as->counter.stretch;
    name->symbol.is_hidden |= name->symbol.text[0] == '?' && name->symbol.text[1] == '?';
    return true;
}

void symbol_set(Name *name, int64_t value) {
    name->symbol.value = value;
    name->state = VALUE_KNOWN;
    name->has_value = true;
}

void symbol_set_from(const Assembler *as, Name *name, Expr expr, int64_t value) {
    const Name *base = expr.terms->kind == TERM_SYMBOL ? symbol_target(as, expr.terms->name) : NULL;
    if (base)
        name->symbol.space = base->symbol.space;
    symbol_set(name, value);
}

void symbol_open_scope(Assembler *as, Name *name) {
    if (!name->symbol.is_local && !name->symbol.is_hidden)
        as->scope.label = name;
}

void enter_module(Assembler *as, Text name) {
    Scope *scope = &as->scope;
    // TASM's modules follow one another, and are never closed.
    if (as->dialect->scopes.underscore_is_local)
        scope->modules.count = 0;
    if (scope->modules.count == NESTING_LIMIT) {
        error_at(as, operation_place(as), "modules are nested more than %d deep", NESTING_LIMIT);
        return;
    }
    Name *full_name = scope->modules.count ? member_name(as, LAST(scope->modules), name)
                                           : name_of(as->names, word_of(as->words, name));
    scope->module_places.count = scope->modules.count;
    PUSH(scope->module_places, kept_place(as, operation_place(as)));
    PUSH(scope->modules, full_name);
    scope->label = NULL;
}

void open_module(Assembler *as) {
    Text name = as->scanner.statement.text;
    if (is_name(name))
        enter_module(as, name);
    else
        error_at(as, place_of(as, name.start), "expected the name of the module");
}

void close_module(Assembler *as) {
    if (as->scope.modules.count)
        as->scope.modules.count--;
    else
        error_at(as, operation_place(as), "'endmodule' without 'module'");
    as->scope.label = NULL;
}

void report_open_modules(Assembler *as) {
    for (size_t i = 0; i < as->scope.modules.count && !as->dialect->scopes.modules_stay_open; i++)
        report_warning(&as->diagnostics, WARNING_AMBIGUOUS, as->scope.module_places.items[i],
                       "this module is not closed, so all the symbols that follow are its own");
}
