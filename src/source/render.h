// Turns diagnostics into text, in GCC's form.
#ifndef TRIAS_SOURCE_RENDER_H
#define TRIAS_SOURCE_RENDER_H

#include "source/diagnostic.h"

void render_diagnostics(Buffer *out, Diagnostics *diagnostics, bool in_color);
// Appends text that came from a source, with control characters and stray bytes spelt as <1B>.
void render_safely(Buffer *out, Text text);
// The text of a message about the line, with each name as the source wrote it.
void render_message(Buffer *out, const Diagnostics *diagnostics, const char *text,
                    const Line *line);

#endif
