#include "spectrum/spectrum.h"

enum { BLACK_ON_WHITE = 0x38, END_MARK = 0x80 };
enum { ERR_SP = 0x5C3D, RAMTOP = 0x5CB2, STRMS = 0x5C10, CHANNELS = 0x5CB6, CHANNEL_SIZE = 5 };
// An empty program has no variables, and then comes an empty command.
enum { COMMAND = ZX_BASIC + 1, WORKSPACE = COMMAND + 2 };
// The bottom of BASIC's stack: the end of the GO SUB stack, and where a report is printed.
enum { GO_SUB_END = 0x3E00, ROM_MAIN_4 = 0x1303 };

// The system variables that are not 0, by the names in the Spectrum's manual.
// clang-format off
static const struct {
    uint16_t address, value;
} variables[] = {
    {0x5C00, 0xFF},           // KSTATE: no key is down
    {0x5C04, 0xFF},
    {0x5C09, 20},             // REPDEL
    {0x5C0A, 1},              // REPPER
    {0x5C36, 0x3C00},         // CHARS
    {0x5C38, 64},             // RASP
    {0x5C3A, 0xFF},           // ERR_NR: 0 OK
    {0x5C3B, 0xCC},           // FLAGS
    {0x5C3C, 1},              // TV_FLAG: the lower screen
    {0x5C48, BLACK_ON_WHITE}, // BORDCR
    {0x5C4B, ZX_BASIC},       // VARS
    {0x5C4F, CHANNELS},       // CHANS
    {0x5C51, CHANNELS},       // CURCHL
    {0x5C53, ZX_BASIC},       // PROG
    {0x5C57, ZX_BASIC - 1},   // DATADD
    {0x5C59, COMMAND},        // E_LINE
    {0x5C5B, COMMAND},        // K_CUR
    {0x5C5D, COMMAND},        // CH_ADD
    {0x5C61, WORKSPACE},      // WORKSP
    {0x5C63, WORKSPACE},      // STKBOT
    {0x5C65, WORKSPACE},      // STKEND
    {0x5C68, 0x5C92},         // MEM
    {0x5C6A, 0x10},           // FLAGS2
    {0x5C6B, 2},              // DF_SZ
    {0x5C7B, 0xFF58},         // UDG
    {0x5C7F, 33},             // P_POSN
    {ZX_PR_CC, ZX_PRINTER_BUFFER},
    {0x5C82, 0x1721},         // ECHO_E
    {0x5C84, ZX_SCREEN},      // DF_CC
    {0x5C86, 0x50E0},         // DF_CCL
    {0x5C88, 0x1821},         // S_POSN
    {0x5C8A, 0x1721},         // SPOSNL
    {0x5C8C, 1},              // SCR_CT
    {0x5C8D, BLACK_ON_WHITE}, // ATTR_P
    {0x5C8F, BLACK_ON_WHITE}, // ATTR_T
    {0x5CB4, 0xFFFF},         // P_RAMT
    {ZX_BASIC - 1, END_MARK}, // of the channels,
    {ZX_BASIC, END_MARK},     // of the variables,
    {COMMAND, '\r'},
    {COMMAND + 1, END_MARK},  // and of the command
};
// clang-format on

static void poke(Spectrum *spectrum, size_t address, uint16_t value) {
    spectrum->ram[ram_index((uint16_t)address, spectrum->paged)] = (uint8_t)value;
}

static void poke_word(Spectrum *spectrum, size_t address, uint16_t word) {
    poke(spectrum, address, word);
    poke(spectrum, address + 1, word >> 8);
}

void spectrum_push(Spectrum *spectrum, uint16_t word) {
    spectrum->stack -= 2;
    poke_word(spectrum, spectrum->stack, word);
}

// The keyboard, the screen, the workspace and the printer, with their routines in the ROM.
static void open_channels(Spectrum *spectrum) {
    enum { PRINT_OUT = 0x09F4, KEY_INPUT = 0x10A8, ADD_CHAR = 0x0F81, NO_INPUT = 0x15C4 };
    static const char letters[] = "KSRP", streams[] = "KSRKKSP"; // from stream -3 on
    for (size_t i = 0; letters[i]; i++) {
        size_t channel = CHANNELS + i * CHANNEL_SIZE;
        poke_word(spectrum, channel, letters[i] == 'R' ? ADD_CHAR : PRINT_OUT);
        poke_word(spectrum, channel + 2, letters[i] == 'K' ? KEY_INPUT : NO_INPUT);
        poke(spectrum, channel + 4, (uint8_t)letters[i]);
    }
    for (size_t i = 0; streams[i]; i++)
        poke(spectrum, STRMS + 2 * i,
             (uint16_t)((strchr(letters, streams[i]) - letters) * CHANNEL_SIZE + 1));
}

Spectrum spectrum_after_clear(uint16_t ramtop) {
    Spectrum spectrum = {allocate(RAM_SIZE, 1), .stack = (uint16_t)(ramtop + 1)};
    memset(spectrum.ram + ram_index(ZX_ATTRIBUTES, 0), BLACK_ON_WHITE,
           ZX_PRINTER_BUFFER - ZX_ATTRIBUTES);
    // In rising order, so the high half of a byte's value overwrites nothing.
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        poke_word(&spectrum, variables[i].address, variables[i].value);
    open_channels(&spectrum);
    spectrum_push(&spectrum, GO_SUB_END);
    spectrum_push(&spectrum, ROM_MAIN_4);
    poke_word(&spectrum, ERR_SP, spectrum.stack);
    poke_word(&spectrum, RAMTOP, ramtop);
    return spectrum;
}
