// Reads the formats that are lines of hex digits, Intel HEX and S-records, back into an image.
#ifndef TRIAS_TOOLS_HEX_READER_H
#define TRIAS_TOOLS_HEX_READER_H

#include "tools/image_reader.h"

typedef enum { NO_RECORDS, INTEL_RECORDS, S_RECORDS } RecordStyle;

// The style of the file's first record; NO_RECORDS if it has none, or more than text before it.
RecordStyle style_of_records(File *file);
// Each bad record is reported with its line. False if the file is not text.
bool read_records(const ImageReader *job, RecordStyle style);

#endif
