// Completion: the words that may stand at the cursor, spelt as they must be there.
#include "listing/symbols.h"
#include "server/context.h"
#include "server/kinds.h"
#include "server/request.h"
#include "syntax/bounds.h"

enum { ITEM_LIMIT = 1000, KIND_KEYWORD = 14 };

typedef struct {
    Index *index;
    const Sheet *sheet;
    Context context;
    Text typed;
    json_t *range, *items; // the latter by their text
} Completer;

static bool fits(const Completer *completer, Text word) {
    Text typed = completer->typed;
    return json_object_size(completer->items) < ITEM_LIMIT && word.length >= MAX(typed.length, 1) &&
           text_compare_folded((Text){word.start, typed.length}, typed) == 0;
}

// The range is given since editors differ on whether a dot is a part of a word.
static void offer(Completer *completer, Text word, int kind, const char *detail) {
    if (!fits(completer, word))
        return;
    json_t *label = json_text(word);
    if (!json_object_get(completer->items, json_string_value(label)))
        json_object_set_new(completer->items, json_string_value(label),
                            json_pack("{sOsisss{sOsO}}", "label", label, "kind", kind, "detail",
                                      detail, "textEdit", "range", completer->range, "newText",
                                      label));
    json_decref(label);
}

static void offer_keyword(Completer *completer, Text word, const char *detail) {
    Buffer spelt = {0};
    bool wants_capitals = completer->typed.length && is_upper(text_end(completer->typed)[-1]);
    for (size_t i = 0; i < word.length; i++)
        buffer_char(&spelt, (char)(wants_capitals ? to_upper(word.start[i]) : word.start[i]));
    offer(completer, buffer_text(&spelt), KIND_KEYWORD, detail);
    buffer_free(&spelt);
}

static void offer_operations(Completer *completer) {
    const Language *language = probe_language(completer->index->project->as);
    for (size_t i = 1; i < isa_mnemonic_count; i++)
        if (isa_mnemonics[i].syntaxes & language->possible_syntaxes &&
            isa_mnemonics[i].cpus &
                (completer->index->project->program->cpus_used | BIT(language->cpu)))
            offer_keyword(completer, text_of(isa_mnemonics[i].name), "instruction");
    for (Directive directive = 0; directive < DIRECTIVE_COUNT; directive++)
        for (Text rest = text_of(directives[directive].spellings); rest.length;) {
            Text spelling = text_split(&rest, ' ');
            if (operation_named(completer->index->project, spelling)->directive)
                offer_keyword(completer, spelling, "directive");
        }
}

// The shortest end of its full name that means it here, and fits what is typed. Empty for none.
static Text spelling_here(Completer *completer, const Entity *entity) {
    const Mention *mention = entity->mention;
    if (is_macros_own(mention))
        return macro_holds(completer->context.macro, mention->place.line->file,
                           mention->place.line->number) &&
                       is_name(mention->word)
                   ? mention->word
                   : text_of("");
    Text name = text_of(mention->symbol->text);
    for (size_t start = name.length; start--;) {
        Text end = text_from(name, start);
        if ((!start || is_one_of(end.start[0], ".@") || end.start[-1] == '.') &&
            fits(completer, end) &&
            entity_in_context(completer->index, &completer->context, mention->kind, end) == entity)
            return end;
    }
    return text_of("");
}

static void offer_entity(Completer *completer, const Entity *entity) {
    Text spelling = spelling_here(completer, entity);
    if (!spelling.length)
        return;
    Buffer detail = {0};
    buffer_string(&detail, kinds_of(entity).name);
    if (entity->mention->has_value && project_is_sound(completer->index->project)) {
        buffer_char(&detail, ' ');
        write_symbol_value(&detail, entity->mention->symbol->value);
    }
    offer(completer, spelling, kinds_of(entity).in_completion, buffer_terminated(&detail));
    buffer_free(&detail);
}

// Whether the text before a word has an operation, so that the word is in an operand.
static bool has_operation(const Project *project, const Sheet *sheet, Text before) {
    Words *words = probe_language(project->as)->words;
    bool has_one = false;
    for (Text word = {before.start, 0};
         (word = next_word(project, sheet, text_end(word), text_end(before))).length;)
        has_one = *text_end(word) != ':' &&
                  (word.start > before.start || is_keyword(words, word_of(words, word)));
    return has_one && text_end(text_trim(before))[-1] != ':';
}

// In a comment or a string, there is none.
static bool find_typed(const Project *project, const Sheet *sheet, Text before, Text *typed) {
    const Language *language = probe_language(project->as);
    *typed = (Text){text_end(before), 0};
    Text code = sheet_code(sheet, before);
    for (const char *at = code.start, *next; at < text_end(code); at = next) {
        next = skip_token(language, at);
        if (*at == ';' || (next > text_end(code) && is_quote(*at)))
            return false;
        if (next >= text_end(code) && is_word_character(*at))
            *typed = text_from(before, (size_t)(at - code.start));
    }
    return !ends_in_comment(sheet, before);
}

json_t *answer_completion(Request *request) {
    const Sheet *sheet = request->sheet;
    uint32_t number = sheet_line_number(sheet, request->range.start);
    Text before = text_between(sheet_line(sheet, number).start, request->range.start);
    Completer completer = {project_index(request->project), sheet,
                           .context = context_of_line(request->project, sheet, number)};
    if (!find_typed(request->project, sheet, before, &completer.typed))
        return NULL;
    completer.range = sheet_range(sheet, completer.typed);
    completer.items = json_object();
    bool is_operand =
        has_operation(request->project, sheet, text_between(before.start, completer.typed.start));
    if (!is_operand)
        offer_operations(&completer);
    for (size_t i = 0; i < completer.index->entities.count; i++) {
        const Entity *entity = completer.index->entities.items[i];
        NameKind kind = entity->mention->kind;
        if (entity->mention->is_definition &&
            (kind != NAMES_SYMBOL || entity->mention->symbol->kind != SYMBOL_NONE) &&
            (kind == NAMES_DEFINE || kind == NAMES_PARAMETER ||
             (kind == NAMES_MACRO) != is_operand))
            offer_entity(&completer, entity);
    }
    json_t *items = json_array(), *item;
    const char *label;
    json_object_foreach(completer.items, label, item) {
        json_array_append(items, item);
    }
    json_decref(completer.items);
    json_decref(completer.range);
    return json_pack("{sbso}", "isIncomplete", true, "items", items);
}
