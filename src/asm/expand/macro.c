#include "asm/expand/macro.h"

#include "asm/expand/argument.h"
#include "asm/expand/body.h"
#include "asm/read/reader.h"
#include "asm/read/text_define.h"
#include "asm/value/symbol.h"
#include "syntax/bounds.h"

static void attach(Assembler *as, Word *name, Macro *macro) {
    if (!name->macro && !name->define)
        PUSH(as->replaceable, name);
    name->macro = macro;
}

void set_macro(Assembler *as, Word *word, Name *name, Macro *macro) {
    const Macro *earlier = word->macro;
    macro->name = name;
    macro->has_namesake = earlier && (earlier->name != name || earlier->has_namesake);
    if (!earlier || word_of_name(earlier->name) != word)
        attach(as, word, macro);
    attach(as, word_of_name(name), macro);
}

const Macro *macro_named(Assembler *as, Word *word) {
    if (word->macro ? word->macro->name == word->name && !as->scope.modules.count &&
                          is_letter(word->text[0]) && !as->dialect->scopes.macro_labels_are_private
                    : word->mnemonic)
        return word->macro;
    for (const Name *name = symbol_in_scope(as, word); name; name = name->outer)
        if (word_of_name(name)->macro && word_of_name(name)->macro->name == name)
            return word_of_name(name)->macro;
    if (word->macro && word->macro->has_namesake && !word->macro->name->symbol.is_hidden)
        report_warning(&as->diagnostics, WARNING_AMBIGUOUS, operation_place(as),
                       "several scopes have a '%.200s', and this is read as '%.200s'", word->text,
                       word->macro->name->symbol.text);
    return word->macro;
}

// "p", or with a default, "p=7" or "p:7".
static Parameter read_parameter(Assembler *as, Text item) {
    item = text_from(item, item.length && item.start[0] == '&');
    Text name = text_between(item.start, MIN(skip_word(item.start), text_end(item)));
    Text rest = trim_blanks(text_from(item, name.length));
    if (!is_name(name) || (rest.length && !is_one_of(rest.start[0], "=:")))
        error_at(as, place_of(as, item.start), "expected the name of a parameter, found '%.*s'",
                 SHOWN(item));
    Parameter parameter = {arena_text(&as->arena, name), {NULL, 0}};
    if (rest.length)
        parameter.fallback =
            arena_text(&as->arena, as_argument(as, trim_blanks(text_from(rest, 1)), &as->arena));
    return parameter;
}

static void read_parameters(Assembler *as, Text list, Macro *macro) {
    VECTOR(Parameter) parameters = {0};
    while (list.length) {
        Text item = take_item(&as->language, &list);
        Parameter parameter = read_parameter(as, item);
        FOR_EACH (const Parameter, earlier, parameters)
            if (text_equal(earlier->name, parameter.name))
                error_at(as, place_of(as, item.start), "there is already a parameter of this name");
        PUSH(parameters, parameter);
    }
    macro->parameters =
        arena_copy(&as->arena, parameters.items, parameters.count * sizeof(Parameter));
    macro->parameter_count = parameters.count;
    free(parameters.items);
}

// The name is the label, or else comes first in `list`, from which it is then taken.
static Word *take_macro_name(Assembler *as, Text *list) {
    if (as->scanner.statement.label)
        return as->scanner.statement.label;
    Text word = text_between(list->start, skip_word(list->start));
    if (!list->length || !is_name(word)) {
        error_at(as, operation_place(as), "this macro has no name");
        return NULL;
    }
    *list = trim_blanks(text_from(*list, word.length));
    *list = text_from(*list, list->length && is_one_of(list->start[0], ",:"));
    return word_of(as->words, word);
}

// A macro may well redefine itself, and a file of macros may be included twice.
static void check_redefinition(Assembler *as, const Name *name, const Macro *macro) {
    const Macro *earlier = word_of_name(name)->macro;
    if (!earlier || earlier->name != name || as->expansion_depth ||
        text_equal(earlier->body.text, macro->body.text))
        return;
    report_warning(&as->diagnostics, WARNING_REDEFINED, macro->place,
                   "this replaces an earlier '%.200s'", name->symbol.text);
    report_note(&as->diagnostics, earlier->place, "the first definition is here");
}

void define_macro(Assembler *as) {
    Text list = as->scanner.statement.text;
    Word *word = take_macro_name(as, &list);
    Macro *macro = NEW(&as->arena, Macro);
    macro->place = kept_place(as, operation_place(as));
    if (word)
        read_parameters(as, list, macro);
    Buffer store = {0};
    if (!collect_body(as, false, &store, &macro->body))
        store.length = 0;
    macro->body.text = arena_text(&as->arena, buffer_text(&store));
    buffer_free(&store);
    if (!word)
        return;
    Name *name = symbol_in_scope(as, word);
    check_redefinition(as, name, macro);
    set_macro(as, word, name, macro);
}

// Whether a line of the body starts by defining the label.
static bool defines_label(const Macro *macro, Text label) {
    for (Text rest = macro->body.text; rest.length;) {
        const char *start = skip_blanks(take_line(&rest).start);
        if (text_equal(text_between(start, skip_word(start)), label))
            return true;
    }
    return false;
}

// Arguments are text, so the macro's own ".x" would take the place of its caller's.
static void check_capture(Assembler *as, const Macro *macro) {
    Text list = as->scanner.statement.text;
    if (as->dialect->scopes.dot_locals == DOT_LOCALS_NONE || !text_contains(list, '.'))
        return;
    for (const char *at = list.start, *next; at < text_end(list); at = next) {
        next = skip_token(&as->language, at);
        if (*at == '.' && defines_label(macro, text_between(at, next)))
            report_warning(
                &as->diagnostics, WARNING_AMBIGUOUS, place_of(as, at),
                "the macro has a label of this name, and that is the one this will mean");
    }
}

static bool bind_arguments(Assembler *as, const Macro *macro, Frame *frame) {
    const Word *name = as->scanner.statement.operation;
    Text list = as->scanner.statement.text;
    bool is_strict = !as->language.macros->any_argument_count;
    bool has_more = list.length > 0, ends_in_comma = has_more && list.start[list.length - 1] == ',';
    for (const Parameter *parameter = macro->parameters;
         parameter < macro->parameters + macro->parameter_count; parameter++) {
        if (is_strict && !has_more && !parameter->fallback.start)
            return error_at(as, operation_place(as), "'%.200s' needs an argument for '%.*s'",
                            name->text, SHOWN(parameter->name));
        bool was_last = !list.length;
        Text value = take_argument(as, &list, &frame->arena);
        has_more = list.length || (ends_in_comma && !was_last);
        as->expanded_bytes += value.length;
        PUSH(frame->bindings,
             (Binding){parameter->name,
                       value.length || !parameter->fallback.start ? value : parameter->fallback});
    }
    return !is_strict || !list.length ||
           error_at(as, place_of(as, skip_blanks(list.start)),
                    "too many arguments: '%.200s' takes %zu", name->text, macro->parameter_count);
}

void call_macro(Assembler *as, const Macro *macro) {
    Frame *frame = prepare_frame(as, FRAME_MACRO);
    frame->body = macro->body;
    check_capture(as, macro);
    if (bind_arguments(as, macro, frame))
        push_frame(as, as->scanner.statement.operation->text, as->line);
}

static Frame *innermost_expansion(const Assembler *as) {
    Frame *frame = as->frame;
    while (frame > as->frames && !has_private_labels(frame))
        frame--;
    return frame > as->frames ? frame : NULL;
}

void exit_expansion(Assembler *as) {
    const Frame *left = innermost_expansion(as);
    if (!left)
        error_at(as, operation_place(as), "'exitm' is outside a macro or a repeat");
    while (left && as->frame >= left)
        abandon_frame(as);
}

// M80 spells these names in the same way.
static Text fresh_name(Assembler *as, Text word, Arena *arena) {
    PUSH(as->diagnostics.local_names, word_intern(as->words, word)->text);
    as->scratch.length = 0;
    buffer_string(&as->scratch, "??");
    buffer_hex(&as->scratch, as->local_count++, 4);
    return arena_text(arena, buffer_text(&as->scratch));
}

static void declare_local(Assembler *as, Text word) {
    Frame *frame = as->frame;
    if (has_private_labels(frame)) {
        PUSH(frame->bindings,
             (Binding){arena_text(&frame->arena, word), fresh_name(as, word, &frame->arena)});
    } else if (as->proc_locals.count) {
        Word *name = word_of(as->words, word);
        PUSH(as->proc_locals, (Shadowed){name, name->define});
        set_define(as, name, new_define(as, fresh_name(as, word, &as->arena)));
    } else {
        error_at(as, operation_place(as), "'local' is outside a macro, a repeat or a proc");
    }
}

void declare_locals(Assembler *as) {
    for (Text list = as->scanner.statement.text; list.length;) {
        Text word = take_item(&as->language, &list);
        if (is_name(word))
            declare_local(as, word);
        else
            error_at(as, place_of(as, word.start), "expected a name, found '%.*s'", SHOWN(word));
    }
}

// Where labels in macros are private, so are those in a proc, which is then a module.
void open_proc(Assembler *as) {
    const Word *label = as->scanner.statement.label;
    if (as->dialect->scopes.macro_labels_are_private)
        enter_module(as, label ? word_text(label) : fresh_name(as, text_of("proc"), &as->arena));
    else
        PUSH(as->proc_locals, (Shadowed){NULL, NULL});
}

void close_proc(Assembler *as) {
    if (as->dialect->scopes.macro_labels_are_private && as->scope.modules.count) {
        close_module(as);
        return;
    }
    if (!as->proc_locals.count)
        error_at(as, operation_place(as), "'endp' without 'proc'");
    while (as->proc_locals.count) {
        Shadowed shadowed = as->proc_locals.items[--as->proc_locals.count];
        if (!shadowed.name)
            break;
        set_define(as, shadowed.name, shadowed.define);
    }
}
