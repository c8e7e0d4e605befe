#include "cli/option_table.h"

static const char *cpu_names(size_t i) {
    return i < CPU_COUNT ? cpus[i].name : NULL;
}

static const char *syntax_names(size_t i) {
    return i < SYNTAX_COUNT ? syntax_name((Syntax)i) : NULL;
}

static const char *syntax_names_and_auto(size_t i) {
    return i == SYNTAX_AUTO ? "auto" : syntax_names(i);
}

static const char *dialect_names(size_t i) {
    return i < dialect_count ? dialects[i].name : NULL;
}

static const char *format_names(size_t i) {
    return i < format_count ? formats[i].name : NULL;
}

static const char *listing_format_names(size_t i) {
    return i < listing_format_count ? listing_formats[i].name : NULL;
}

static const char *color_names(size_t i) {
    static const char *const names[] = {
        [COLOR_AUTO] = "auto", [COLOR_ALWAYS] = "always", [COLOR_NEVER] = "never"};
    return i < COUNT_OF(names) ? names[i] : NULL;
}

// Defines the function for an option that only sets a member.
#define SETTER(function, member, setting)                                                          \
    static bool function(Options *options, const char *value) {                                    \
        (void)value;                                                                               \
        options->member = (setting);                                                               \
        return true;                                                                               \
    }

SETTER(take_output, output, value)
SETTER(take_output_root, settings.output_root, value)
SETTER(take_listing, listing, value)
SETTER(take_map, map, value)
SETTER(take_symbols, symbols, value)
SETTER(take_debug_info, debug_info, value)
SETTER(take_depfile, depfile, value)
SETTER(take_underscore_locals, settings.underscore_is_local, true)
SETTER(take_link, settings.links, true)
SETTER(take_check, writes_no_image, true)
SETTER(take_quiet, hides_warnings, true)

// --version wins over --help, and both over all else.
static bool set_mode(Options *options, RunMode mode) {
    if (is_about_trias(options->mode) && mode != RUN_VERSION)
        return true;
    if (options->mode != RUN_ASSEMBLE && options->mode != mode && !is_about_trias(mode))
        return complain(options, "give only one of --translate, --disassemble and --explain");
    options->mode = mode;
    return true;
}

static bool take_translate(Options *options, const char *value) {
    size_t i;
    if (!read_choice(options, "syntax", value, syntax_names, &i))
        return false;
    options->translation = (Syntax)i;
    return set_mode(options, RUN_TRANSLATE);
}

static bool take_disassemble(Options *options, const char *value) {
    (void)value;
    return set_mode(options, RUN_DISASSEMBLE);
}

static bool take_explain(Options *options, const char *value) {
    options->explained = value;
    return set_mode(options, RUN_EXPLAIN);
}

static bool take_cpu(Options *options, const char *value) {
    return read_cpu(options, text_of(value), &options->settings.cpu);
}

static bool take_clock(Options *options, const char *value) {
    return read_clock(options, text_of(value), &options->settings.clock);
}

static bool take_syntax(Options *options, const char *value) {
    size_t i;
    if (!read_choice(options, "syntax", value, syntax_names_and_auto, &i))
        return false;
    options->settings.syntax = (Syntax)i;
    return true;
}

static bool take_dialect(Options *options, const char *value) {
    size_t i;
    if (!read_choice(options, "dialect", value, dialect_names, &i))
        return false;
    options->settings.dialect = &dialects[i];
    return true;
}

static bool take_include(Options *options, const char *value) {
    PUSH(options->include_folders, value);
    return true;
}

static bool take_input_charset(Options *options, const char *value) {
    return read_charset(options, value, &options->settings.input_charset);
}

static bool take_string_charset(Options *options, const char *value) {
    return read_charset(options, value, &options->settings.string_charset);
}

static bool take_section(Options *options, const char *value) {
    const char *sign = strrchr(value, '=');
    if (!sign || sign == value)
        return complain(options, "--section takes NAME=ADDRESS, not '%s'", value);
    Placement placement = {.name = text_between(value, sign)};
    bool is_good = read_number(options, "a section's address", sign + 1, ADDRESS_LIMIT - 1,
                               &placement.address);
    PUSH(options->settings.placements, placement);
    return is_good;
}

static bool take_format(Options *options, const char *value) {
    size_t i;
    if (!read_choice(options, "format", value, format_names, &i))
        return false;
    options->format = &formats[i];
    return true;
}

static bool take_fill(Options *options, const char *value) {
    uint32_t fill;
    bool is_good = read_number(options, "fill", value, UINT8_MAX, &fill);
    options->settings.fill = (uint8_t)fill;
    options->has_fill = true;
    return is_good;
}

static bool take_listing_format(Options *options, const char *value) {
    size_t i;
    if (!read_choice(options, "listing format", value, listing_format_names, &i))
        return false;
    options->listing_format = &listing_formats[i];
    return true;
}

static bool take_run(Options *options, const char *value) {
    options->runs = true;
    options->run.label = value;
    return true;
}

static bool take_max_cycles(Options *options, const char *value) {
    return read_large_number(options, "--max-cycles", value, (Span){1, INT64_MAX >> 7},
                             &options->run.max_cycles);
}

static bool take_console(Options *options, const char *value) {
    uint32_t port;
    options->run.has_console_port = read_number(options, "the port", value, UINT8_MAX, &port);
    options->run.console_port = (uint8_t)port;
    return options->run.has_console_port;
}

static bool take_origin(Options *options, const char *value) {
    options->has_origin = true;
    return read_number(options, "origin", value, ADDRESS_LIMIT - 1, &options->origin);
}

static bool take_entry(Options *options, const char *value) {
    PUSH(options->entries, 0);
    return read_number(options, "entry", value, ADDRESS_LIMIT - 1, &LAST(options->entries));
}

static bool take_names(Options *options, const char *value) {
    PUSH(options->name_files, value);
    return true;
}

static bool take_data(Options *options, const char *value) {
    PUSH(options->data, (Range){0});
    return read_range(options, "--data", value, &LAST(options->data));
}

static bool take_color(Options *options, const char *value) {
    size_t i;
    if (!read_choice(options, "colour choice", value, color_names, &i))
        return false;
    options->color = (ColorChoice)i;
    return true;
}

static bool take_help(Options *options, const char *value) {
    (void)value;
    return set_mode(options, RUN_HELP);
}

static bool take_version(Options *options, const char *value) {
    (void)value;
    return set_mode(options, RUN_VERSION);
}

// clang-format off
const Option option_table[] = {
    {0, "translate", "SYNTAX", take_translate, .help = NULL},
    {0, "disassemble", NULL, take_disassemble, .help = NULL},
    {0, "explain", "INSTRUCTION", take_explain, .help = NULL},

    {'m', "cpu", "NAME", take_cpu, .help = "(default: follows the syntax)", .choices = cpu_names,
     .heading = "target"},
    {0, "clock", "HZ", take_clock, .help = "for us(), ms() and the listing, as in 4MHz"},

    {'s', "syntax", "NAME", take_syntax, .help = "auto (default) zilog intel r800",
     .heading = "source"},
    {'d', "dialect", "NAME", take_dialect, .help = "", .choices = dialect_names,
     .has_default = true},
    {'D', "", "NAME[=EXPR]", read_definition, .help = "define a symbol (as 1, without EXPR)"},
    {'I', "", "DIR", take_include, .help = "look for included files here too"},
    {0, "input-charset", "CS", take_input_charset,
     .help = "the source's encoding, as in shift_jis"},
    {0, "string-charset", "CS", take_string_charset, .help = "recode strings to this encoding"},
    {0, "underscore-locals", NULL, take_underscore_locals,
     .help = "make _x a local label, like pasmo --alocal"},

    {0, "link", NULL, take_link, .help = "each file is a module, with its own symbols and syntax",
     .heading = "linking"},
    {0, "section", "NAME=ADDR", take_section, .help = "place a section, or a module's file"},

    {'o', "output", "FILE", take_output, .help = "default: the first source's name, in this folder",
     .heading = "output"},
    {0, "output-root", "DIR", take_output_root,
     .help = "a source may write files under DIR (default: .)"},
    {'f', "format", "NAME", take_format, .help = "(default: by extension, else bin)",
     .choices = format_names},
    {0, "fill", "BYTE", take_fill, .help = "for gaps and padding (default: 0)"},
    {'n', "check", NULL, take_check, .help = "write no image"},
    {'l', "listing", "FILE", take_listing, .help = "text, or by extension .json or .html"},
    {0, "listing-format", "F", take_listing_format, .help = "", .choices = listing_format_names},
    {'t', "timing", "LIST", read_columns,
     .help = "the listing's cycle columns: CPU[@CLOCK],... or all"},
    {0, "map", "FILE", take_map, .help = "banks and ranges: where they run, used and free bytes"},
    {0, "symbols", "FILE", take_symbols, .help = "the symbols, as 'name: equ 1234h'"},
    {0, "debug-info", "FILE", take_debug_info, .help = ".sld for DeZog, .noi for openMSX"},
    {'M', "depfile", "FILE", take_depfile, .help = "a make rule that names every file read"},

    {0, "run", "LABEL", take_run, .help = "run the program; write an image only with -o",
     .may_lack_value = true, .heading = "running"},
    {0, "max-cycles", "N", take_max_cycles, .help = "stop with an error (default: 1000000000)"},
    {0, "console", "PORT", take_console, .help = "this port is standard input and output"},

    {0, "origin", "ADDR", take_origin, .help = "where a binary starts (default: 0)",
     .heading = "disassembly"},
    {0, "entry", "ADDR", take_entry, .help = "follow the code from here; may be repeated"},
    {0, "data", "FROM-TO", take_data, .help = "these addresses are not code; may be repeated"},
    {0, "names", "FILE", take_names, .help = "symbols to use, as --symbols writes them"},

    {'W', "", "NAME", read_warning, .help = "turn a warning on or off; -Wall turns on all",
     .usage = "-WNAME, -Wno-NAME", .heading = "messages"},
    {0, "", .help = "treat warnings as errors", .usage = "-Werror"}, // a value of -W
    {'w', "", NULL, take_quiet, .help = "show no warnings"},
    {0, "color", "WHEN", take_color, .help = "", .choices = color_names},
    {'h', "help", NULL, take_help, .help = ""},
    {'V', "version", NULL, take_version, .help = ""},
};
// clang-format on
const size_t option_count = COUNT_OF(option_table);
