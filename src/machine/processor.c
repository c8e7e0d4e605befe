#include "machine/processor.h"

#include "machine/behaviours.h"

Operation prepare_operation(CodeStep step, const uint8_t *bytes, uint16_t address, Cpu cpu) {
    const Instruction *instruction = step.code.instruction;
    Operation operation = {.address = address, .next = (uint16_t)(address + step.size)};
    if (!instruction || step.code.prefix)
        return operation;
    size_t number = (size_t)(instruction - isa_instructions);
    operation.behaviour = behaviour_numbered(instruction_behaviours[number][cpus[cpu].chip]);
    operation.fetches = (uint8_t)step_fetches(step);
    for (size_t slot = 0; slot < MAX_VALUES && instruction->slots[slot].kind; slot++)
        operation.operands[slot] = (uint16_t)step_value(step, slot, bytes, address);
    return operation;
}

uint16_t processor_get(Processor *processor, Register reg, Cpu cpu) {
    Behaviour *read = behaviour_numbered(register_behaviours[reg][false][cpus[cpu].chip]);
    return (uint16_t)read(processor, NULL);
}

void processor_set(Processor *processor, Register reg, Cpu cpu, uint16_t value) {
    Behaviour *write = behaviour_numbered(register_behaviours[reg][true][cpus[cpu].chip]);
    write(processor, &(Operation){.operands = {value}});
}
