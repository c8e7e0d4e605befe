#include <inttypes.h>

#include "machine/cpm.h"
#include "machine/runner.h"

enum {
    IDLE_BUS = 0xFF,
    SLICE = 1 << 24, // the cycles after which what was printed is passed on
};

void end_run(Runner *runner) {
    runner->has_ended = true;
    runner->fuel_in_store += runner->fuel + 1;
    runner->fuel = -1;
}

void end_failed_run(Runner *runner) {
    calls_add_notes(runner);
    runner->has_failed = true;
    end_run(runner);
}

// Code that the program made is blamed on the latest line that called it.
static Place current_place(const Runner *runner) {
    if (runner->checked)
        return runner->checked->place;
    const LineRecord *record = runner->current ? runner->current->record : NULL;
    for (size_t depth = runner->calls.open.count; !record && depth--;)
        record = runner->calls.open.items[depth].caller;
    return record ? record_place(record, &runner->diagnostics->arena) : (Place){0};
}

bool fail_run(Runner *runner, const char *format, ...) {
    if (runner->has_failed)
        return false;
    va_list arguments;
    va_start(arguments, format);
    report_error_list(runner->diagnostics, current_place(runner), format, arguments);
    va_end(arguments);
    if (runner->current && !runner->current->record)
        report_note(runner->diagnostics, (Place){0}, "in code at %04Xh that is on no line",
                    step_address(runner, runner->current));
    end_failed_run(runner);
    return false;
}

static bool is_console(const Runner *runner, uint16_t port) {
    return runner->settings->has_console_port && (uint8_t)port == runner->settings->console_port;
}

static uint8_t read_port(void *owner, uint16_t port) {
    Runner *runner = owner;
    int byte = is_console(runner, port) ? console_read(runner->console) : EOF;
    return byte == EOF ? IDLE_BUS : (uint8_t)byte;
}

static void write_port(void *owner, uint16_t port, uint8_t value) {
    Runner *runner = owner;
    if (is_console(runner, port))
        console_write(runner->console, value);
    else
        banks_forget(runner);
}

static void before_load(void *owner, uint32_t address) {
    banks_before_load(owner, address);
}

// Outside the banks, only the first store to a byte matters, and the first after it has been run.
static void after_store(void *owner, uint32_t address) {
    Runner *runner = owner;
    runner->memory.bytes[address].is_written = true;
    steps_drop(runner, address);
    if (runner->banks.has_shared_window && runner->banks.banking[address])
        banks_after_store(runner, address);
    else
        runner->processor.watches[address] = 0;
}

static void refuse(void *owner) {
    fail_run(owner, "what this instruction does with these values is not known");
}

static void check_is_copied(Runner *runner, Location location) {
    const LineRecord *line = location.space.overlay && banks_bring(runner, location.address)
                                 ? uncopied_line(runner, location)
                                 : NULL;
    if (!line || runner->has_failed)
        return;
    fail_run(runner, "the code for %04Xh is stored elsewhere, and has not been copied there",
             location.address);
    report_note(runner->diagnostics, record_place(line, &runner->diagnostics->arena),
                "this is that code");
}

// Where the last branch has led, as `costof` would name it.
static Location branch_goal(const Runner *runner, uint32_t address) {
    return (Location){address, target_space(runner)};
}

// Whether a branch has led to code that the program knows only by its `costof`.
static bool is_costed_gap(Runner *runner, uint32_t address) {
    Span cycles;
    return runner->current && runner->current->flow != FLOW_ON &&
           address_cost(runner->program, branch_goal(runner, address), runner->cpu, &cycles) &&
           banks_bring(runner, address) && is_vacant(runner->memory.bytes[address]);
}

static void charge_cost(Runner *runner, uint32_t address) {
    Location goal = branch_goal(runner, address);
    Span cycles;
    if (!runner->current || !address_cost(runner->program, goal, runner->cpu, &cycles))
        return;
    runner->fuel -= MAX(cycles.most, 1);
    if (runner->meter)
        meter_charge_cost(runner->meter, step_address(runner, runner->current), goal);
}

static bool is_system_entry(const Runner *runner, uint32_t address) {
    return runner->is_cpm && cpm_has_entry(runner, address);
}

// Does the work of code that is not in the program, and returns from it. It takes no time but what
// `costof` says.
static uint32_t stand_in(Runner *runner, uint32_t address) {
    Processor *processor = &runner->processor;
    charge_cost(runner, address);
    if (is_system_entry(runner, address))
        cpm_serve(runner, address);
    if (runner->has_ended)
        return address;
    uint32_t *stack = &processor->cells[runner->stack_cell], back = runner->page;
    for (uint32_t i = 0; i < runner->word_size; i++) {
        back += (uint32_t)processor_load(processor, stack_pointer(runner)) << 8 * i;
        *stack = (*stack + 1) % cpu_reach(runner->cpu);
    }
    calls_leave(runner, back, true);
    // Or a stack that is full of the system's entries would never run out of fuel.
    runner->fuel -= is_system_entry(runner, back) && back;
    return back;
}

// A branch with a suffix may change the mode, so it must end the run or lead to a `costof`.
static uint32_t cross_over(Runner *runner, const RunStep *step, uint32_t address) {
    Span cycles;
    address = step->is_computed ? address : (uint32_t)step->operation.operands[0];
    if (step->flow == FLOW_RETURN)
        calls_leave(runner, address, true);
    else if (address_cost(runner->program, branch_goal(runner, address), runner->cpu, &cycles))
        return stand_in(runner, address);
    if (!runner->has_ended)
        fail_run(runner, "a branch with a suffix may change the mode, and cannot be run; "
                         "'costof' can stand for the code that a call goes to");
    return address;
}

// What a taken branch means for the banks and the calls. Returns the step to go on with.
static const RunStep *follow(Runner *runner, const RunStep *step, uint32_t address) {
    if (step->has_suffix)
        return step_at(runner, cross_over(runner, step, address));
    if (step->names_target) {
        banks_branch(runner, step->record->target.bank, address);
        check_is_copied(runner, (Location){address, step->record->target});
    }
    if (step->flow == FLOW_CALL)
        calls_enter(runner, address);
    else if (step->flow == FLOW_REPEAT)
        runner->is_repeating = step->readiness != STEP_READY;
    else if (step->is_computed)
        calls_leave(runner, address, step->flow == FLOW_RETURN);
    return address < PAGE_SIZE ? &runner->steps[address] : step_at(runner, address);
}

// Does all that must come before a step. Returns NULL if it is to be carried out, or else the step
// to go on with.
static const RunStep *arrive(Runner *runner, const RunStep *step) {
    uint32_t address = step_address(runner, step);
    bool is_another_round = runner->is_repeating;
    runner->is_repeating = false;
    if (step->readiness == STEP_UNPREPARED &&
        (is_system_entry(runner, address) || is_costed_gap(runner, address)))
        return step_at(runner, stand_in(runner, address));
    if (step->readiness == STEP_UNPREPARED && !step_prepare(runner, address))
        return step;
    if (step->readiness == STEP_GUARDED && !is_another_round &&
        !step_meets_expectations(runner, step))
        return step;
    if (step->flow == FLOW_HALT)
        end_run(runner);
    return NULL;
}

// Runs until the fuel is used up, and returns the step to go on with.
static const RunStep *run_slice(Runner *runner, const RunStep *step) {
    Meter *meter = runner->meter;
    while (runner->fuel >= 0) {
        const RunStep *other = step->readiness == STEP_READY ? NULL : arrive(runner, step);
        if (other) {
            step = other;
            continue;
        }
        runner->current = step;
        uint32_t target = processor_run(&runner->processor, &step->operation);
        if (meter)
            meter_charge(meter, step->operation.address, target != NOT_TAKEN);
        if (target == NOT_TAKEN) {
            runner->fuel -= step->fuel[false];
            step = step->next;
            continue;
        }
        runner->fuel -= step->fuel[true];
        step = step->is_followed ? follow(runner, step, target) : &runner->steps[target];
    }
    return step;
}

static void run_from(Runner *runner, const RunStep *step) {
    while (!runner->has_ended) {
        int64_t left = runner->fuel_in_store + runner->fuel;
        runner->fuel = MIN(left, SLICE);
        runner->fuel_in_store = left - runner->fuel;
        step = run_slice(runner, step);
        if (runner->fuel_in_store + runner->fuel < 0)
            fail_run(runner,
                     "the run is stopped here, after more than %" PRId64
                     " cycles; --max-cycles allows more",
                     runner->settings->max_cycles);
        console_flush(runner->console);
        if (runner->console->error)
            fail_run(runner, "cannot write what the program prints: %s",
                     strerror(runner->console->error));
    }
}

static void set_mode(Runner *runner, Location entry) {
    runner->cpu = cpu_at_entry(runner->program, entry);
    runner->word_size = cpu_word_size(runner->cpu);
    runner->stack_cell = runner->cpu == CPU_EZ80_ADL ? CELL_LONG_SP : CELL_SP;
    runner->page = entry.address - entry.address % cpu_reach(runner->cpu);
    runner->processor.cells[CELL_ADL] = runner->cpu == CPU_EZ80_ADL;
    runner->processor.cells[CELL_MB] = runner->page / PAGE_SIZE;
}

static void start(Runner *runner, Location entry) {
    runner->pages[0] = runner->steps;
    runner->processor.board =
        (Board){runner, read_port, write_port, before_load, after_store, refuse};
    memory_load(runner);
    banks_load(runner);
    runner->is_cpm = cpm_start(runner);
    banks_select(runner, entry.space.bank, entry.address);
    check_is_copied(runner, entry);
    calls_start(runner);
}

bool run_program(const Program *program, const RunSettings *settings, Console *console,
                 Profile *profile, Diagnostics *diagnostics) {
    Location entry;
    if (!find_entry(program, settings->label, &entry, diagnostics))
        return false;
    Runner *runner = allocate_sparse(1, sizeof *runner);
    runner->program = program;
    runner->settings = settings;
    runner->fuel_in_store = settings->max_cycles;
    runner->console = console;
    runner->diagnostics = diagnostics;
    set_mode(runner, entry);
    runner->meter = profile ? meter_start(program, runner->cpu, profile) : NULL;
    start(runner, entry);
    Owner first = next_owner(runner, entry.address);
    run_from(runner, step_at(runner, entry.address));
    if (runner->meter) {
        if (first.is_start)
            meter_add_call(runner->meter, first.record, &(Reading){0});
        meter_finish(runner->meter);
    }
    bool is_good = !runner->has_failed;
    steps_free(runner);
    memory_free(runner);
    banks_free(&runner->banks);
    free(runner->calls.open.items);
    free(runner);
    return is_good;
}
