// Carries out an instruction's meaning on a state that is known in part.
#ifndef TRIAS_TIMING_EXECUTE_H
#define TRIAS_TIMING_EXECUTE_H

#include "timing/memory.h"

// An instruction under way.
typedef struct {
    const Site *site;
    const Step *steps;
    size_t position;
    // Each is NULL until the instruction comes to it.
    const Value *condition, *target, *port, *address;
    Value values[MOST_STEPS];
} Outcome;

// Goes to the end, or until the instruction comes to its condition.
void execute(Proof *proof, State *state, Site *site, Cpu cpu, Outcome *outcome);
// Takes in whether the condition holds. False if that cannot be.
bool assume_condition(State *state, const Outcome *outcome, bool holds);
// Does what depends on the condition.
void execute_rest(Proof *proof, State *state, Outcome *outcome);
// Where it went. The page that a far return takes from the stack is left out.
Value near_target(const Outcome *outcome);
// Takes a word from the stack.
Value pop_word(Proof *proof, State *state, const Site *site);

#endif
