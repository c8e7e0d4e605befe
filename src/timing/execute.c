#include "timing/execute.h"

#include "timing/floating.h"

// What lies below SP is dead, and would only make paths differ.
static void drop_below(State *state, const Value *stack) {
    uint32_t top;
    if (!stack_key_of(stack, &top))
        return;
    for (size_t i = state->stored_count; i--;)
        if (state->stored[i].key >= ON_STACK && (int16_t)(state->stored[i].key - top) < 0) {
            state->stored[i].value.anchor = 0;
            forget(state, &state->stored[i]);
        }
}

// The stack pointer of the other mode is not followed.
static void read_cell(Value *result, const State *state, const Site *site, size_t number) {
    if (number == CELL_SP && site->is_crosswise)
        *result = unknown_value(state->word_size == 2 ? 24 : 16);
    else
        *result = state->cells[number];
}

static inline void write_cell(Proof *proof, State *state, const Site *site, size_t number,
                              const Value *value) {
    if (number == CELL_SP && site->is_crosswise)
        return;
    Value *cell = &state->cells[number];
    *cell = *value;
    if (value->tie == TIE_EITHER)
        tie_afresh(cell, proof->symbols++);
    if (number < CELL_SP && !value->choice && has_few_cases(value))
        cell->choice = site->index + 1;
    if (number == CELL_SP)
        drop_below(state, cell);
}

static void compute(Proof *proof, State *state, const Step *step, Value *values, Value *result) {
    operate_into(result, step->kind, &values[step->left], &values[step->right]);
    if (step->kind == STEP_AND && result->symbol)
        note_wrap(state, &values[step->left], result);
    name_value(result, &proof->symbols);
    if (result->symbol & loop_symbol)
        apply_facts(state, result);
}

static Value unknown_result(Proof *proof, const Step *step) {
    uint32_t width = step->kind == STEP_INPUT ? 8 : (uint32_t)step->number;
    return named_value(unknown_value(width), &proof->symbols);
}

void execute_rest(Proof *proof, State *state, Outcome *outcome) {
    const Site *site = outcome->site;
    Value *values = outcome->values, *result = values + outcome->position + 1;
    uint8_t wanted = site->wanted;
    for (const Step *step = outcome->steps + outcome->position + 1;; step++, result++) {
        if (!(step->serves & wanted)) {
            if (step->kind == STEP_WRITE)
                state->cells[step->number] = unknown_value(1);
            continue;
        }
        const Value *left = &values[step->left];
        switch (step->kind) {
        case STEP_IF: outcome->condition = left; // fall through
        case STEP_END: outcome->position = (size_t)(step - outcome->steps); return;
        case STEP_HALT: break;
        case STEP_JUMP: outcome->target = left; break;
        case STEP_OUTPUT: outcome->port = left; break;
        case STEP_NUMBER: *result = constant_value(step->number); break;
        case STEP_HERE: *result = address_value(site->location); break;
        case STEP_NEXT: *result = address_value(location_after(site->location, site->size)); break;
        case STEP_OPERAND: *result = live_operand(proof, state, site, (size_t)step->number); break;
        case STEP_INPUT: outcome->port = left; // fall through
        case STEP_UNKNOWN: *result = unknown_result(proof, step); break;
        case STEP_READ: read_cell(result, state, site, (size_t)step->number); break;
        case STEP_WRITE: write_cell(proof, state, site, (size_t)step->number, left); break;
        case STEP_LOAD:
            *result = load_byte(proof, state, site, left);
            outcome->address = outcome->address ? outcome->address : left;
            break;
        case STEP_STORE:
            store_byte(proof, state, site, left, &values[step->right]);
            outcome->address = outcome->address ? outcome->address : left;
            break;
        default: compute(proof, state, step, values, result);
        }
    }
}

// The flags among `open` that the code from `site` on seems to read. One that is missed is only
// unknown. Across a call or a return, it is zero and carry that carry results.
static uint32_t flags_read(CodeMap *map, Site *site, uint32_t open, size_t *reach) {
    uint32_t read = 0;
    for (; open && site && has_code(site); --*reach) {
        const Instruction *instruction = site_instruction(site);
        if (!*reach)
            return read | open;
        for (const Step *step = steps_of(instruction, site->cpu) + 1; step->kind; step++) {
            read |= step->kind == STEP_READ ? open & flag_bit(step->number) : 0;
            open &= ~(read | (step->kind == STEP_WRITE ? flag_bit(step->number) : 0U));
        }
        if (is_branch(instruction) &&
            (instruction->flow != FLOW_JUMP || !instruction->slots[0].kind))
            read |= open & (flag_bit(CELL_ZERO) | flag_bit(CELL_CARRY));
        if (instruction->flow == FLOW_JUMP && *reach > 1) {
            --*reach;
            read |= flags_read(map, site_named(map, site), open & ~read, reach);
        }
        if (!*reach)
            return read | open;
        open &= ~read;
        site = may_go_on(instruction) ? site_after(map, site) : NULL;
    }
    return read;
}

static uint8_t wanted_flags(CodeMap *map, Site *site) {
    size_t reach = 40;
    uint32_t written = 0;
    for (const Step *step = steps_of(site_instruction(site), site->cpu) + 1; step->kind; step++)
        written |= step->kind == STEP_WRITE ? flag_bit(step->number) : 0U;
    return (uint8_t)(~written | flags_read(map, site_after(map, site), written, &reach));
}

void execute(Proof *proof, State *state, Site *site, Cpu cpu, Outcome *outcome) {
    Code code = site_code(site);
    site->wanted = site->wanted ? site->wanted : wanted_flags(proof->map, site);
    outcome->site = site;
    outcome->steps = steps_of(
        code.instruction, meaning_cpu(code, code.instruction->cpus & BIT(cpu) ? cpu : site->cpu));
    outcome->position = 0;
    outcome->condition = outcome->target = outcome->port = outcome->address = NULL;
    execute_rest(proof, state, outcome);
}

bool assume_condition(State *state, const Outcome *outcome, bool holds) {
    const Step *step = &outcome->steps[outcome->condition - outcome->values];
    uint32_t choice = outcome->site->index + 1;
    return assume(state, outcome->condition, holds, choice) &&
           (step->kind != STEP_AND || !holds ||
            (assume(state, &outcome->values[step->left], true, choice) &&
             assume(state, &outcome->values[step->right], true, choice)));
}

Value near_target(const Outcome *outcome) {
    const Instruction *instruction = site_instruction(outcome->site);
    for (size_t i = 1;
         instruction->notes & NOTE_FAR && instruction->flow == FLOW_RETURN && i < outcome->position;
         i++)
        if (outcome->steps[i].kind == STEP_JOIN)
            return outcome->values[i];
    return *outcome->target;
}

Value pop_word(Proof *proof, State *state, const Site *site) {
    Value bytes[3], stack = state->cells[CELL_SP], one = constant_value(1),
                    mask = constant_value((int32_t)cpu_reach(site->cpu) - 1);
    for (size_t i = 0; i < state->word_size; i++) {
        bytes[i] = load_byte(proof, state, site, &stack);
        stack = operate(STEP_ADD, &stack, &one);
        stack = operate(STEP_AND, &stack, &mask);
    }
    name_value(&stack, &proof->symbols);
    write_cell(proof, state, site, CELL_SP, &stack);
    return joined_bytes(bytes, state->word_size);
}
