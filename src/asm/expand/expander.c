#include "asm/expand/expander.h"

void expander_start(Expander *expander, Definitions *definitions, const ExpansionRules *rules) {
    *expander = (Expander){.pass = definitions->pass,
                           .program = definitions->program,
                           .position = definitions->position,
                           .reader = definitions->scopes->reader,
                           .scopes = definitions->scopes,
                           .coder = definitions->values->coder,
                           .values = definitions->values,
                           .guesses = definitions->guesses,
                           .definitions = definitions,
                           .rules = rules};
}

void expander_free(Expander *expander) {
    for (size_t i = 0; i < expander->macro_words.count; i++)
        expander->macro_words.items[i]->macro = NULL;
    free(expander->macro_words.items);
    free(expander->proc_locals.items);
}
