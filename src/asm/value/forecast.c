#include "asm/value/forecast.h"

#include "asm/value/bind.h"

uint32_t add_delay(Values *values, Delay delay) {
    size_t number = values->delays.count;
    PUSH(values->delays, delay);
    if (number == values->answers->delay_cycles.count)
        PUSH(values->answers->delay_cycles, 0);
    values->answers->delay_cycles.items[number] = delay.cycles;
    return (uint32_t)number;
}

// It is only a guess, so it may overflow.
static uint64_t time_in_delays(const Answers *answers, const Answer *answer) {
    uint64_t sum = 0;
    for (size_t i = answer->first_visit; i < answer->end_visit; i++) {
        DelayVisit visit = answers->visits.items[i];
        sum += visit.times * (uint64_t)answers->delay_cycles.items[visit.delay];
    }
    return sum;
}

bool expected_answer(const Answers *answers, size_t index, int64_t *cycles) {
    const Answer *answer = index < answers->list.count ? &answers->list.items[index] : NULL;
    *cycles = answer ? (int64_t)(answer->other_cycles + time_in_delays(answers, answer)) : 0;
    return answer && answer->is_known;
}

static void foresee(Values *values, size_t number);

// Puts the next pass's answer in the place of this one's.
static void renew_call(Values *values, size_t index, Expr expr) {
    const Answers *answers = values->answers;
    const Answer *answer = &answers->list.items[index];
    for (size_t i = answer->first_visit; i < answer->end_visit; i++)
        foresee(values, answers->visits.items[i].delay);
    int64_t cycles;
    bool is_known = expected_answer(answers, index, &cycles);
    for (Term *term = expr.terms; term < expr.terms + expr.count; term++)
        if (term->column == values->timing_calls.items[index].query.place.column &&
            !operand_count_of(term))
            term_become(term, is_known, cycles);
}

// Works out what a delay will ask for, since a path may run it before one that is written earlier.
static void foresee(Values *values, size_t number) {
    Delay *delay = &values->delays.items[number];
    if (delay->is_foreseen)
        return;
    delay->is_foreseen = true;
    Expr count = deferred_expr(delay->count);
    for (size_t i = delay->first_call; i < delay->end_call; i++)
        renew_call(values, i, count);
    Result result = evaluate(values, count, delay->count->line, USE_GUESSES);
    if (result.outcome == EVALUATED && result.value >= 0 && result.value != delay->asked)
        values->answers->delay_cycles.items[number] = result.value;
}

static void keep_answer(Values *values, size_t index, const TimingQuery *query) {
    Answers *answers = values->answers;
    if (index == answers->list.count)
        PUSH(answers->list, (Answer){0});
    Answer *answer = &answers->list.items[index];
    const TimingCall *asked = &values->timing_calls.items[index];
    if (answer->is_known != has_guess(query) || answer->cycles != query->cycles ||
        asked->assumed != query->cycles) {
        answers->changed_index = index;
        answers->changed_pass = values->names->pass;
    }
    *answer =
        (Answer){query->cycles, .first_visit = answers->visits.count, .is_known = has_guess(query)};
    FOR_EACH (const DelayVisit, visit, query->visits)
        PUSH(answers->visits, *visit);
    answer->end_visit = answers->visits.count;
    answer->other_cycles = (uint64_t)query->cycles - time_in_delays(answers, answer);
}

void keep_answers(Values *values, const TimingQuery *queries) {
    values->answers->visits.count = 0;
    for (size_t i = 0; i < values->timing_calls.count; i++)
        keep_answer(values, i, &queries[i]);
    values->answers->list.count = values->timing_calls.count;
    for (size_t i = 0; i < values->delays.count; i++)
        foresee(values, i);
}
