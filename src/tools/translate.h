// --translate: rewrites a source in another syntax, and proves that its bytes stay the same.
#ifndef TRIAS_TOOLS_TRANSLATE_H
#define TRIAS_TOOLS_TRANSLATE_H

#include "asm/assemble.h"

// `original` has assembled one source without error, and kept records. Returns NULL if `out` now
// holds the translation, or else the assembly of it whose diagnostics say what went wrong.
// That uses `trial_settings`, which begin as a copy of the original's and must outlive it.
Assembler *translate(Assembler *original, FileSet *files, Syntax syntax, Settings *trial_settings,
                     Buffer *out);

#endif
