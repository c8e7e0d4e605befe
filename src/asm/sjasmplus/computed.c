#include "asm/sjasmplus/computed.h"

#include "asm/expand/argument.h"
#include "asm/expand/condition.h"
#include "syntax/bounds.h"

typedef struct {
    Define define;
    Text *elements;
    size_t count, capacity;
} Array;

// A pass here does the work of the original's last.
static const struct {
    const char *name, *body;
    DefineKind kind;
} builtins[] = {
    {"__VERSION__", "\"1.23.1\"", DEFINE_PLAIN},
    {"_VERSION", "__VERSION__", DEFINE_PLAIN},
    {"_RELEASE", "0", DEFINE_PLAIN},
    {"__PASS__", "3", DEFINE_PLAIN},
    {"__DATE__", "", DEFINE_DATE},
    {"__TIME__", "", DEFINE_TIME},
    {"__FILE__", "", DEFINE_FILE},
    {"__BASE_FILE__", "", DEFINE_BASE_FILE},
    {"__LINE__", "", DEFINE_LINE},
    {"__INCLUDE_LEVEL__", "", DEFINE_INCLUDE_LEVEL},
    {"__COUNTER__", "", DEFINE_COUNTER},
};

void add_builtin_defines(Room *room) {
    for (size_t i = 0; i < COUNT_OF(builtins); i++) {
        Define *define = new_define(room->pass, text_of(builtins[i].body));
        define->kind = (uint8_t)builtins[i].kind;
        set_define(room->reader, word_intern(room->pass->words, text_of(builtins[i].name)), define);
    }
}

// In a skipped branch nothing is counted or looked up, unless it may end the skipping.
static bool is_skipped(const Room *room) {
    return room->reader->is_skipping &&
           !(is_seeking_branch(room->expander) &&
             text_is_among(word_at(skip_blanks(room->pass->line->start)), "elseif .elseif elif"));
}

static void append_moment(Room *room, DefineKind kind, Buffer *out) {
    BuildTime now = build_time(room);
    const struct tm *moment = (now.is_given ? gmtime : localtime)(&now.seconds);
    if (now.is_bad || !moment)
        error_at(room->pass, line_place(room->pass->line),
                 "SOURCE_DATE_EPOCH must be a number of seconds since 1970");
    else if (kind == DEFINE_DATE)
        buffer_printf(out, "\"%04d-%02d-%02d\"", moment->tm_year + 1900, moment->tm_mon + 1,
                      moment->tm_mday);
    else
        buffer_printf(out, "\"%02d:%02d:%02d\"", moment->tm_hour, moment->tm_min, moment->tm_sec);
}

void append_computed(Room *room, const Define *define, Buffer *out) {
    const Reader *reader = room->reader;
    switch (define->kind) {
    case DEFINE_DATE:
    case DEFINE_TIME: append_moment(room, define->kind, out); break;
    case DEFINE_FILE: buffer_string(out, room->pass->line->file->path); break;
    case DEFINE_BASE_FILE: buffer_string(out, reader->frames.items[1]->body.file->path); break;
    case DEFINE_LINE: buffer_decimal(out, room->pass->line->number); break;
    case DEFINE_INCLUDE_LEVEL: buffer_decimal(out, (int64_t)reader->include_depth - 1); break;
    case DEFINE_COUNTER: buffer_decimal(out, is_skipped(room) ? 0 : room->counter++); break;
    default: buffer_append(out, define->body);
    }
}

static void add_element(Pass *pass, Array *array, Text text) {
    if (array->count == array->capacity) {
        Text *elements = NEW_ARRAY(&pass->arena, Text, array->capacity = 2 * array->count + 8);
        if (array->count)
            memcpy(elements, array->elements, array->count * sizeof *elements);
        array->elements = elements;
    }
    array->elements[array->count++] = arena_text(&pass->arena, text);
}

void define_array(Room *room) {
    Pass *pass = room->pass;
    const Statement *statement = &pass->scanner.statement;
    bool is_added = pass->line->start[statement->end] == '+';
    Text list = trim_blanks(text_from(statement->text, is_added)), name = word_at(list.start);
    if (!is_name(name) || name.length >= list.length || !is_blank(*text_end(name))) {
        error_at(pass, place_of(pass, list.start), "expected a name, a blank and the elements");
        return;
    }
    Word *word = word_of(pass->words, name);
    if (!is_added) {
        Array *array = NEW(&pass->arena, Array);
        array->define = (Define){arena_line(&pass->arena, text_of("")), .kind = DEFINE_ARRAY};
        set_define(room->reader, word, &array->define);
    } else if (!word->define || word->define->kind != DEFINE_ARRAY) {
        error_at(pass, place_of(pass, name.start), "'%.200s' is not an array", word->text);
        return;
    }
    for (list = text_from(list, name.length); list.length;)
        add_element(pass, (Array *)word->define,
                    take_argument(room->expander, &list, &pass->arena));
}

// The index is no longer a part of the line, so it is read from one of its own.
static bool read_index(Room *room, const Array *array, Text name, Text index, int64_t *value) {
    Pass *pass = room->pass;
    Buffer text = {0};
    buffer_printf(&text, "%.*s[%.*s]", (int)name.length, name.start, (int)index.length,
                  index.start);
    Line *written = pass->line, line = stand_in_line(pass, &text);
    pass->line = &line;
    Text list = {text.data + name.length + 1, index.length};
    *value = -1;
    bool is_good =
        take_number(room, &list, "the index", (Span){0, (int64_t)array->count - 1}, value) &&
        ((*value >= 0 && !list.length) ||
         error_at(pass, line_place(written), "the array '%.*s' needs one index, in square brackets",
                  SHOWN(name)));
    pass->line = written;
    buffer_free(&text);
    return is_good;
}

void append_element(Room *room, const Define *array, Text name, Text index, Buffer *out) {
    const Array *whole = (const Array *)array;
    int64_t value;
    if (text_is(text_trim(index), "#"))
        buffer_decimal(out, (int64_t)whole->count);
    else if (!is_skipped(room) && read_index(room, whole, name, index, &value))
        buffer_append(out, whole->elements[value]);
    else
        buffer_char(out, '0');
}
