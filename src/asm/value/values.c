#include "asm/value/values.h"

void values_start(Values *values, Scopes *scopes, StringCoder *coder, Program *program,
                  const ArithmeticRules *rules, struct Answers *answers) {
    *values = (Values){.pass = scopes->pass,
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
