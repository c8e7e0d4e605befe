// The formats that are lines of hex digits, each with its address: Intel HEX and S-records.
#ifndef TRIAS_OUTPUT_RECORDS_H
#define TRIAS_OUTPUT_RECORDS_H

#include "output/format.h"

typedef enum {
    HEX_DATA,
    HEX_END,
    HEX_SEGMENT,
    HEX_SEGMENT_START,
    HEX_LINEAR,
    HEX_LINEAR_START,
} HexRecordType;

const char *write_intel_hex(Buffer *out, const Program *program, ImageOptions options);
const char *write_s_records(Buffer *out, const Program *program, ImageOptions options);

#endif
