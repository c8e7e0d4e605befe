// The CPU, clock and syntax in force, and the detection of the syntax.
//
// Until the syntax is named, each instruction narrows the set of syntaxes that the program can be
// in. The pass presumes one of them; if that drops out, it starts again with another.
#ifndef TRIAS_ASM_EMIT_TARGET_H
#define TRIAS_ASM_EMIT_TARGET_H

#include "asm/emit/match.h"
#include "asm/value/guess.h"

// Which syntaxes the instructions so far allow.
typedef struct {
    Place excluded_by[SYNTAX_COUNT];
    Place two_readings; // the first instruction that Intel and Zilog give different meanings
    bool is_over;       // a directive or an option has named the syntax
} Detection;

typedef struct {
    Pass *pass;
    Names *names;
    Scopes *scopes;
    Values *values;
    Guesses *guesses;
    Matcher *matcher;

    Cpu named_cpu;
    Syntax *presumed_syntax; // which the next pass takes over
    Detection detection;
} Target;

void target_start(Target *target, Matcher *matcher, Guesses *guesses, Cpu cpu, Syntax syntax,
                  Syntax *presumed_syntax);

// Ends detection, and asks for another pass if it presumed wrongly.
void finish_detection(Target *target);
// Like match_instruction, in whichever syntax is still possible.
bool match_and_detect(Target *target, Written written, Match *match);
// The syntaxes, apart from the current one, in which the instruction is right beyond doubt.
uint32_t other_matching_syntaxes(Target *target, Written written);
// The syntax that the current statement names, or SYNTAX_AUTO.
Syntax syntax_of_directive(const Statement *statement);

void name_cpu(Target *target, Cpu cpu);
void set_syntax(Target *target);
void set_cpu(Target *target);
// A directive that is the name of a CPU, as ".z180" is. It names Zilog's syntax too.
void set_cpu_by_word(Target *target);
// The eZ80's "assume adl=1".
void assume_mode(Target *target);
void set_clock(Target *target);
void set_radix(Target *target);

#endif
