// Every option: how it is spelled, what it does, and what --help says of it. An option is a row of
// `option_table`, and the function that takes its value.
#ifndef TRIAS_CLI_OPTION_TABLE_H
#define TRIAS_CLI_OPTION_TABLE_H

#include "cli/option_values.h"

typedef struct {
    char letter;       // 0 if it has none
    const char *name;  // "" if it has none
    const char *value; // what --help calls it; NULL if it takes none
    // False, with a complaint, if the value is wrong.
    bool (*take)(Options *options, const char *value);
    const char *help;    // NULL if --help has no line for it
    Choices *choices;    // which --help lists before `help`
    bool has_default;    // the first of them is
    bool may_lack_value; // so it takes one only after "="
    const char *usage;   // how --help spells it, if not in the usual way
    const char *heading; // of the part of --help that it begins
} Option;

extern const Option option_table[];
extern const size_t option_count;

#endif
