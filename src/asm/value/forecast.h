// What the timing functions will answer once the delays on their paths have changed.
//
// A delay often makes up the time since some label, earlier delays included. If each went by the
// last pass's answer, one more would come right in each pass. So an answer is kept as the time
// apart from its delays, and how often its path runs each, and a pass adds what they take now.
#ifndef TRIAS_ASM_VALUE_FORECAST_H
#define TRIAS_ASM_VALUE_FORECAST_H

#include "asm/value/timing_call.h"

typedef struct Delay {
    const Deferred *count;
    size_t first_call, end_call; // the timing calls in that
    int64_t asked;               // -1 if it had no value
    int64_t cycles;              // of the code that was written
    bool is_foreseen;
} Delay;

// Returns its number.
uint32_t add_delay(Values *values, Delay delay);
// Of the timing call with this index. False if there is not even a guess.
bool expected_answer(const Answers *answers, size_t index, int64_t *cycles);
// Keeps the answers to this pass's timing calls for the next pass.
void keep_answers(Values *values, const TimingQuery *queries);

#endif
