#include "asm/value/link.h"

#include "asm/value/linkage.h"
#include "asm/value/mention.h"
#include "syntax/bounds.h"

void links_start(Links *links, Scopes *scopes, Program *program, bool is_linking) {
    *links = (Links){scopes->pass, program, scopes->names, scopes, .is_linking = is_linking};
}

void links_free(Links *links) {
    for (size_t i = 0; i < links->taken.count; i++)
        links->taken.items[i]->is_extern = false;
    FOR_EACH (const Offer, offer, links->given)
        offer->name->symbol.is_exported = false;
    free(links->offers.items);
    free(links->given.items);
    free(links->taken.items);
}

// A link's `defined_pass` is the last in which some module gave it, and its value is where that
// stands in `given`.
static Name *link_named(Links *links, Text text) {
    Words *words = links->names->words;
    uint16_t own = words_use_table(words, LINK_TABLE);
    Name *link = name_intern(links->names, text);
    words_use_table(words, own);
    return link;
}

static bool is_given(const Links *links, const Name *link) {
    return link->defined_pass == links->names->pass;
}

static void take(Links *links, Name *name) {
    if (name->is_extern)
        return;
    name->is_extern = true;
    PUSH(links->taken, name);
    Name *link = link_named(links, name_text(name));
    if (link->outer != name)
        name->outer = link;
}

void take_name_from_outside(Links *links, Word *word) {
    take(links, name_of(links->names, word));
}

void give_name(Links *links, Name *name, uint32_t column, bool is_promised) {
    name->symbol.is_exported |= is_promised || !links->is_linking;
    if (links->is_linking)
        PUSH(links->offers,
             (Offer){name, kept_place(links->pass, place_at(links->pass, column)), is_promised});
}

static void declare_names(Links *links, bool gives, bool takes) {
    Pass *pass = links->pass;
    for (Text rest = pass->scanner.statement.text; rest.length;) {
        Text item = take_item(&pass->language, &rest);
        if (!is_name(item)) {
            if (links->is_linking || !gives)
                error_at(pass, place_of(pass, item.start), "expected a name");
            continue;
        }
        Word *word = word_of(pass->words, item);
        Name *name = gives ? symbol_in_scope(links->scopes, word) : name_of(links->names, word);
        Place place = place_of(pass, item.start);
        mention_use(links->scopes, NAMES_SYMBOL, name, item, place);
        if (gives)
            give_name(links, name, place.column, !takes);
        if (takes)
            take_name_from_outside(links, word);
    }
}

void give_names(Links *links) {
    declare_names(links, true, false);
}

void take_names(Links *links) {
    declare_names(links, false, true);
}

void share_names(Links *links) {
    declare_names(links, true, true);
}

// What the name stands for within its own module.
static Name *own_target(const Links *links, Name *name) {
    while (name && name->symbol.module != LINK_TABLE && !is_defined(links->names, name))
        name = name->outer;
    return name && name->symbol.module != LINK_TABLE ? name : NULL;
}

static void settle_offer(Links *links, Offer offer) {
    Name *name = own_target(links, offer.name);
    if (!name) {
        if (offer.is_promised && !links->scopes->rules->public_may_be_undefined)
            error_at(links->pass, offer.place,
                     "'%.200s' is made public, but this module does not define it",
                     offer.name->symbol.text);
        return;
    }
    Name *link = link_named(links, name_text(name));
    if (is_given(links, link)) {
        if (link->outer == name)
            return;
        error_at(links->pass, offer.place, "two modules make '%.200s' public", name->symbol.text);
        report_note(&links->pass->diagnostics, links->given.items[link->symbol.value].place,
                    "the other does so here");
        return;
    }
    // A guess may have rested on another module's.
    if (link->outer && link->outer != name)
        unsettle(links->pass, offer.place, name->symbol.text);
    name->outer = name->outer == link ? NULL : name->outer;
    name->symbol.is_exported = true;
    link->outer = name;
    link->defined_pass = links->names->pass;
    link->symbol.value = (int64_t)links->given.count;
    PUSH(links->given, (Offer){name, offer.place, true});
}

static void take_undefined_names(Links *links) {
    size_t slot = 0;
    for (Name *name; (name = names_visit(links->names, &slot));)
        if (name->used_pass == links->names->pass && !name->symbol.is_local &&
            !is_defined(links->names, name))
            take(links, name);
}

void finish_module_links(Links *links) {
    FOR_EACH (const Offer, offer, links->offers)
        settle_offer(links, *offer);
    links->offers.count = 0;
    if (links->scopes->rules->undefined_is_extern)
        take_undefined_names(links);
}

// `pattern` has a * for the section's name.
static void define_section_symbol(Links *links, const char *pattern, const Section *section,
                                  uint32_t value) {
    Buffer *text = &links->pass->scratch;
    Text after = text_of(pattern), before = text_split(&after, '*');
    text->length = 0;
    after = text_from(after, !*section->name); // the whole program's is __head, with no third _
    buffer_printf(text, "%.*s%s%.*s", SHOWN(before), section->name, SHOWN(after));
    Name *link = link_named(links, buffer_text(text));
    if (is_given(links, link))
        return;
    link->symbol.kind = SYMBOL_CONSTANT;
    link->defined_pass = links->names->pass;
    symbol_set(link, value);
}

static void define_section_symbols(Links *links) {
    const SectionSymbols *patterns = &links->scopes->rules->section_symbols;
    const Section *first = links->program->sections.items + 1,
                  *last = &LAST(links->program->sections);
    if (!patterns->start || last < first)
        return;
    Section whole = {"", first->start,
                     .size = last->start.address + last->size - first->start.address};
    for (size_t i = !patterns->has_whole; i < links->program->sections.count; i++) {
        const Section *section = i ? &links->program->sections.items[i] : &whole;
        define_section_symbol(links, patterns->start, section, section->start.address);
        define_section_symbol(links, patterns->size, section, section->size);
        if (patterns->end)
            define_section_symbol(links, patterns->end, section,
                                  section->start.address + section->size);
    }
}

void finish_links(Links *links) {
    if (links->taken.count && !links->program->is_object)
        define_section_symbols(links);
    for (size_t i = 0; i < links->taken.count; i++) {
        Name *link = link_named(links, name_text(links->taken.items[i]));
        if (link->outer && !is_given(links, link)) {
            link->outer = NULL;
            unsettle(links->pass, (Place){0}, link->symbol.text);
        }
        if (links->program->is_object && !own_target(links, links->taken.items[i]))
            define_extern(links, link);
    }
}

// The symbol of that name that another module defines, if there is one.
static const Name *defined_elsewhere(Links *links, Text text) {
    Words *words = links->names->words;
    uint16_t own = words->table_number;
    const Name *found = NULL;
    for (size_t i = 0; !found && i < links->program->modules.count; i++) {
        words_use_table(words, (uint16_t)i);
        const Word *word = word_lookup(words, text);
        found = word && word->name && is_listed(links->names, word->name) ? word->name : NULL;
    }
    words_use_table(words, own);
    return found;
}

static Text similar_link(const Links *links, Text wanted) {
    Suggestion suggestion = {.wanted = wanted};
    FOR_EACH (const Offer, offer, links->given)
        suggestion_offer(&suggestion, name_text(offer->name));
    return suggestion.best;
}

static void report_private(Links *links, const Name *name, const Name *other, Place place) {
    error_at(links->pass, place, "'%.200s' is not public in %s, which defines it%s",
             name->symbol.text, links->program->modules.items[other->symbol.module].file->path,
             name->is_extern ? "" : ", nor extern here");
    links->pass->must_restart |= !links->names->keeps_lines;
    links->names->keeps_lines = true;
    if (other->line)
        report_note(&links->pass->diagnostics, (Place){other->line, 0},
                    "it is defined here; add 'public %.200s'", other->symbol.text);
}

bool report_unlinked(Links *links, Name *name, Place place) {
    Pass *pass = links->pass;
    while (name->outer && name->outer->symbol.module != LINK_TABLE)
        name = name->outer;
    const char *text = name->symbol.text;
    if (!links->is_linking)
        return name->is_extern && !links->scopes->rules->undefined_is_extern &&
               !error_at(
                   pass, place,
                   "'%.200s' is extern, so give --link and the module that defines it, or '-f rel'",
                   text);
    const Name *link = link_named(links, name_text(name));
    bool is_searched = wants_advice(pass);
    const Name *other = is_searched ? defined_elsewhere(links, name_text(name)) : NULL;
    Text similar = is_searched ? similar_link(links, name_text(name)) : (Text){0};
    if (is_given(links, link) && link->outer) {
        error_at(pass, place,
                 "undefined symbol '%.200s'; another module gives it, so add 'extern %.200s'", text,
                 text);
        report_note(&pass->diagnostics, links->given.items[link->symbol.value].place,
                    "it is made public here");
    } else if (other && !other->symbol.is_local) {
        report_private(links, name, other, place);
    } else if (name->is_extern && similar.length) {
        error_at(pass, place, "no module gives '%.200s'; did you mean '%.*s'?", text,
                 SHOWN(similar));
        report_fix(&pass->diagnostics, "%.*s", SHOWN(similar));
    } else if (name->is_extern) {
        error_at(pass, place, "no module gives '%.200s'", text);
    } else {
        return false;
    }
    return true;
}
