// The headings of the data books, such as "LD r,(HL)" and "MVI r,data", and the rows they stand
// for.
#ifndef TRIAS_TOOLS_HEADING_H
#define TRIAS_TOOLS_HEADING_H

#include "isa/table.h"

// Sets `is_wanted` for each form under the heading. False if the text is no heading, or is also an
// instruction as it stands, like "LD R,A".
bool find_heading(Text heading, uint32_t syntaxes, bool *is_wanted);

#endif
