// The modes that make no image: --translate, --disassemble and --explain.
#ifndef TRIAS_CLI_TOOL_MODES_H
#define TRIAS_CLI_TOOL_MODES_H

#include "cli/modes.h"

// False if an assembly had errors. Other errors are in the run's diagnostics.
bool run_translator(Run *run);
void run_disassembler(Run *run);
bool run_explainer(Run *run);

#endif
