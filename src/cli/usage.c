#include "cli/usage.h"

#include "cli/option_table.h"

enum { HELP_COLUMN = 26, HELP_WIDTH = 80 };

// clang-format off
static const char synopsis[] =
    "usage: trias [options] FILE...          assemble the files as one program\n"
    "       trias --translate SYNTAX FILE    rewrite a source in zilog, intel or r800\n"
    "       trias --disassemble FILE         a binary, HEX file or tape to source\n"
    "       trias --explain 'INSTRUCTION'    spellings, bytes, cycles and flags\n"
    "A FILE of - is standard input or output. @FILE gives more arguments, one a line.\n"
    "\n";
// clang-format on

static void write_usage(Buffer *out, const Option *option) {
    if (option->usage) {
        buffer_printf(out, "  %s", option->usage);
        return;
    }
    if (option->letter)
        buffer_printf(out, "  -%c%s", option->letter, option->name[0] ? ", " : "");
    else
        buffer_string(out, "      ");
    if (option->name[0])
        buffer_printf(out, "--%s", option->name);
    if (option->value)
        buffer_printf(out, option->may_lack_value ? "[=%s]" : " %s", option->value);
}

static void write_description(Buffer *out, const Option *option) {
    for (size_t i = 0; option->choices && option->choices(i); i++)
        buffer_printf(out, "%s %s", option->choices(i),
                      !i && option->has_default ? "(default) " : "");
    buffer_string(out, option->help);
}

// Goes on with the line that begins at `start`, in the column of the descriptions.
static void write_wrapped(Buffer *out, size_t start, Text words) {
    while (words.length) {
        Text word = text_split(&words, ' ');
        if (out->length - start + 1 + word.length > HELP_WIDTH) {
            buffer_char(out, '\n');
            start = out->length;
        }
        size_t column = out->length - start;
        buffer_repeat(out, ' ', column < HELP_COLUMN ? HELP_COLUMN - column : 1);
        buffer_append(out, word);
    }
    buffer_char(out, '\n');
}

void write_help(Buffer *out) {
    Buffer description = {0};
    buffer_string(out, synopsis);
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        if (option->heading)
            buffer_printf(out, "%s\n", option->heading);
        if (!option->help)
            continue;
        size_t start = out->length;
        write_usage(out, option);
        description.length = 0;
        write_description(&description, option);
        write_wrapped(out, start, buffer_text(&description));
    }
    buffer_string(out, "\nSee trias(1) for the command and trias(5) for the language.\n");
    buffer_free(&description);
}

void write_version(Buffer *out) {
    buffer_string(out, "trias " TRIAS_VERSION "\n");
}
