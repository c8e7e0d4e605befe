// The .tap format: blocks, and files, which are a header's block and a block of data.
#ifndef TRIAS_SPECTRUM_TAPE_H
#define TRIAS_SPECTRUM_TAPE_H

#include "base/buffer.h"

enum { HEADER_FLAG = 0x00, DATA_FLAG = 0xFF, TITLE_SIZE = 10, LONGEST_BLOCK = UINT16_MAX - 2 };
// A header's parameter that says nothing: no line to start at, say.
enum { NO_PARAMETER = 0x8000 };

typedef enum { BASIC_FILE, NUMBERS_FILE, CHARACTERS_FILE, CODE_FILE } TapeFileType;

typedef struct {
    TapeFileType type;
    Text title; // is cut or padded
    uint32_t parameters[2];
} TapeHeader;

void write_tape_block(Buffer *out, uint8_t flag, Text bytes);
void write_tape_file(Buffer *out, TapeHeader header, Text bytes);

#endif
