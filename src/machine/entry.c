#include "machine/entry.h"

// A name in other letter case will do, as it does in some dialects, unless there are several.
static bool find_label(const Program *program, const char *label, Location *entry,
                       Diagnostics *diagnostics) {
    Suggestion suggestion = {.wanted = text_of(label)};
    const Symbol *found = NULL;
    size_t count = 0;
    FOR_EACH (const Symbol *const, item, program->symbols) {
        if (strcmp((*item)->text, label) == 0) {
            found = *item, count = 1;
            break;
        }
        if (text_compare_folded(text_of((*item)->text), suggestion.wanted) == 0)
            found = *item, count++;
        suggestion_offer(&suggestion, text_of((*item)->text));
    }
    if (count == 1) {
        *entry = symbol_location(found);
        return true;
    }
    report_error(diagnostics, (Place){0}, "there is no label '%.200s' to run", label);
    if (suggestion.best.length)
        report_note(diagnostics, (Place){0}, "did you mean '%s'?", suggestion.best.start);
    return false;
}

// `end` leaves only an address. Its bank or overlay is that of the labels there, if they agree.
static Location labelled_location(const Program *program, uint32_t address) {
    const Symbol *found = NULL;
    FOR_EACH (const LineRecord, record, program->records) {
        const Symbol *label = record->label;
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
        if (record->code.instruction) {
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
