#include "machine/cpm.h"

#include "machine/runner.h"

enum {
    WARM_START = 0,
    BDOS_VECTOR = 5,
    FIRST_FILE_NAME = 0x5D,
    SECOND_FILE_NAME = 0x6D,
    FILE_NAME_SIZE = 11,
    PROGRAM_START = 0x100,
    BDOS = 0xFC06,
    BIOS = 0xFD00,
    JUMP_SIZE = 3,
    BIOS_WARM_START = BIOS + JUMP_SIZE,
    BIOS_END = BIOS + 17 * JUMP_SIZE,
    FIRST_STACK_POINTER = 0xFFFE, // the 0 there leads to the warm start
};

typedef enum {
    BDOS_RESET = 0,
    BDOS_READ = 1,
    BDOS_WRITE = 2,
    BDOS_DIRECT = 6,
    BDOS_WRITE_STRING = 9,
    BDOS_READ_LINE = 10,
    BDOS_STATUS = 11,
    BDOS_VERSION = 12,
} BdosCall;

enum { END_OF_TEXT = 0x1A, DIRECT_READ = 0xFF, DIRECT_STATUS = 0xFE, READY = 0xFF, VERSION = 0x22 };

static void put_jump(Runner *runner, uint16_t address, uint16_t target) {
    Spelling spelling = {mnemonic_named(text_of("jp")), {{MODE_VALUE, REG_NONE}}};
    Code jump = {
        .instruction =
            &isa_instructions[find_spelling(&spelling, SYNTAX_ZILOG, CPU_Z80)->instruction]};
    uint8_t bytes[MAX_INSTRUCTION_SIZE];
    code_write(jump, bytes);
    store_number(bytes + code_slot_offset(jump, 0), 2, target);
    for (size_t i = 0; i < JUMP_SIZE; i++)
        if (!runner->memory.bytes[address + i].is_loaded)
            runner->processor.memory[address + i] = bytes[i];
}

bool cpm_start(Runner *runner) {
    if (runner->page || runner->cpu == CPU_EZ80_ADL)
        return false;
    for (size_t address = 0; address <= PROGRAM_START; address++)
        if (runner->memory.bytes[address].is_loaded != (address == PROGRAM_START) ||
            is_shared(&runner->banks, (uint16_t)address))
            return false;
    put_jump(runner, WARM_START, BIOS_WARM_START);
    put_jump(runner, BDOS_VECTOR, BDOS);
    // These lead to themselves, so that a copy of the table leads here too.
    for (unsigned entry = BIOS; entry < BIOS_END; entry += JUMP_SIZE)
        put_jump(runner, (uint16_t)entry, (uint16_t)entry);
    // This is how a program sees that its command line is empty.
    memset(runner->processor.memory + FIRST_FILE_NAME, ' ', FILE_NAME_SIZE);
    memset(runner->processor.memory + SECOND_FILE_NAME, ' ', FILE_NAME_SIZE);
    runner->processor.cells[CELL_SP] = FIRST_STACK_POINTER;
    return true;
}

// A program may put a jump of its own in front of the BDOS.
bool cpm_has_entry(const Runner *runner, uint32_t address) {
    if (address == BDOS_VECTOR)
        return load_number(runner->processor.memory + BDOS_VECTOR + 1, 2) == BDOS;
    Provenance byte = runner->memory.bytes[address];
    return address == WARM_START || (address == BDOS && !byte.is_loaded) ||
           (address >= BIOS && address < BIOS_END && is_vacant(byte));
}

// The Enter key gives CR, whether lines end in LF or in CR LF.
static uint8_t read_key(Console *console) {
    int byte = console_read(console);
    if (byte == '\r' && !console->is_typed) {
        int next = console_read(console);
        if (next != '\n' && next != EOF)
            ungetc(next, console->input);
    }
    return byte == EOF ? END_OF_TEXT : byte == '\n' ? '\r' : (uint8_t)byte;
}

static uint8_t read_and_echo(Console *console) {
    uint8_t key = read_key(console);
    if (!console->is_typed && key != END_OF_TEXT)
        console_write(console, key);
    return key;
}

// The buffer has its capacity, the length of the line, and the line.
static void read_line(Runner *runner, uint16_t buffer) {
    Processor *processor = &runner->processor;
    uint8_t capacity = processor_load(processor, buffer), length = 0;
    while (length < capacity) {
        uint8_t key = read_and_echo(runner->console);
        if (key == '\r' || key == END_OF_TEXT)
            break;
        processor_store(processor, (uint16_t)(buffer + 2 + length++), key);
    }
    processor_store(processor, (uint16_t)(buffer + 1), length);
}

static void write_string(Runner *runner, uint16_t start) {
    size_t length = 0, room = (size_t)(start < BDOS ? BDOS : PAGE_SIZE) - start;
    while (length < room && processor_load(&runner->processor, (uint16_t)(start + length)) != '$')
        length++;
    if (length == room)
        fail_run(runner, "BDOS call 9 finds no '$' to end the string at %04Xh", start);
    for (size_t i = 0; i < length && !runner->has_ended; i++)
        console_write(runner->console, runner->processor.memory[(uint16_t)(start + i)]);
}

static uint8_t use_directly(Console *console, uint8_t request) {
    if (request == DIRECT_READ)
        return console_has_input(console) ? read_key(console) : 0;
    if (request == DIRECT_STATUS)
        return console_has_input(console) ? READY : 0;
    console_write(console, request);
    return 0;
}

static uint8_t call_bdos(Runner *runner, uint16_t call, uint16_t argument) {
    Console *console = runner->console;
    switch (call) {
    case BDOS_RESET: end_run(runner); break;
    case BDOS_READ: return read_and_echo(console);
    case BDOS_WRITE: console_write(console, (uint8_t)argument); break;
    case BDOS_DIRECT: return use_directly(console, (uint8_t)argument);
    case BDOS_WRITE_STRING: write_string(runner, argument); break;
    case BDOS_READ_LINE: read_line(runner, argument); break;
    case BDOS_STATUS: return use_directly(console, DIRECT_STATUS);
    case BDOS_VERSION: return VERSION;
    default:
        fail_run(runner,
                 "BDOS call %d (%02Xh) cannot be run; there are only 0, 1, 2, 6, 9, 10, 11 and 12",
                 call, call);
    }
    return 0;
}

void cpm_serve(Runner *runner, uint32_t address) {
    Processor *processor = &runner->processor;
    Cpu cpu = runner->cpu;
    if (address == WARM_START || address == BIOS_WARM_START) {
        end_run(runner);
    } else if (address >= BIOS) {
        fail_run(runner, "this calls entry %d of CP/M's BIOS; only the BDOS's console can be run",
                 (address - BIOS) / JUMP_SIZE);
    } else {
        uint8_t result = call_bdos(runner, (uint8_t)processor_get(processor, REG_C, cpu),
                                   (uint16_t)processor_get(processor, REG_DE, cpu));
        processor_set(processor, REG_HL, cpu, result);
        processor_set(processor, REG_A, cpu, result);
        processor_set(processor, REG_B, cpu, 0);
    }
}
