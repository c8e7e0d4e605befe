#include "asm/value/scope.h"

#include "asm/read/substitute.h"
#include "asm/value/mention.h"
#include "syntax/bounds.h"
#include "syntax/locals.h"

void scopes_start(Scopes *scopes, Reader *reader, Names *names, const Position *position,
                  const ScopeRules *rules, bool underscore_is_local) {
    *scopes = (Scopes){.pass = reader->pass,
                       .names = names,
                       .position = position,
                       .reader = reader,
                       .rules = rules,
                       .underscore_is_local = underscore_is_local};
}

void scopes_free(Scopes *scopes) {
    free(scopes->modules.items);
    free(scopes->module_places.items);
}

Name *member_name(Scopes *scopes, const Name *owner, Text member) {
    Buffer *text = &scopes->pass->words->scratch;
    // A member of an expansion's own ".x#5" is ".x.member#5", as a use of it there is.
    Text instance = name_text(owner),
         stem = owner->symbol.is_hidden ? text_split(&instance, '#') : instance;
    text->length = 0;
    buffer_append(text, stem);
    if (is_joined_by_dot(scopes->rules, member))
        buffer_char(text, '.');
    buffer_append(text, member);
    buffer_append(text, text_from(name_text(owner), stem.length));
    return name_intern(scopes->names, buffer_text(text));
}

// One of many symbols of the same name. No word of a source can spell it.
static Name *instance_of(Scopes *scopes, const Word *word, int64_t number) {
    Buffer *text = &scopes->pass->words->scratch;
    text->length = 0;
    buffer_append(text, word_text(word));
    buffer_char(text, '#');
    buffer_decimal(text, number);
    Name *name = name_intern(scopes->names, buffer_text(text));
    name->symbol.is_hidden = name->symbol.is_local = true;
    return name;
}

// A link has the text of the name that leads to it, so its size would be that name's own.
Name *size_name(Scopes *scopes, const Name *name) {
    Name *size = instance_of(scopes, word_of_name(name), -1);
    bool looks_further =
        name->outer && name->outer->symbol.module != LINK_TABLE && !is_defined(scopes->names, name);
    size->outer = looks_further ? size_name(scopes, name->outer) : NULL;
    return size;
}

// A number's own Name counts how many labels of that number the pass has met.
bool has_numbered_label(const Scopes *scopes, const Word *number) {
    return number->name && number->name->defined_pass == scopes->names->pass;
}

Name *numbered_label(Scopes *scopes, Word *number, int64_t step) {
    return instance_of(scopes, number,
                       (has_numbered_label(scopes, number) ? number->name->symbol.value : 0) +
                           step);
}

static bool is_at_local(const Scopes *scopes, const Word *word) {
    return word->text[0] == '@' && scopes->rules->at_is_local;
}

// "@@:" is counted as a numbered label is.
static Word *anonymous_word(const Scopes *scopes) {
    return word_intern(scopes->pass->words, text_of("@@"));
}

static Frame *innermost_file(const Scopes *scopes) {
    Frame *frame = scopes->reader->frame;
    while (frame->outer && frame->kind != FRAME_FILE)
        frame = frame->outer;
    return frame;
}

static Name *local_to_file(Scopes *scopes, const Word *word) {
    const Frame *file = innermost_file(scopes);
    Name *name = file->label ? member_name(scopes, file->label, word_text(word))
                             : instance_of(scopes, word, file->serial);
    name->symbol.is_local = true;
    return name;
}

static bool is_private(const Scopes *scopes, const Word *word) {
    return scopes->rules->macro_labels_are_private || is_at_local(scopes, word) ||
           (word->text[0] == '.' && (scopes->rules->dot_locals == DOT_LOCALS_SCOPED ||
                                     scopes->rules->dot_locals == DOT_LOCALS_IN_MACROS));
}

// The name within the innermost `depth` open modules. Beyond it lies the name in one module fewer.
static Name *in_modules(Scopes *scopes, Word *word, size_t depth) {
    if (!depth)
        return name_of(scopes->names, word);
    Name *name = member_name(scopes, scopes->modules.items[depth - 1], word_text(word));
    if (!name->outer || !is_defined(scopes->names, name)) {
        Name *outer = in_modules(scopes, word, scopes->rules->skips_outer_modules ? 0 : depth - 1);
        name->has_two_outers |= name->outer && name->outer != outer;
        name->outer = outer;
    }
    return name;
}

static Name *outside_expansions(Scopes *scopes, Word *word) {
    size_t depth = scopes->modules.count;
    if (is_at_local(scopes, word))
        return local_to_file(scopes, word);
    if (is_spelt_as_local(scopes->rules, scopes->underscore_is_local, word->text)) {
        // TASM's locals belong to a module, and its modules hide nothing else.
        const Name *owner = scopes->rules->underscore_is_local
                                ? (depth ? LAST(scopes->modules) : NULL)
                                : scopes->label;
        Name *name =
            owner ? member_name(scopes, owner, word_text(word)) : in_modules(scopes, word, depth);
        name->symbol.is_local = true;
        return name;
    }
    if (word->text[0] == '@' && word->length > 1 && (scopes->rules->at_escapes_scope || depth))
        return name_intern(scopes->names, text_from(word_text(word), 1));
    return scopes->rules->underscore_is_local ? name_of(scopes->names, word)
                                              : in_modules(scopes, word, depth);
}

// The name as `frame` sees it. A private one is linked to what its caller would see.
static Name *seen_from(Scopes *scopes, Word *word, const Frame *frame) {
    while (frame->outer && !has_private_labels(frame))
        frame = frame->outer;
    if (!frame->outer)
        return outside_expansions(scopes, word);
    Name *name = instance_of(scopes, word, frame->serial);
    if (!is_defined(scopes->names, name))
        name->outer = seen_from(scopes, word, frame->outer);
    return name;
}

Name *symbol_in_scope(Scopes *scopes, Word *word) {
    if (is_letter(word->text[0]) && !scopes->modules.count &&
        !scopes->rules->macro_labels_are_private)
        return name_of(scopes->names, word);
    // Sjasm's ".@x" and sjasmplus's "@.x" are the ".x" outside the expansion.
    if (scopes->rules->at_escapes_scope && word->length > 2 &&
        text_is_among((Text){word->text, 2}, ".@ @.")) {
        Text member = text_from(word_text(word), 2);
        Name *name = member_name(
            scopes, scopes->label ? scopes->label : name_intern(scopes->names, text_of("")),
            member);
        name->symbol.is_local = true;
        return name;
    }
    return scopes->reader->expansion_depth && is_private(scopes, word)
               ? seen_from(scopes, word, scopes->reader->frame)
               : outside_expansions(scopes, word);
}

// A name that is private to a repeat becomes its caller's, if that one is free.
static Name *shared_by_repeats(const Scopes *scopes, const Word *word, Name *name) {
    if (!scopes->rules->repeats_share_labels || !name->symbol.is_hidden || word->text[0] != '.')
        return name;
    for (const Frame *frame = scopes->reader->frame; frame->outer && frame->kind != FRAME_MACRO;
         frame = frame->outer)
        if (is_repeat(frame) && !is_defined(scopes->names, name) && name->outer &&
            !is_defined(scopes->names, name->outer))
            name = name->outer;
    return name;
}

static Name *own_symbol(Scopes *scopes, Word *word) {
    if (is_at_local(scopes, word) && word->text[1] == '@')
        word = anonymous_word(scopes);
    else if (!is_digit(word->text[0]))
        return symbol_in_scope(scopes, word);
    Name *name = numbered_label(scopes, word, 1);
    Name *count = name_of(scopes->names, word);
    count->symbol.value = (has_numbered_label(scopes, word) ? count->symbol.value : 0) + 1;
    count->defined_pass = scopes->names->pass;
    return name;
}

static Name *as_defined(Scopes *scopes, const Word *word, Name *name) {
    if (keeps_mentions(scopes))
        mention_definition(scopes, NAMES_SYMBOL, name, word_text(word),
                           place_at(scopes->pass, scopes->pass->scanner.statement.label_column));
    return name;
}

Name *symbol_to_define(Scopes *scopes, Word *word) {
    return as_defined(scopes, word, shared_by_repeats(scopes, word, own_symbol(scopes, word)));
}

static bool is_variable(const Scopes *scopes, const Name *name) {
    return name->symbol.kind == SYMBOL_VARIABLE && is_defined(scopes->names, name);
}

static bool is_argument(const Frame *frame, const Word *word) {
    FOR_EACH (const Binding, binding, frame->bindings)
        if (text_equal(binding->value, word_text(word)))
            return true;
    return false;
}

// Here a block's names are replaced once, in its own lines. sjasmplus and pasmo also find them in
// the arguments, and in whatever the block calls on.
static void check_reach(Scopes *scopes, Word *word, uint32_t column) {
    Pass *pass = scopes->pass;
    if (!scopes->reader->expansion_depth ||
        !(pass->language.macros->replaces_parts || pass->language.macros->locals_reach_calls))
        return;
    const Binding *binding = NULL;
    for (const Frame *frame = scopes->reader->frame; frame->outer && !binding; frame = frame->outer)
        binding = binding_within(&pass->language, frame, word_text(word));
    if (binding && !text_equal(binding->name, binding->value))
        report_warning(&pass->diagnostics, WARNING_AMBIGUOUS, place_at(pass, column),
                       "this is read as a symbol; the original assembler would take the '%.*s' of "
                       "the macro or repeat around it",
                       SHOWN(binding->name));
}

// A variable belongs to the scope that a label would. But a scope that has read an outer one goes
// on with that, as does a repeat, and a macro with one that it was handed.
Name *symbol_to_assign(Scopes *scopes, Word *word) {
    check_reach(scopes, word, scopes->pass->scanner.statement.label_column);
    Name *own = own_symbol(scopes, word), *name = own;
    bool is_expanded = !is_digit(word->text[0]) && is_private(scopes, word);
    for (const Frame *frame = scopes->reader->frame;
         is_expanded && frame->outer && !is_variable(scopes, name); frame = frame->outer) {
        if (!has_private_labels(frame))
            continue;
        if (!name->outer || (frame->kind == FRAME_MACRO && !is_argument(frame, word)))
            break;
        name = name->outer;
    }
    if (name->assumed_absent_pass == scopes->names->pass)
        name = symbol_target(scopes, name);
    return as_defined(scopes, word,
                      name && is_variable(scopes, name) ? name
                                                        : shared_by_repeats(scopes, word, own));
}

Name *symbol_target(const Scopes *scopes, Name *name) {
    while (name && !is_defined(scopes->names, name))
        name = name->outer;
    return name;
}

static Name *used_symbol(Scopes *scopes, Word *word) {
    if (is_at_local(scopes, word) && text_is_among(word_text(word), "@b @p @f @n"))
        return numbered_label(scopes, anonymous_word(scopes), is_one_of(word->text[1], "fFnN"));
    Name *name = symbol_in_scope(scopes, word);
    if (!name->outer)
        return name;
    Name *target = symbol_target(scopes, name);
    for (Name *inner = name; target && inner != target; inner = inner->outer)
        if (is_or_will_be_defined(scopes->names, inner))
            return inner;
    return target ? target : name;
}

Name *symbol_to_use(Scopes *scopes, Word *word, uint32_t column) {
    check_reach(scopes, word, column);
    Name *name = used_symbol(scopes, word);
    if (keeps_mentions(scopes))
        mention_use(scopes, NAMES_SYMBOL, name, word_text(word), place_at(scopes->pass, column));
    return name;
}

void symbol_mark_used(const Scopes *scopes, Name *name) {
    for (; name; name = is_defined(scopes->names, name) ? NULL : name->outer)
        name->used_pass = scopes->names->pass;
}

bool is_symbol(Scopes *scopes, Word *word) {
    for (Name *name = symbol_in_scope(scopes, word); name; name = name->outer)
        if (is_or_will_be_defined(scopes->names, name))
            return true;
    return false;
}

// The line that brought this one's file in.
static Line *include_of(Line *line) {
    return line_outermost_call(line)->parent;
}

// Every symbol of the file gives the same report, which is shown once.
static bool report_second_include(Pass *pass, Line *first) {
    Line *earlier = first ? include_of(first) : NULL, *again = include_of(pass->line);
    if (!earlier || !again || earlier->order == again->order ||
        line_outermost_call(first)->file != line_outermost_call(pass->line)->file)
        return false;
    while (include_of(earlier) && include_of(again) && earlier->file == again->file &&
           include_of(earlier)->order != include_of(again)->order &&
           earlier->number == again->number) {
        earlier = include_of(earlier);
        again = include_of(again);
    }
    error_at(pass, line_place(again),
             "this file has been included before, so its symbols are defined twice; "
             "remove one 'include', or guard the file with 'ifndef'");
    report_note(&pass->diagnostics, line_place(earlier), "it was first included here");
    return true;
}

static bool report_redefinition(Scopes *scopes, const Name *name, uint32_t column) {
    Pass *pass = scopes->pass;
    if (report_second_include(pass, name->line))
        return false;
    Text text = name_text(name);
    Text shown = text_split(&text, '#');
    error_at(pass, place_at(pass, column), "'%.*s' is already defined", SHOWN(shown));
    pass->must_restart |= !scopes->names->keeps_lines;
    scopes->names->keeps_lines = true;
    if (name->line)
        report_note(&pass->diagnostics, (Place){name->line, 0}, "the first definition is here");
    return false;
}

bool symbol_claim(Scopes *scopes, Name *name, SymbolKind kind, uint32_t column) {
    Pass *pass = scopes->pass;
    if (is_defined(scopes->names, name))
        return (kind == SYMBOL_VARIABLE && name->symbol.kind == kind) ||
               report_redefinition(scopes, name, column);
    if (name->assumed_absent_pass == scopes->names->pass)
        unsettle(pass, place_at(pass, column), name->symbol.text);
    name->symbol.kind = (uint8_t)kind;
    name->defined_pass = scopes->names->pass;
    name->line =
        scopes->names->keeps_lines ? line_keep(pass->line, &pass->diagnostics.arena) : NULL;
    name->symbol.order = pass->line->order;
    name->symbol.space = scopes->position->space;
    name->symbol.section = scopes->position->section;
    name->symbol.relation =
        (Relation){.base = kind == SYMBOL_LABEL ? position_base(scopes->position) : NO_BASE};
    name->stretch = scopes->position->stretch;
    name->symbol.is_hidden |= name->symbol.text[0] == '?' && name->symbol.text[1] == '?';
    return true;
}

void symbol_set(Name *name, int64_t value) {
    name->symbol.value = value;
    name->state = VALUE_KNOWN;
    name->has_value = true;
}

void symbol_set_from(const Scopes *scopes, Name *name, Expr expr, int64_t value) {
    const Name *base =
        expr.terms->kind == TERM_SYMBOL ? symbol_target(scopes, expr.terms->name) : NULL;
    if (base)
        name->symbol.space = base->symbol.space;
    name->symbol.follows_label =
        base && (base->symbol.kind == SYMBOL_LABEL || base->symbol.follows_label);
    symbol_set(name, value);
}

void symbol_open_scope(Scopes *scopes, Name *name) {
    if (scopes->pass->scanner.statement.label_keeps_scope)
        return;
    if (scopes->rules->at_extends_label ? text_contains(name_text(name), '@')
                                        : name->symbol.is_local || name->symbol.is_hidden)
        return;
    scopes->label = name;
    mark_scope(scopes);
    if (scopes->rules->at_is_local)
        innermost_file(scopes)->label = name;
}

void enter_module(Scopes *scopes, Text name) {
    Pass *pass = scopes->pass;
    // TASM's modules follow one another, and are never closed.
    if (scopes->rules->underscore_is_local)
        scopes->modules.count = 0;
    if (scopes->modules.count == NESTING_LIMIT) {
        refuse(pass, "modules are nested more than %d deep", NESTING_LIMIT);
        return;
    }
    Name *full_name = scopes->modules.count ? member_name(scopes, LAST(scopes->modules), name)
                                            : name_of(scopes->names, word_of(pass->words, name));
    mention_definition(scopes, NAMES_MODULE, full_name, name, operation_place(pass));
    scopes->module_places.count = scopes->modules.count;
    PUSH(scopes->module_places, kept_place(pass, operation_place(pass)));
    PUSH(scopes->modules, full_name);
    scopes->label = NULL;
    mark_scope(scopes);
}

void open_module(Scopes *scopes) {
    Pass *pass = scopes->pass;
    Text name = pass->scanner.statement.text;
    if (is_name(name))
        enter_module(scopes, name);
    else
        error_at(pass, place_of(pass, name.start), "expected the name of the module");
}

void close_module(Scopes *scopes) {
    if (scopes->modules.count)
        scopes->modules.count--;
    else
        refuse(scopes->pass, "'endmodule' without 'module'");
    scopes->label = NULL;
    mark_scope(scopes);
}

void report_open_modules(Scopes *scopes) {
    for (size_t i = 0; i < scopes->modules.count && !scopes->rules->modules_stay_open; i++)
        report_warning(&scopes->pass->diagnostics, WARNING_AMBIGUOUS,
                       scopes->module_places.items[i],
                       "this module is not closed, so all the symbols that follow are its own");
}
