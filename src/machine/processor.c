#include "machine/processor.h"

#include "machine/behaviours.h"

Operation prepare_operation(CodeStep step, const uint8_t *bytes, uint32_t address, Cpu cpu) {
    const Instruction *instruction = step.code.instruction;
    Operation operation = {.address = address,
                           .next = cpu_moved(cpu, address, step.size) & 0xFFFFFFU};
    if (!instruction || code_page(step.code))
        return operation;
    size_t number = (size_t)(instruction - isa_instructions);
    operation.behaviour =
        behaviour_numbered(instruction_behaviours[number][cpus[meaning_cpu(step.code, cpu)].chip]);
    operation.fetches = (uint8_t)step_fetches(step);
    for (size_t slot = 0; slot < MAX_VALUES && instruction->slots[slot].kind; slot++)
        operation.operands[slot] = (int32_t)step_value(step, slot, bytes, address);
    return operation;
}

uint32_t processor_get(Processor *processor, Register reg, Cpu cpu) {
    Behaviour *read = behaviour_numbered(register_behaviours[reg][false][cpus[cpu].chip]);
    return read(processor, NULL) % cpu_reach(cpu);
}

void processor_set(Processor *processor, Register reg, Cpu cpu, uint32_t value) {
    Behaviour *write = behaviour_numbered(register_behaviours[reg][true][cpus[cpu].chip]);
    write(processor, &(Operation){.operands = {(int32_t)value}});
}
