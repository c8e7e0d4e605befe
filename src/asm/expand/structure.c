#include "asm/expand/structure.h"

#include <inttypes.h>

#include "asm/expand/braces.h"
#include "asm/expand/macro.h"
#include "asm/read/reader.h"
#include "asm/value/define.h"
#include "asm/value/extent.h"
#include "asm/value/guess.h"
#include "asm/value/mention.h"
#include "asm/value/scope.h"
#include "asm/value/string.h"
#include "syntax/bounds.h"

enum { WEIGHT_LIMIT = 1 << 16 };
static const Span sizes = {0, PAGE_SIZE};

static void append_member(Pass *pass, Structure *structure, Member member) {
    *structure->last = arena_copy(&pass->arena, &member, sizeof member);
    structure->last = &(*structure->last)->next;
}

void open_structure(Expander *expander) {
    Pass *pass = expander->pass;
    Text list = pass->scanner.statement.text, word = take_item(&pass->language, &list);
    if (!is_name(word)) {
        error_at(pass, place_of(pass, word.start), "expected the name of the struct");
        word = text_of("??struct");
    }
    Structure *structure = expander->structure = NEW(&pass->arena, Structure);
    structure->word = word_of(pass->words, word);
    structure->symbol = symbol_to_define(expander->scopes, structure->word);
    structure->opened = kept_place(pass, operation_place(pass));
    structure->last = &structure->members;
    pass->language.is_in_struct = true;
    const Statement *parsed = list.length ? parse_part(pass, list, false) : NULL;
    if (parsed && parsed->operands.count > 1)
        error_at(pass, place_of(pass, list.start),
                 "'struct' takes a name and the offset of its first field");
    else if (parsed &&
             layout_value_in(expander->guesses, operand_expr(parsed, parsed->operands.items),
                             "an offset", sizes, &structure->size) &&
             structure->size)
        append_member(pass, structure, (Member){.size = structure->size});
}

// Defines "owner.field" for every field, and likewise for the fields of nested structs.
static void define_fields(Expander *expander, const Structure *structure, const Name *owner,
                          SymbolKind kind, int64_t base) {
    define_size(expander->definitions, owner, structure->size);
    for (const Member *member = structure->members; member; member = member->next) {
        if (!member->label)
            continue;
        Name *name = member_name(expander->scopes, owner, word_text(member->label));
        name->is_field = name->symbol.is_local = true;
        name->symbol.is_hidden = owner->symbol.is_hidden;
        mention_definition(expander->scopes, NAMES_SYMBOL, name, word_text(member->label),
                           member->place);
        define_number(expander->definitions, name, kind, base + member->offset);
        define_size(expander->definitions, name, member->size);
        if (member->nested)
            define_fields(expander, member->nested, name, kind, base + member->offset);
    }
}

void close_structure(Expander *expander) {
    Pass *pass = expander->pass;
    Structure *structure = expander->structure;
    if (!structure) {
        refuse(pass, "'ends' without 'struct'");
        return;
    }
    define_number(expander->definitions, structure->symbol, SYMBOL_CONSTANT, structure->size);
    define_fields(expander, structure, structure->symbol, SYMBOL_CONSTANT, 0);
    Macro *macro = NEW(&pass->arena, Macro);
    macro->structure = structure;
    macro->place = structure->opened;
    set_macro(expander, structure->word, structure->symbol, macro);
    expander->structure = NULL;
    pass->language.is_in_struct = false;
}

// Lays the strings and values of `list` over the start of `bytes`. Returns how many there were.
static size_t overlay_bytes(Expander *expander, Text list, uint8_t *bytes, int64_t size) {
    Pass *pass = expander->pass;
    const Statement *parsed = list.length ? parse_part(pass, list, false) : NULL;
    if (!parsed)
        return 0;
    Buffer given = {0};
    FOR_EACH (const Operand, operand, parsed->operands) {
        const Term *string = lone_term(parsed, operand, TERM_STRING);
        int64_t value;
        if (string) {
            string_bytes(expander->coder, string, &given);
        } else {
            layout_value_in(expander->guesses, operand_expr(parsed, operand), "a byte",
                            (Span){-256, 255}, &value);
            buffer_char(&given, (char)value);
        }
    }
    if (given.length > (size_t)size)
        error_at(pass, place_of(pass, list.start),
                 "these are %zu bytes, and the field has room for %" PRId64, given.length, size);
    size_t count = MIN(given.length, (size_t)size);
    memcpy(bytes, buffer_text(&given).start, count);
    buffer_free(&given);
    return count;
}

// "text SIZE,{BYTES}": the last byte fills the rest.
static void read_text_member(Expander *expander, Text list, Member *member) {
    Pass *pass = expander->pass;
    Text size = take_item(&pass->language, &list);
    if (!layout_value_of_text(expander->guesses, size, &member->size) ||
        member->size < sizes.least || member->size > sizes.most) {
        error_at(pass, place_of(pass, size.start), "expected a size from 0 to %d", PAGE_SIZE);
        member->size = 0;
    }
    uint8_t *bytes = NEW_ARRAY(&pass->arena, uint8_t, (size_t)member->size);
    size_t count = overlay_bytes(expander, without_braces(trim_blanks(list)), bytes, member->size);
    if (count)
        memset(bytes + count, bytes[count - 1], (size_t)member->size - count);
    member->bytes = bytes;
    member->is_text = true;
}

static void read_gap_member(Expander *expander, Member *member) {
    Pass *pass = expander->pass;
    int64_t fill = 0;
    Directive directive = pass->scanner.statement.directive;
    if (operand_count(pass) && operand_at(pass, 0).count)
        layout_value_in(expander->guesses, operand_at(pass, 0), "a size", sizes, &member->size);
    else if (directive == DIRECTIVE_DEFAULT_ALIGN)
        member->size = DEFAULT_ALIGNMENT;
    else
        refuse(pass, "expected a size");
    if (operand_count(pass) > 2)
        error_at(pass, place_at(pass, operand_at(pass, 2).column), "a gap takes one fill byte");
    if ((directive == DIRECTIVE_ALIGN || directive == DIRECTIVE_DEFAULT_ALIGN) && member->size)
        member->size = (member->size - member->offset % member->size) % member->size;
    if (operand_count(pass) > 1 && operand_at(pass, 1).count)
        layout_value_in(expander->guesses, operand_at(pass, 1), "a fill byte", (Span){-256, 255},
                        &fill);
    if (operand_count(pass) > 1)
        member->bytes = memset(arena_allocate(&pass->arena, (size_t)member->size), (uint8_t)fill,
                               (size_t)member->size);
}

static bool has_only_symbols(Expander *expander, const Statement *parsed) {
    FOR_EACH (const Term, term, parsed->terms)
        if (term->kind == TERM_WORD && !is_symbol(expander->scopes, term->word))
            return false;
    return true;
}

// A default has the value that it has here, wherever an instance stands and whatever becomes of the
// variables in it. Only one that has no such number is left as text, for each instance to read.
static Text fixed_default(Expander *expander, Text text, int64_t size) {
    Pass *pass = expander->pass;
    const Statement *parsed = text.length ? parse_part(pass, text, false) : NULL;
    if (!parsed)
        return text_of("");
    Expr expr = operand_expr(parsed, parsed->operands.items);
    bool can_guess = has_only_symbols(expander, parsed);
    Result result = value_now(expander->values, expr);
    bool is_later = result.outcome == WAITING;
    if (is_later && can_guess)
        result = layout_relative(expander->guesses, expr);
    bool is_good = result.outcome == EVALUATED && !result.relation.base &&
                   result.value >> (8 * size) <= 0 && result.value >> (8 * size) >= -1;
    if (!is_good && (is_later || result.outcome == FAILED))
        return is_later ? text : text_of("");
    if (!is_good)
        error_at(pass, place_of(pass, text.start),
                 "this does not fit in the field; for a string, use 'text SIZE,{...}'");
    pass->scratch.length = 0;
    // In hex, since the radix may change before an instance is made.
    buffer_hex_literal(&pass->scratch, (uint64_t)result.value & ~(UINT64_MAX << (8 * size)), 2);
    return buffer_text(&pass->scratch);
}

static void read_value_member(Expander *expander, Member *member) {
    Pass *pass = expander->pass;
    static const struct {
        const char *name;
        uint8_t size;
    } kinds[DIRECTIVE_COUNT] = {[DIRECTIVE_BYTES] = {"db", 1},
                                [DIRECTIVE_WORDS] = {"dw", 2},
                                [DIRECTIVE_TRIPLES] = {"d24", 3},
                                [DIRECTIVE_DWORDS] = {"dword", 4}};
    const Statement *statement = &pass->scanner.statement;
    Text list = statement->text;
    member->size = kinds[statement->directive].size;
    member->directive = kinds[statement->directive].name;
    member->fallback = arena_text(
        &pass->arena, fixed_default(expander, take_item(&pass->language, &list), member->size));
    if (list.length)
        error_at(pass, place_of(pass, list.start), "a field holds one value");
}

static const Structure *fill_members(Expander *expander, const Structure *structure, Text *list,
                                     Arena *arena);

static const Structure *fill_whole(Expander *expander, const Structure *structure, Text list,
                                   Arena *arena) {
    structure = fill_members(expander, structure, &list, arena);
    if (list.length)
        error_at(expander->pass, place_of(expander->pass, list.start),
                 "there are more values than '%.200s' has fields", structure->word->text);
    return structure;
}

// Where an expression cannot go on, a blank parts two values as a comma does.
static Text take_expression(Pass *pass, Text *list) {
    const char *end = text_end(*list);
    Text value = take_value(&pass->language, list);
    bool has_blank = text_contains(value, ' ') || text_contains(value, '\t');
    if (!has_blank || parse_part(pass, value, true))
        return value;
    for (const char *at = text_end(value) - 1; at > value.start; at--)
        if (is_blank(*at) && parse_part(pass, text_between(value.start, at), true)) {
            *list = text_between(skip_blanks(at), end);
            return trim_blanks(text_between(value.start, at));
        }
    return value;
}

// Only a `text` field among the runs of bytes takes a value; a gap is passed over. Values in braces
// wait for the next field that can take them.
static void fill_member(Expander *expander, Member *member, Text *list, Arena *arena) {
    Pass *pass = expander->pass;
    bool has_braces = list->start[0] == '{';
    if (member->nested) {
        member->nested = has_braces
                             ? fill_whole(expander, member->nested,
                                          without_braces(take_value(&pass->language, list)), arena)
                             : fill_members(expander, member->nested, list, arena);
    } else if (member->is_text) {
        uint8_t *bytes = arena_copy(arena, member->bytes, (size_t)member->size);
        overlay_bytes(expander, without_braces(take_value(&pass->language, list)), bytes,
                      member->size);
        member->bytes = bytes;
    } else if (member->directive && !has_braces) {
        Text given = take_expression(pass, list);
        if (given.length)
            member->fallback = expander->structure
                                   ? arena_text(arena, fixed_default(expander, given, member->size))
                                   : given;
    }
}

// The struct, with the values that it takes from `list` as its defaults.
static const Structure *fill_members(Expander *expander, const Structure *structure, Text *list,
                                     Arena *arena) {
    if (!list->length)
        return structure;
    Structure *copy = arena_copy(arena, structure, sizeof *copy);
    for (Member **link = &copy->members; *link && list->length; link = &(*link)->next) {
        *link = arena_copy(arena, *link, sizeof **link);
        fill_member(expander, *link, list, arena);
    }
    return copy;
}

// The same, with all the values of the statement.
static const Structure *with_values(Expander *expander, const Structure *structure, Arena *arena) {
    if (!gather_braces(expander->reader))
        return structure;
    Text list = expander->pass->scanner.statement.text, rest = list;
    Text first = take_value(&expander->pass->language, &rest);
    return fill_whole(expander, structure, rest.length ? list : without_braces(first), arena);
}

static bool read_member(Expander *expander, Member *member) {
    const Statement *statement = &expander->pass->scanner.statement;
    Word *operation = statement->operation;
    Directive directive = statement->directive;
    if (!operation)
        return true;
    const Macro *macro = directive ? NULL : macro_named(expander, operation);
    if (macro && macro->structure) {
        mention_call(expander, macro);
        member->nested = with_values(expander, macro->structure, &expander->pass->arena);
        member->size = member->nested->size;
    } else if (directive == DIRECTIVE_BYTES &&
               text_is(text_from(word_text(operation), operation->text[0] == '.'), "text")) {
        read_text_member(expander, statement->text, member);
    } else if (directives[directive].traits & IS_FIELD) {
        read_value_member(expander, member);
    } else if (directive == DIRECTIVE_SPACE || directive == DIRECTIVE_FIELD ||
               directive == DIRECTIVE_ALIGN || directive == DIRECTIVE_LISTED_SPACE ||
               directive == DIRECTIVE_DEFAULT_ALIGN) {
        read_gap_member(expander, member);
    } else {
        return refuse(
            expander->pass,
            "a field is byte, word, d24, dword, text, ds, align, or the name of a struct");
    }
    return true;
}

void add_member(Expander *expander) {
    Pass *pass = expander->pass;
    Structure *structure = expander->structure;
    Member member = {.label = pass->scanner.statement.label, .offset = structure->size};
    if (keeps_mentions(expander->scopes))
        member.place = kept_place(pass, place_at(pass, pass->scanner.statement.label_column));
    if ((!member.label && !pass->scanner.statement.operation) || !read_member(expander, &member))
        return;
    size_t weight = structure->weight + 1 + (member.nested ? member.nested->weight : 0);
    size_t depth = MAX(structure->depth, member.nested ? member.nested->depth + 1 : 0);
    if (structure->size + member.size > sizes.most || weight > WEIGHT_LIMIT ||
        depth > NESTING_LIMIT) {
        refuse(pass, "this struct is too large");
        return;
    }
    append_member(pass, structure, member);
    structure->size += member.size;
    structure->weight = weight;
    structure->depth = depth;
}

static void write_run(const Expander *expander, const Member *member, Buffer *source) {
    if (!member->bytes)
        buffer_printf(source, " ds 0%" PRIX64 "h%s\n", member->size,
                      expander->rules->struct_gaps_are_blank ? "" : ",0");
    for (int64_t i = 0; member->bytes && i < member->size; i++)
        buffer_printf(source, "%s%03Xh%s", i ? "," : " db ", member->bytes[i],
                      i + 1 == member->size ? "\n" : "");
}

static void write_members(const Expander *expander, const Structure *structure, Buffer *source) {
    for (const Member *member = structure->members; member; member = member->next) {
        Text value = member->fallback.length ? member->fallback : text_of("0");
        if (member->nested)
            write_members(expander, member->nested, source);
        else if (member->directive) // the plus makes it one value, even if it is a string
            buffer_printf(source, " %s %s%.*s\n", member->directive,
                          !is_digit(value.start[0]) ? "+" : "", (int)value.length, value.start);
        else
            write_run(expander, member, source);
    }
}

// "label name = address" lays the fields over memory that is somewhere else.
static void place_instance(Expander *expander, const Structure *structure, Name *label) {
    int64_t address;
    layout_value_of_text(expander->guesses, text_from(expander->pass->scanner.statement.text, 1),
                         &address);
    symbol_set(label, address);
    define_fields(expander, structure, label, SYMBOL_CONSTANT, address);
}

void emit_instance(Expander *expander, const Structure *structure, Name *label) {
    Pass *pass = expander->pass;
    if (label && pass->scanner.statement.text.length &&
        pass->scanner.statement.text.start[0] == '=') {
        place_instance(expander, structure, label);
        return;
    }
    if (label)
        define_fields(expander, structure, label, SYMBOL_LABEL, expander->position->address);
    Arena arena = {0};
    Buffer source = {0};
    write_members(expander, with_values(expander, structure, &arena), &source);
    arena_free(&arena);
    push_generated(expander->reader, FRAME_GENERATED, buffer_text(&source));
    buffer_free(&source);
}
