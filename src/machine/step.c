#include "base/search.h"
#include "machine/expect.h"
#include "machine/runner.h"

RunStep *step_at(Runner *runner, uint32_t address) {
    uint8_t page = (uint8_t)(address / PAGE_SIZE);
    if (!runner->pages[page])
        runner->pages[page] = allocate_sparse(PAGE_SIZE, sizeof(RunStep));
    RunStep *step = &runner->pages[page][address % PAGE_SIZE];
    step->page = page;
    return step;
}

void steps_free(Runner *runner) {
    for (size_t page = 1; page < COUNT_OF(runner->pages); page++)
        free(runner->pages[page]);
}

void steps_drop(Runner *runner, uint32_t address) {
    for (int32_t distance = 0; distance < LONGEST_STEP; distance++) {
        uint32_t start = cpu_moved(runner->cpu, address, -distance);
        RunStep *steps = runner->pages[start / PAGE_SIZE];
        if (steps && steps[start % PAGE_SIZE].span > distance)
            steps[start % PAGE_SIZE].readiness = STEP_UNPREPARED;
    }
}

Owner next_owner(Runner *runner, uint32_t address) {
    const RunStep *step = step_at(runner, address);
    if (step->readiness != STEP_UNPREPARED)
        return (Owner){step->record, step->is_start};
    return banks_bring(runner, address) ? owner_at(runner, address, target_space(runner))
                                        : (Owner){0};
}

// The position of the first expectation at or after a step's line.
static size_t first_expectation(const Program *program, const RunStep *step) {
    size_t first;
    BISECT(first, program->expectations.count,
           program->records.items + program->expectations.items[first].record < step->record);
    return first;
}

static bool is_expected_of(const Program *program, size_t position, const RunStep *step) {
    return position < program->expectations.count &&
           program->records.items + program->expectations.items[position].record == step->record;
}

// If it read memory whose contents are not known, that is the error, and its value means nothing.
static void check_expectation(Runner *runner, const Expectation *expectation) {
    Cpu cpu = runner->cpu;
    runner->checked = expectation;
    bool holds = expectation_holds(expectation, &runner->processor, cpu);
    runner->checked = NULL;
    if (holds || runner->has_failed)
        return;
    report_expectation(expectation, &runner->processor, cpu, runner->diagnostics);
    end_failed_run(runner);
}

bool step_meets_expectations(Runner *runner, const RunStep *step) {
    const Program *program = runner->program;
    if (!step->is_start)
        return true;
    runner->current = step;
    for (size_t i = first_expectation(program, step);
         is_expected_of(program, i, step) && !runner->has_ended; i++)
        check_expectation(runner, &program->expectations.items[i]);
    return !runner->has_ended;
}

static bool check_has_code(Runner *runner, uint32_t address) {
    const char *subject = runner->current ? "this leads to" : "the run starts at";
    if (!banks_bring(runner, address))
        return fail_run(runner, "%s %04Xh, in a window whose bank is not known", subject, address);
    return !is_vacant(runner->memory.bytes[address]) ||
           fail_run(runner, "%s %04Xh, which holds no code and was never written", subject,
                    address);
}

static bool check_mode(Runner *runner, const LineRecord *record, uint32_t address) {
    return !record || !record_instruction(record) ||
           cpu_word_size(record->cpu) == runner->word_size ||
           fail_run(runner,
                    "the code at %04Xh is assembled for %s mode, but the run is not in that mode",
                    address, record->cpu == CPU_EZ80_ADL ? "ADL" : "Z80");
}

// Whether the bytes are still those of the step's own instruction.
static bool is_as_assembled(const Program *program, const RunStep *step, const uint8_t *bytes) {
    const LineRecord *record = step->record;
    return step->is_start && record_instruction(record) &&
           memcmp(bytes, record_bytes(program, record), code_size(record_code(record))) == 0;
}

static bool refuse_step(Runner *runner, const RunStep *step, const uint8_t *bytes, size_t size) {
    uint32_t address = step_address(runner, step);
    Buffer shown = {0};
    for (size_t i = 0; i < size; i++)
        buffer_printf(&shown, "%s%02X", i ? " " : "", bytes[i]);
    if (step->record)
        runner->current = step;
    fail_run(runner, "the instruction %s at %04Xh cannot be run on the %s",
             buffer_terminated(&shown), address, cpus[cpu_part(runner->cpu)].name);
    buffer_free(&shown);
    return false;
}

// Any instruction uses some fuel, so that a loop of those with no figure is stopped too.
static void classify(Runner *runner, RunStep *step, CodeStep code, bool is_original) {
    const Program *program = runner->program;
    Cycles cycles = waited_step_cycles(code, runner->cpu, runner->cpu,
                                       waits_at(program, step->record, runner->cpu));
    step->fuel[false] = MAX(cycles.not_taken, 1);
    step->fuel[true] = MAX(cycles.taken, 1);
    step->next = step_at(runner, step->operation.next);
    step->flow = code.code.instruction->flow;
    // A prefix is idle or not according to what follows it.
    step->span = code.is_twin ? MAX(code.size, 4) : code.size;
    step->is_computed = !code.code.instruction->slots[0].kind;
    step->names_target = is_original && !step->is_computed &&
                         step->record->reference != REFERS_BY_NUMBER &&
                         (runner->banks.has_shared_window ||
                          !is_same_space(step->record->target, step->record->location.space));
    step->has_suffix = code_suffix(code.code) && is_branch(code.code.instruction);
    step->is_followed = step->flow != FLOW_ON && step->flow != FLOW_HALT &&
                        (step->flow != FLOW_JUMP || step->is_computed || step->names_target ||
                         runner->processor.memory_size > PAGE_SIZE);
    bool is_expected =
        step->is_start && is_expected_of(program, first_expectation(program, step), step);
    step->readiness = is_expected || step->flow == FLOW_HALT ? STEP_GUARDED : STEP_READY;
}

bool step_prepare(Runner *runner, uint32_t address) {
    if (!check_has_code(runner, address))
        return false;
    Cpu cpu = runner->cpu;
    uint8_t bytes[LONGEST_STEP];
    int32_t known = 0;
    for (int32_t i = 0; i < LONGEST_STEP; i++) {
        known += banks_bring(runner, cpu_moved(cpu, address, i)) && known == i;
        bytes[i] = runner->processor.memory[cpu_moved(cpu, address, i)];
    }
    CodeStep code = code_step(bytes, sizeof bytes, cpu);
    if (code.size > known)
        return check_has_code(runner, cpu_moved(cpu, address, known));
    Owner owner = next_owner(runner, address);
    if (!check_mode(runner, owner.record, address))
        return false;
    RunStep *step = step_at(runner, address);
    *step = (RunStep){.record = owner.record, .page = step->page, .is_start = owner.is_start};
    bool is_original = is_as_assembled(runner->program, step, bytes);
    if (is_original && !(code_cpus(record_code(step->record)) & BIT(cpu)))
        return refuse_step(runner, step, bytes, code_size(record_code(step->record)));
    step->operation = prepare_operation(code, bytes, address, cpu);
    if (!code.code.instruction || !step->operation.behaviour)
        return refuse_step(runner, step, bytes, code.size);
    classify(runner, step, code, is_original);
    for (int32_t i = 0; i < step->span; i++)
        runner->processor.watches[cpu_moved(cpu, address, i)] |= WATCH_STORE;
    if (runner->meter)
        meter_prepare(runner->meter, address, step->record, code);
    return true;
}
