#include "asm/expand/macro.h"

#include "asm/expand/argument.h"
#include "asm/expand/asxxxx.h"
#include "asm/read/body.h"
#include "asm/read/reader.h"
#include "asm/read/text_define.h"
#include "asm/value/mention.h"
#include "asm/value/scope.h"
#include "syntax/bounds.h"

static void attach(Expander *expander, Word *name, Macro *macro) {
    if (!name->macro)
        PUSH(expander->macro_words, name);
    name->macro = macro;
}

void set_macro(Expander *expander, Word *word, Name *name, Macro *macro) {
    const Macro *earlier = word->macro;
    macro->name = name;
    macro->has_namesake = earlier && (earlier->name != name || earlier->has_namesake);
    if (!earlier || word_of_name(earlier->name) != word)
        attach(expander, word, macro);
    attach(expander, word_of_name(name), macro);
}

const Macro *macro_named(Expander *expander, Word *word) {
    if (!word->macro && !word->mnemonic && expander->pass->language.macros->names_ignore_case)
        return word_in_lower_case(expander->pass->words, word)->macro;
    if (word->macro
            ? word->macro->name == word->name && !expander->scopes->modules.count &&
                  is_letter(word->text[0]) && !expander->scopes->rules->macro_labels_are_private
            : word->mnemonic)
        return word->macro;
    for (const Name *name = symbol_in_scope(expander->scopes, word); name; name = name->outer)
        if (word_of_name(name)->macro && word_of_name(name)->macro->name == name)
            return word_of_name(name)->macro;
    if (word->macro && word->macro->has_namesake && !word->macro->name->symbol.is_hidden)
        report_warning(&expander->pass->diagnostics, WARNING_AMBIGUOUS,
                       operation_place(expander->pass),
                       "several scopes have a '%.200s', and this is read as '%.200s'", word->text,
                       word->macro->name->symbol.text);
    return word->macro;
}

// "p", or with a default, "p=7" or "p:7".
static Parameter read_parameter(Expander *expander, Text item) {
    Pass *pass = expander->pass;
    item = text_from(item, item.length && item.start[0] == '&');
    Text name = text_between(item.start, MIN(skip_word(item.start), text_end(item)));
    Text rest = trim_blanks(text_from(item, name.length));
    if (!is_name(name) || (rest.length && !is_one_of(rest.start[0], "=:")))
        error_at(pass, place_of(pass, item.start), "expected the name of a parameter, found '%.*s'",
                 SHOWN(item));
    Parameter parameter = {arena_text(&pass->arena, name), {NULL, 0}};
    if (rest.length)
        parameter.fallback = arena_text(
            &pass->arena, as_argument(expander, trim_blanks(text_from(rest, 1)), &pass->arena));
    return parameter;
}

static void read_parameters(Expander *expander, Text list, Macro *macro) {
    Pass *pass = expander->pass;
    VECTOR(Parameter) parameters = {0};
    while (list.length) {
        Text item = pass->language.macros->is_asxxxx ? take_spaced_item(&list)
                                                     : take_item(&pass->language, &list);
        Parameter parameter = read_parameter(expander, item);
        FOR_EACH (const Parameter, earlier, parameters)
            if (text_equal(earlier->name, parameter.name))
                error_at(pass, place_of(pass, item.start),
                         "there is already a parameter of this name");
        PUSH(parameters, parameter);
    }
    macro->parameters =
        arena_copy(&pass->arena, parameters.items, parameters.count * sizeof(Parameter));
    macro->parameter_count = parameters.count;
    free(parameters.items);
}

// The name is the label, or else comes first in `list`, from which it is then taken.
static Word *take_macro_name(Pass *pass, Text *list) {
    if (pass->scanner.statement.label)
        return pass->scanner.statement.label;
    Text word = text_between(list->start, skip_word(list->start));
    if (!list->length || !is_name(word)) {
        refuse(pass, "this macro has no name");
        return NULL;
    }
    *list = trim_blanks(text_from(*list, word.length));
    *list = text_from(*list, list->length && is_one_of(list->start[0], ",:"));
    return word_of(pass->words, word);
}

// A macro may well redefine itself, and a file of macros may be included twice.
static void check_redefinition(Expander *expander, const Name *name, const Macro *macro) {
    const Macro *earlier = word_of_name(name)->macro;
    if (!earlier || earlier->name != name || expander->reader->expansion_depth ||
        text_equal(earlier->body.text, macro->body.text))
        return;
    report_warning(&expander->pass->diagnostics, WARNING_REDEFINED, macro->place,
                   "this replaces an earlier '%.200s'", name->symbol.text);
    report_note(&expander->pass->diagnostics, earlier->place, "the first definition is here");
}

static void mention_macro(Expander *expander, const Macro *macro, const Word *word) {
    Scopes *scopes = expander->scopes;
    Place place = {macro->place.line, 0};
    mention_definition(scopes, NAMES_MACRO, macro->name, word_text(word), place);
    extend_definition(scopes);
    place.column = place.line->length;
    for (size_t i = 0; i < macro->parameter_count; i++) {
        mention_definition(scopes, NAMES_PARAMETER, macro->name, macro->parameters[i].name, place);
        extend_definition(scopes);
    }
}

void mention_call(Expander *expander, const Macro *macro) {
    mention_use(expander->scopes, macro->structure ? NAMES_SYMBOL : NAMES_MACRO, macro->name,
                word_text(expander->pass->scanner.statement.operation),
                operation_place(expander->pass));
}

void define_macro(Expander *expander) {
    Pass *pass = expander->pass;
    Text list = pass->scanner.statement.text;
    Word *word = take_macro_name(pass, &list);
    Macro *macro = NEW(&pass->arena, Macro);
    macro->place = kept_place(pass, operation_place(pass));
    if (word)
        read_parameters(expander, list, macro);
    Buffer store = {0};
    if (!collect_body(expander->reader, false, &store, &macro->body))
        store.length = 0;
    macro->body.text = arena_text(&pass->arena, buffer_text(&store));
    buffer_free(&store);
    if (!word)
        return;
    Name *name = symbol_in_scope(expander->scopes, word);
    check_redefinition(expander, name, macro);
    set_macro(expander, word, name, macro);
    mention_macro(expander, macro, word);
    if (pass->language.macros->names_ignore_case)
        attach(expander, word_in_lower_case(pass->words, word), macro);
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
static void check_capture(Expander *expander, const Macro *macro) {
    Pass *pass = expander->pass;
    Text list = pass->scanner.statement.text;
    if (expander->scopes->rules->dot_locals == DOT_LOCALS_NONE || !text_contains(list, '.'))
        return;
    for (const char *at = list.start, *next; at < text_end(list); at = next) {
        next = skip_token(&pass->language, at);
        if (*at == '.' && defines_label(macro, text_between(at, next)))
            report_warning(
                &pass->diagnostics, WARNING_AMBIGUOUS, place_of(pass, at),
                "the macro has a label of this name, and that is the one this will mean");
    }
}

// sjasmplus's "rect y=2,x=1" must not be taken for comparisons.
static bool check_unnamed(Pass *pass, const Macro *macro, Text list) {
    if (!pass->language.macros->replaces_parts)
        return true;
    Text name = word_at(skip_blanks(list.start));
    const char *sign = skip_blanks(text_end(name));
    if (sign >= text_end(list) || sign[0] != '=' || sign[1] == '=')
        return true;
    for (size_t i = 0; i < macro->parameter_count; i++)
        if (text_equal(name, macro->parameters[i].name))
            return error_at(pass, place_of(pass, name.start),
                            "trias does not support named arguments; give them in order");
    return true;
}

static bool bind_arguments(Expander *expander, const Macro *macro, Frame *frame) {
    Pass *pass = expander->pass;
    const Word *name = pass->scanner.statement.operation;
    Text list = pass->scanner.statement.text;
    bool is_strict = !pass->language.macros->any_argument_count;
    bool is_bracketed = take_brackets(pass, &list), has_more = list.length || is_bracketed;
    bool ends_in_comma = list.length && list.start[list.length - 1] == ',';
    for (const Parameter *parameter = macro->parameters;
         parameter < macro->parameters + macro->parameter_count; parameter++) {
        if (is_strict && !has_more && !parameter->fallback.start)
            return refuse(pass, "'%.200s' needs an argument for '%.*s'", name->text,
                          SHOWN(parameter->name));
        if (!check_unnamed(pass, macro, list))
            return false;
        bool was_last = !list.length;
        Text value = take_argument(expander, &list, &frame->arena);
        has_more = list.length || (ends_in_comma && !was_last);
        expander->reader->expanded_bytes += value.length;
        PUSH(frame->bindings,
             (Binding){parameter->name,
                       value.length || !parameter->fallback.start ? value : parameter->fallback});
    }
    return !is_strict || !list.length ||
           error_at(pass, place_of(pass, skip_blanks(list.start)),
                    "too many arguments: '%.200s' takes %zu", name->text, macro->parameter_count);
}

void call_macro(Expander *expander, const Macro *macro) {
    Frame *frame = prepare_frame(expander->reader, FRAME_MACRO);
    frame->body = macro->body;
    check_capture(expander, macro);
    if ((expander->pass->language.macros->is_asxxxx ? bind_spaced_arguments
                                                    : bind_arguments)(expander, macro, frame))
        push_frame(expander->reader, expander->pass->scanner.statement.operation->text,
                   expander->pass->line);
}

static Frame *innermost_expansion(const Expander *expander) {
    Frame *frame = expander->reader->frame;
    while (frame->outer && !has_private_labels(frame))
        frame = frame->outer;
    return frame->outer ? frame : NULL;
}

void exit_expansion(Expander *expander) {
    const Frame *left = innermost_expansion(expander);
    if (!left)
        refuse(expander->pass, "'exitm' is outside a macro or a repeat");
    while (left && expander->reader->frame != left->outer)
        abandon_frame(expander->reader);
}

// M80 spells these names in the same way.
static Text fresh_name(Expander *expander, Text word, Arena *arena) {
    Pass *pass = expander->pass;
    PUSH(pass->diagnostics.local_names, word_intern(pass->words, word)->text);
    pass->scratch.length = 0;
    buffer_string(&pass->scratch, "??");
    buffer_hex(&pass->scratch, expander->local_count++, 4);
    Text name = arena_text(arena, buffer_text(&pass->scratch));
    if (keeps_mentions(expander->scopes))
        mention_use(expander->scopes, NAMES_SYMBOL,
                    symbol_in_scope(expander->scopes, word_of(pass->words, name)), word,
                    operation_place(pass));
    return name;
}

static void declare_local(Expander *expander, Text word) {
    Pass *pass = expander->pass;
    Frame *frame = expander->reader->frame;
    if (has_private_labels(frame)) {
        PUSH(frame->bindings,
             (Binding){arena_text(&frame->arena, word), fresh_name(expander, word, &frame->arena)});
    } else if (expander->proc_locals.count) {
        Word *name = word_of(pass->words, word);
        PUSH(expander->proc_locals, (Shadowed){name, name->define});
        set_define(expander->reader, name,
                   new_define(pass, fresh_name(expander, word, &pass->arena)));
    } else {
        refuse(pass, "'local' is outside a macro, a repeat or a proc");
    }
}

void declare_locals(Expander *expander) {
    Pass *pass = expander->pass;
    for (Text list = pass->scanner.statement.text; list.length;) {
        Text word = take_item(&pass->language, &list);
        if (is_name(word))
            declare_local(expander, word);
        else
            error_at(pass, place_of(pass, word.start), "expected a name, found '%.*s'",
                     SHOWN(word));
    }
}

// Where labels in macros are private, so are those in a proc, which is then a module.
void open_proc(Expander *expander) {
    const Word *label = expander->pass->scanner.statement.label;
    if (expander->scopes->rules->macro_labels_are_private)
        enter_module(expander->scopes,
                     label ? word_text(label)
                           : fresh_name(expander, text_of("proc"), &expander->pass->arena));
    else
        PUSH(expander->proc_locals, (Shadowed){NULL, NULL});
}

void close_proc(Expander *expander) {
    if (expander->scopes->rules->macro_labels_are_private && expander->scopes->modules.count) {
        close_module(expander->scopes);
        return;
    }
    if (!expander->proc_locals.count)
        refuse(expander->pass, "'endp' without 'proc'");
    while (expander->proc_locals.count) {
        Shadowed shadowed = expander->proc_locals.items[--expander->proc_locals.count];
        if (!shadowed.name)
            break;
        set_define(expander->reader, shadowed.name, shadowed.define);
    }
}
