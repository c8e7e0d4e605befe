#include "cli/options.h"

#include "cli/argument_file.h"
#include "cli/option_table.h"
#include "listing/debug_info.h"

typedef struct {
    const char *const *next, *const *end;
} Arguments;

// `attached` is the value if it came in the same argument, or else NULL.
static bool take_option(Options *options, const Option *option, const char *argument,
                        const char *attached, Arguments *rest) {
    if (!option->value)
        return attached ? complain(options, "'--%s' takes no value", option->name)
                        : option->take(options, "");
    if (option->may_lack_value && !attached)
        return option->take(options, NULL);
    const char *value = attached ? attached : rest->next < rest->end ? *rest->next++ : "";
    return value[0] ? option->take(options, value)
                    : complain(options, "'%s' needs a value", argument);
}

static bool take_long_option(Options *options, const char *argument, Arguments *rest) {
    const char *equals = strchr(argument, '=');
    Suggestion suggestion = {.wanted = equals ? text_between(argument + 2, equals)
                                              : text_of(argument + 2)};
    for (const Option *option = option_table; option < option_table + option_count; option++) {
        Text name = text_of(option->name);
        if (name.length && text_equal(name, suggestion.wanted))
            return take_option(options, option, argument, equals ? equals + 1 : NULL, rest);
        suggestion_offer(&suggestion, name);
    }
    complain(options, "unknown option '%s'", argument);
    return suggestion.best.length &&
           complain(options, "; did you mean '--%s'?", suggestion.best.start);
}

// These would otherwise name a make rule's file D, P and so on.
static bool is_gcc_option(const char *letters) {
    return strcmp(letters, "MMD") == 0 || (is_one_of(letters[1], "DFGMPQT") && !letters[2]);
}

static const Option *option_of_letter(char letter) {
    for (size_t i = 0; i < option_count; i++)
        if (option_table[i].letter == letter)
            return &option_table[i];
    return NULL;
}

static bool take_short_options(Options *options, const char *argument, Arguments *rest) {
    for (const char *letter = argument + 1; *letter; letter++) {
        const Option *option = option_of_letter(*letter);
        if (!option)
            return complain(options, "unknown option '%s'", argument);
        if (*letter == 'M' && is_gcc_option(letter))
            return complain(options,
                            "'-%s' is GCC's option; '-M FILE' writes what its '-MD -MP -MF FILE' "
                            "does",
                            letter);
        if (option->value)
            return take_option(options, option, argument, letter[1] ? letter + 1 : NULL, rest);
        option->take(options, "");
    }
    return true;
}

// Those after "--" are files, to the end of the command line or the @FILE that has it.
static bool take_arguments(Options *options, FileSet *files, Strings arguments, size_t depth) {
    enum { DEPTH_LIMIT = 8 };
    bool takes_options = true, is_good = true;
    for (Arguments rest = {arguments.items, arguments.items + arguments.count};
         is_good && rest.next < rest.end;) {
        const char *argument = *rest.next++;
        Strings more;
        if (takes_options && read_argument_file(files, argument, &more))
            is_good =
                depth < DEPTH_LIMIT
                    ? take_arguments(options, files, more, depth + 1)
                    : complain(options, "'%s' is nested more than %d deep; does it name itself?",
                               argument, DEPTH_LIMIT);
        else if (!takes_options || argument[0] != '-' || !argument[1])
            PUSH(options->sources, argument);
        else if (strcmp(argument, "--") == 0)
            takes_options = false;
        else
            is_good = (argument[1] == '-' ? take_long_option : take_short_options)(options,
                                                                                   argument, &rest);
    }
    return is_good;
}

static bool check_combination(Options *options) {
    RunMode mode = options->mode;
    size_t files = options->sources.count;
    if (is_about_trias(mode))
        return true;
    if (mode == RUN_EXPLAIN && files)
        return complain(options, "--explain takes one instruction; put it in quotes");
    if (mode != RUN_EXPLAIN && !files)
        return complain(options, "no input file");
    if (options->settings.links && files >= MODULE_LIMIT)
        return complain(options, "--link takes at most %d files", MODULE_LIMIT - 1);
    if (mode != RUN_ASSEMBLE && files > 1)
        return complain(options, "--translate and --disassemble work on one file");
    if (mode != RUN_DISASSEMBLE && (options->has_origin || options->entries.count))
        return complain(options, "--origin and --entry go with --disassemble");
    if (mode != RUN_DISASSEMBLE && (options->name_files.count || options->data.count))
        return complain(options, "--names and --data go with --disassemble");
    if (mode != RUN_ASSEMBLE && (options->listing || options->symbols || options->depfile))
        return complain(options, "--listing, --symbols and --depfile go only with assembling");
    if (mode != RUN_ASSEMBLE && options->map)
        return complain(options, "--map goes only with assembling");
    if (options->debug_info && (mode != RUN_ASSEMBLE || options->settings.is_object))
        return complain(options, "--debug-info goes only with assembling, and not with -f rel");
    if (options->debug_info && !debug_format_of_path(options->debug_info))
        return complain(options,
                        "--debug-info takes a .sld file for DeZog or a .noi file for "
                        "openMSX, not '%s'",
                        options->debug_info);
    if (mode != RUN_ASSEMBLE && options->runs)
        return complain(options, "--run goes only with assembling");
    if (options->settings.is_object &&
        (mode != RUN_ASSEMBLE || options->runs || options->map || options->settings.links))
        return complain(options, "-f rel goes only with assembling, and not with --run, --link or "
                                 "--map: an object has no addresses until it is linked");
    if (!options->runs && (options->run.max_cycles || options->run.has_console_port))
        return complain(options, "--max-cycles and --console go with --run");
    return true;
}

static void finish_settings(Options *options) {
    Settings *settings = &options->settings;
    settings->sources = (Strings){options->sources.items, options->sources.count};
    settings->include_folders =
        (Strings){options->include_folders.items, options->include_folders.count};
    settings->definitions = (Strings){options->definitions.items, options->definitions.count};
    if (!options->has_fill)
        settings->fill = settings->dialect->layout.fill;
    if (options->listing && !options->listing_format)
        options->listing_format = listing_format_of_path(options->listing);
    settings->keeps_records =
        options->listing || options->debug_info || options->runs || options->mode == RUN_TRANSLATE;
    settings->keeps_symbols =
        options->listing || options->debug_info || options->symbols || options->run.label;
    const DebugFormat *debug =
        options->debug_info ? debug_format_of_path(options->debug_info) : NULL;
    settings->keeps_highlights = (options->listing && options->listing_format->needs_highlights) ||
                                 (debug && debug->needs_highlights);
    settings->format_is_named = options->format != NULL;
    settings->output_is_named = options->output || options->mode != RUN_ASSEMBLE;
    settings->is_object = options->format && options->format->is_object;
    options->writes_no_image |= options->runs && !options->output;
    if (options->runs && !options->run.max_cycles)
        options->run.max_cycles = DEFAULT_MAX_CYCLES;
    if (options->hides_warnings)
        settings->warnings.enabled = 0;
}

bool parse_options(Options *options, FileSet *files, Strings arguments) {
    *options = (Options){.settings = {.dialect = &dialects[0],
                                      .cpu = CPU_NONE,
                                      .syntax = SYNTAX_AUTO,
                                      .warnings.enabled = DEFAULT_WARNINGS}};
    if (!take_arguments(options, files, arguments, 0))
        return false;
    finish_settings(options);
    return check_combination(options);
}

void options_free(Options *options) {
    free(options->entries.items);
    free(options->data.items);
    free(options->name_files.items);
    free(options->settings.placements.items);
    free(options->sources.items);
    free(options->include_folders.items);
    free(options->definitions.items);
    buffer_free(&options->complaint);
}
