#include "cli/options.h"

#include "cli/option_values.h"
#include "source/path.h"

typedef enum {
    OPTION_OUTPUT,
    OPTION_FORMAT,
    OPTION_CPU,
    OPTION_SYNTAX,
    OPTION_DIALECT,
    OPTION_DEFINE,
    OPTION_INCLUDE,
    OPTION_FILL,
    OPTION_CLOCK,
    OPTION_INPUT_CHARSET,
    OPTION_STRING_CHARSET,
    OPTION_LISTING,
    OPTION_LISTING_FORMAT,
    OPTION_TIMING,
    OPTION_SYMBOLS,
    OPTION_DEPFILE,
    OPTION_WARNING,
    OPTION_COLOR,
    OPTION_TRANSLATE,
    OPTION_EXPLAIN,
    OPTION_ORIGIN,
    OPTION_ENTRY,
    // These take no value.
    OPTION_UNDERSCORE_LOCALS,
    OPTION_CHECK,
    OPTION_QUIET,
    OPTION_DISASSEMBLE,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT
} Option;

static const struct {
    char letter;
    const char *name;
} spellings[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {'o', "output"},
    [OPTION_FORMAT] = {'f', "format"},
    [OPTION_CPU] = {'m', "cpu"},
    [OPTION_SYNTAX] = {'s', "syntax"},
    [OPTION_DIALECT] = {'d', "dialect"},
    [OPTION_DEFINE] = {'D', ""},
    [OPTION_INCLUDE] = {'I', ""},
    [OPTION_FILL] = {0, "fill"},
    [OPTION_CLOCK] = {0, "clock"},
    [OPTION_INPUT_CHARSET] = {0, "input-charset"},
    [OPTION_STRING_CHARSET] = {0, "string-charset"},
    [OPTION_LISTING] = {'l', "listing"},
    [OPTION_LISTING_FORMAT] = {0, "listing-format"},
    [OPTION_TIMING] = {'t', "timing"},
    [OPTION_SYMBOLS] = {0, "symbols"},
    [OPTION_DEPFILE] = {'M', "depfile"},
    [OPTION_WARNING] = {'W', ""},
    [OPTION_COLOR] = {0, "color"},
    [OPTION_TRANSLATE] = {0, "translate"},
    [OPTION_EXPLAIN] = {0, "explain"},
    [OPTION_ORIGIN] = {0, "origin"},
    [OPTION_ENTRY] = {0, "entry"},
    [OPTION_UNDERSCORE_LOCALS] = {0, "underscore-locals"},
    [OPTION_CHECK] = {'n', "check"},
    [OPTION_QUIET] = {'w', ""},
    [OPTION_DISASSEMBLE] = {0, "disassemble"},
    [OPTION_HELP] = {'h', "help"},
    [OPTION_VERSION] = {'V', "version"},
};

static bool set_mode(Options *options, RunMode mode) {
    if (options->mode != RUN_ASSEMBLE && options->mode != mode && mode < RUN_HELP &&
        options->mode < RUN_HELP)
        return complain(options, "give only one of --translate, --disassemble and --explain");
    options->mode = MAX(options->mode, mode);
    return true;
}

// The options whose value is one of a few words, listed in the order of its enum.
static bool apply_choice(Options *options, Option option, const char *value) {
    uint32_t choice = 0;
    bool is_good;
    if (option == OPTION_FORMAT) {
        is_good = read_choice(options, "format", value, "bin hex srec msx tap", &choice);
        options->format = choice;
    } else if (option == OPTION_LISTING_FORMAT) {
        is_good = read_choice(options, "listing format", value, "text json html", &choice);
        options->listing_format = choice;
    } else if (option == OPTION_COLOR) {
        is_good = read_choice(options, "colour choice", value, "auto always never", &choice);
        options->color = is_good ? choice : COLOR_AUTO;
    } else if (option == OPTION_SYNTAX) {
        is_good = read_choice(options, "syntax", value, "zilog intel r800 auto", &choice);
        options->settings.syntax = choice;
    } else {
        is_good = read_choice(options, "syntax", value, "zilog intel r800", &choice) &&
                  set_mode(options, RUN_TRANSLATE);
        options->translation = choice;
    }
    return is_good;
}

static bool apply_number(Options *options, Option option, const char *value) {
    uint32_t number;
    if (!read_number(options, spellings[option].name, value,
                     option == OPTION_FILL ? UINT8_MAX : ADDRESS_LIMIT - 1, &number))
        return false;
    options->has_origin |= option == OPTION_ORIGIN;
    if (option == OPTION_FILL)
        options->settings.fill = (uint8_t)number;
    else if (option == OPTION_ORIGIN)
        options->origin = number;
    else
        PUSH(options->entries, number);
    return true;
}

static bool apply(Options *options, Option option, const char *value) {
    Settings *settings = &options->settings;
    switch (option) {
    case OPTION_OUTPUT: options->output = value; break;
    case OPTION_LISTING: options->listing = value; break;
    case OPTION_SYMBOLS: options->symbols = value; break;
    case OPTION_DEPFILE: options->depfile = value; break;
    case OPTION_INCLUDE: PUSH(options->include_folders, value); break;
    case OPTION_UNDERSCORE_LOCALS: settings->underscore_is_local = true; break;
    case OPTION_CHECK: options->writes_no_image = true; break;
    case OPTION_QUIET: options->hides_warnings = true; break;
    case OPTION_CPU: return read_cpu(options, text_of(value), &settings->cpu);
    case OPTION_DIALECT: return read_dialect(options, value);
    case OPTION_DEFINE: return read_definition(options, value);
    case OPTION_CLOCK: return read_clock(options, text_of(value), &settings->clock);
    case OPTION_INPUT_CHARSET: return read_charset(options, value, &settings->input_charset);
    case OPTION_STRING_CHARSET: return read_charset(options, value, &settings->string_charset);
    case OPTION_TIMING: return read_columns(options, value);
    case OPTION_WARNING: return read_warning(options, value);
    case OPTION_FILL:
    case OPTION_ORIGIN:
    case OPTION_ENTRY: return apply_number(options, option, value);
    case OPTION_EXPLAIN: options->explained = value; return set_mode(options, RUN_EXPLAIN);
    case OPTION_DISASSEMBLE: return set_mode(options, RUN_DISASSEMBLE);
    case OPTION_HELP: return set_mode(options, RUN_HELP);
    case OPTION_VERSION: return set_mode(options, RUN_VERSION);
    default: return apply_choice(options, option, value);
    }
    return true;
}

typedef struct {
    char *const *next, *const *end;
} Arguments;

static bool takes_value(Option option) {
    return option < OPTION_UNDERSCORE_LOCALS;
}

// `attached` is the value if it came in the same argument, or else NULL.
static bool take_option(Options *options, Option option, const char *argument, const char *attached,
                        Arguments *rest) {
    if (!takes_value(option))
        return attached ? complain(options, "'--%s' takes no value", spellings[option].name)
                        : apply(options, option, "");
    const char *value = attached ? attached : rest->next < rest->end ? *rest->next++ : "";
    return value[0] ? apply(options, option, value)
                    : complain(options, "'%s' needs a value", argument);
}

static bool take_long_option(Options *options, const char *argument, Arguments *rest) {
    const char *equals = strchr(argument, '=');
    Suggestion suggestion = {.wanted = equals ? text_between(argument + 2, equals)
                                              : text_of(argument + 2)};
    for (Option option = 0; option < OPTION_COUNT; option++) {
        Text name = text_of(spellings[option].name);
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

static bool take_short_options(Options *options, const char *argument, Arguments *rest) {
    for (const char *letter = argument + 1; *letter; letter++) {
        Option option = 0;
        while (option < OPTION_COUNT && spellings[option].letter != *letter)
            option++;
        if (option == OPTION_COUNT)
            return complain(options, "unknown option '%s'", argument);
        if (option == OPTION_DEPFILE && is_gcc_option(letter))
            return complain(options,
                            "'-%s' is GCC's option; '-M FILE' writes what its '-MD -MP -MF FILE' "
                            "does",
                            letter);
        if (takes_value(option))
            return take_option(options, option, argument, letter[1] ? letter + 1 : NULL, rest);
        apply(options, option, "");
    }
    return true;
}

static bool check_combination(Options *options) {
    RunMode mode = options->mode;
    size_t files = options->sources.count;
    if (mode >= RUN_HELP)
        return true;
    if (mode == RUN_EXPLAIN && files)
        return complain(options, "--explain takes one instruction; put it in quotes");
    if (mode != RUN_EXPLAIN && !files)
        return complain(options, "no input file");
    if (mode != RUN_ASSEMBLE && files > 1)
        return complain(options, "--translate and --disassemble work on one file");
    if (mode != RUN_DISASSEMBLE && (options->has_origin || options->entries.count))
        return complain(options, "--origin and --entry go with --disassemble");
    if (mode != RUN_ASSEMBLE && (options->listing || options->symbols || options->depfile))
        return complain(options, "--listing, --symbols and --depfile go only with assembling");
    return true;
}

ListingFormat listing_format(const Options *options) {
    Text extension = path_extension(options->listing);
    if (options->listing_format != LISTING_FORMAT_COUNT)
        return options->listing_format;
    return text_is(extension, "json")             ? LISTING_JSON
           : text_is_among(extension, "html htm") ? LISTING_HTML
                                                  : LISTING_TEXT;
}

static void finish_settings(Options *options) {
    Settings *settings = &options->settings;
    settings->sources = (Strings){options->sources.items, options->sources.count};
    settings->include_folders =
        (Strings){options->include_folders.items, options->include_folders.count};
    settings->definitions = (Strings){options->definitions.items, options->definitions.count};
    settings->keeps_records = options->listing || options->mode == RUN_TRANSLATE;
    settings->keeps_symbols = options->listing || options->symbols;
    settings->keeps_highlights = options->listing && listing_format(options) == LISTING_HTML;
    settings->output_is_named = options->output || options->mode != RUN_ASSEMBLE;
    if (options->hides_warnings)
        settings->warnings.enabled = 0;
}

bool parse_options(Options *options, int count, char *const *arguments) {
    *options = (Options){.format = FORMAT_COUNT,
                         .listing_format = LISTING_FORMAT_COUNT,
                         .settings = {.dialect = &dialects[0],
                                      .cpu = CPU_NONE,
                                      .syntax = SYNTAX_AUTO,
                                      .warnings.enabled = DEFAULT_WARNINGS}};
    bool takes_options = true;
    for (Arguments rest = {arguments, arguments + count}; rest.next < rest.end;) {
        const char *argument = *rest.next++;
        if (!takes_options || argument[0] != '-' || !argument[1])
            PUSH(options->sources, argument);
        else if (strcmp(argument, "--") == 0)
            takes_options = false;
        else if (!(argument[1] == '-' ? take_long_option : take_short_options)(options, argument,
                                                                               &rest))
            return false;
    }
    finish_settings(options);
    return check_combination(options);
}

void options_free(Options *options) {
    free(options->entries.items);
    free(options->sources.items);
    free(options->include_folders.items);
    free(options->definitions.items);
    buffer_free(&options->complaint);
}
