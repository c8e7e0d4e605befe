#include "asm/value/values.h"

void values_start(Values *values, Links *links, StringCoder *coder, Program *program,
                  const ArithmeticRules *rules, struct Answers *answers) {
    Scopes *scopes = links->scopes;
    *values = (Values){.links = links,
                       .pass = scopes->pass,
                       .program = program,
                       .names = scopes->names,
                       .position = scopes->position,
                       .reader = scopes->reader,
                       .scopes = scopes,
                       .coder = coder,
                       .rules = rules,
                       .answers = answers};
}

void values_free(Values *values) {
    free(values->stack.items);
    free(values->pending_symbols.items);
    free(values->timing_calls.items);
    free(values->delays.items);
}
