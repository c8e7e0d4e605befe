#include "machine/entry.h"

#include "program/module.h"

typedef enum {
    FIT_NONE,
    FIT_QUALIFIED, // one of the two has the module's name before it
    FIT_FOLDED,    // in other letter case, as some dialects allow
    FIT_EXACT,
} Fit;

typedef VECTOR(const Symbol *) Candidates;

// What follows the qualifier, or all of the name.
static Text unqualified(Text name, Text qualifier) {
    bool has_it = name.length > qualifier.length &&
                  text_compare_folded((Text){name.start, qualifier.length}, qualifier) == 0;
    return has_it ? text_from(name, qualifier.length) : name;
}

static Fit fit_of(const Program *program, const Symbol *symbol, Text label) {
    Text name = text_of(symbol->text);
    if (text_compare_folded(name, label) == 0)
        return text_equal(name, label) ? FIT_EXACT : FIT_FOLDED;
    if (!has_modules(program))
        return FIT_NONE;
    Buffer qualifier = {0};
    write_qualifier(&qualifier, &program->modules.items[symbol->module]);
    int order = text_compare_folded(unqualified(name, buffer_text(&qualifier)),
                                    unqualified(label, buffer_text(&qualifier)));
    buffer_free(&qualifier);
    return order ? FIT_NONE : FIT_QUALIFIED;
}

static void report_label(const Program *program, const char *label, Candidates candidates,
                         Diagnostics *diagnostics) {
    if (candidates.count > 1 && has_modules(program)) {
        report_error(diagnostics, (Place){0},
                     "%zu labels are called '%.200s'; name one, such as '%.200s' or '%.200s'",
                     candidates.count, label, candidates.items[0]->text, candidates.items[1]->text);
        return;
    }
    Suggestion suggestion = {.wanted = text_of(label)};
    FOR_EACH (const Symbol *const, item, program->symbols)
        suggestion_offer(&suggestion, text_of((*item)->text));
    report_error(diagnostics, (Place){0}, "there is no label '%.200s' to run", label);
    if (suggestion.best.length)
        report_note(diagnostics, (Place){0}, "did you mean '%s'?", suggestion.best.start);
}

// One symbol must fit better than all others.
static bool find_label(const Program *program, const char *label, Location *entry,
                       Diagnostics *diagnostics) {
    Candidates candidates = {0};
    Fit best = FIT_QUALIFIED;
    FOR_EACH (const Symbol *const, item, program->symbols) {
        Fit fit = fit_of(program, *item, text_of(label));
        if (fit > best)
            best = fit, candidates.count = 0;
        if (fit == best)
            PUSH(candidates, *item);
    }
    if (candidates.count == 1)
        *entry = symbol_location(candidates.items[0]);
    else
        report_label(program, label, candidates, diagnostics);
    free(candidates.items);
    return candidates.count == 1;
}

// `end` leaves only an address. Its bank or overlay is that of the labels there, if they agree.
static Location labelled_location(const Program *program, uint32_t address) {
    const Symbol *found = NULL;
    FOR_EACH (const LineRecord, record, program->records) {
        const Symbol *label = record->head->label;
        if (!label || label->kind != SYMBOL_LABEL || label->value != address)
            continue;
        if (found && !is_same_space(found->space, label->space))
            return plain_location(address);
        found = label;
    }
    return found ? symbol_location(found) : plain_location(address);
}

static bool find_first_instruction(const Program *program, Location *entry,
                                   Diagnostics *diagnostics) {
    FOR_EACH (const LineRecord, record, program->records)
        if (record_instruction(record)) {
            *entry = record->location;
            return true;
        }
    report_error(diagnostics, (Place){0}, "there is no instruction to run");
    return false;
}

Cpu cpu_at_entry(const Program *program, Location entry) {
    FOR_EACH (const LineRecord, record, program->records)
        if (record->size && is_same_location(record->location, entry) &&
            cpu_part(record->cpu) == cpu_part(program->cpu))
            return record->cpu;
    return program->cpu;
}

bool find_entry(const Program *program, const char *label, Location *entry,
                Diagnostics *diagnostics) {
    if (!label && program->has_entry)
        *entry = labelled_location(program, program->entry);
    else if (label ? !find_label(program, label, entry, diagnostics)
                   : !find_first_instruction(program, entry, diagnostics))
        return false;
    if (entry->address >= run_limit(program->cpu))
        report_error(diagnostics, (Place){0},
                     "the run would start at %Xh, but only the first %s can be run", entry->address,
                     run_limit(program->cpu) == PAGE_SIZE ? "64 KiB" : "16 MiB");
    return entry->address < run_limit(program->cpu);
}
