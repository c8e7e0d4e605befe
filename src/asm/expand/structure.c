#include "asm/expand/structure.h"

#include <inttypes.h>

#include "asm/expand/macro.h"
#include "asm/read/reader.h"
#include "asm/value/define.h"
#include "asm/value/guess.h"
#include "asm/value/scope.h"
#include "asm/value/string.h"
#include "syntax/bounds.h"

enum { WEIGHT_LIMIT = 1 << 16 };
static const Span sizes = {0, PAGE_SIZE};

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
    if (list.length)
        error_at(pass, place_of(pass, list.start),
                 "'struct' takes only a name; use 'ds' for a gap before the first field");
}

// Defines "owner.field" for every field, and likewise for the fields of nested structs.
static void define_fields(Expander *expander, const Structure *structure, const Name *owner,
                          SymbolKind kind, int64_t base) {
    for (const Member *member = structure->members; member; member = member->next) {
        if (!member->label)
            continue;
        Name *name = member_name(expander->scopes, owner, word_text(member->label));
        name->is_field = name->symbol.is_local = true;
        name->symbol.is_hidden = owner->symbol.is_hidden;
        define_number(expander->definitions, name, kind, base + member->offset);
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

static bool is_braced(Text text) {
    return text.length >= 2 && text.start[0] == '{' && text.start[text.length - 1] == '}';
}

static Text without_braces(Text text) {
    return is_braced(text) ? trim_blanks((Text){text.start + 1, text.length - 2}) : text;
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
    if (!operand_count(pass) || !operand_at(pass, 0).count) {
        refuse(pass, "expected a size");
        return;
    }
    layout_value_in(expander->guesses, operand_at(pass, 0), "a size", sizes, &member->size);
    if (pass->scanner.statement.directive == DIRECTIVE_ALIGN && member->size)
        member->size = (member->size - member->offset % member->size) % member->size;
    if (operand_count(pass) > 1 && operand_at(pass, 1).count)
        layout_value_in(expander->guesses, operand_at(pass, 1), "a fill byte", (Span){-256, 255},
                        &fill);
    if (fill)
        member->bytes = memset(arena_allocate(&pass->arena, (size_t)member->size), (uint8_t)fill,
                               (size_t)member->size);
}

// A default that is known now is fixed now, whatever becomes of the variables in it.
static Text fixed_default(Expander *expander, Text text, int64_t size) {
    Pass *pass = expander->pass;
    const Statement *parsed = text.length ? parse_part(pass, text, false) : NULL;
    Result result = parsed
                        ? value_now(expander->values, operand_expr(parsed, parsed->operands.items))
                        : (Result){.outcome = FAILED};
    if (result.outcome != EVALUATED)
        return result.outcome == WAITING ? text : text_of("");
    if (result.value >> (8 * size) > 0 || result.value >> (8 * size) < -1)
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

static bool read_member(Expander *expander, Member *member) {
    const Statement *statement = &expander->pass->scanner.statement;
    Word *operation = statement->operation;
    Directive directive = statement->directive;
    if (!operation)
        return true;
    const Macro *macro = directive ? NULL : macro_named(expander, operation);
    if (macro && macro->structure && !statement->text.length) {
        member->nested = macro->structure;
        member->size = member->nested->size;
    } else if (directive == DIRECTIVE_BYTES &&
               text_is(text_from(word_text(operation), operation->text[0] == '.'), "text")) {
        read_text_member(expander, statement->text, member);
    } else if (directives[directive].traits & IS_FIELD) {
        read_value_member(expander, member);
    } else if (directive == DIRECTIVE_SPACE || directive == DIRECTIVE_FIELD ||
               directive == DIRECTIVE_ALIGN) {
        read_gap_member(expander, member);
    } else {
        return refuse(
            expander->pass,
            "a field is byte, word, d24, dword, text, ds, align, or the bare name of a struct");
    }
    return true;
}

void add_member(Expander *expander) {
    Pass *pass = expander->pass;
    Structure *structure = expander->structure;
    Member member = {.label = pass->scanner.statement.label, .offset = structure->size};
    if ((!member.label && !pass->scanner.statement.operation) || !read_member(expander, &member))
        return;
    size_t weight = structure->weight + 1 + (member.nested ? member.nested->weight : 0);
    size_t depth = MAX(structure->depth, member.nested ? member.nested->depth + 1 : 0);
    if (structure->size + member.size > sizes.most || weight > WEIGHT_LIMIT ||
        depth > NESTING_LIMIT) {
        refuse(pass, "this struct is too large");
        return;
    }
    *structure->last = arena_copy(&pass->arena, &member, sizeof member);
    structure->last = &(*structure->last)->next;
    structure->size += member.size;
    structure->weight = weight;
    structure->depth = depth;
}

static void write_run(Expander *expander, const Member *member, Text given, Buffer *source) {
    if (!member->bytes && !given.length) {
        buffer_printf(source, " ds 0%" PRIX64 "h,0\n", member->size);
        return;
    }
    uint8_t *bytes = allocate((size_t)member->size, 1);
    if (member->bytes)
        memcpy(bytes, member->bytes, (size_t)member->size);
    overlay_bytes(expander, without_braces(given), bytes, member->size);
    for (int64_t i = 0; i < member->size; i++)
        buffer_printf(source, "%s%03Xh%s", i ? "," : " db ", bytes[i],
                      i + 1 == member->size ? "\n" : "");
    free(bytes);
}

static void write_members(Expander *expander, const Structure *structure, Text *list,
                          Buffer *source);

static void write_whole(Expander *expander, const Structure *structure, Text list, Buffer *source) {
    write_members(expander, structure, &list, source);
    if (trim_blanks(list).length)
        error_at(expander->pass, place_of(expander->pass, list.start),
                 "there are more values than '%.200s' has fields", structure->word->text);
}

// Only a `text` field among the runs of bytes takes a value; a gap is passed over.
static void write_members(Expander *expander, const Structure *structure, Text *list,
                          Buffer *source) {
    for (const Member *member = structure->members; member; member = member->next) {
        Text rest = *list, given = take_item(&expander->pass->language, &rest);
        if (member->nested && !is_braced(given)) {
            write_members(expander, member->nested, list, source);
            continue;
        }
        if (member->nested || member->directive || member->is_text)
            *list = rest;
        if (member->nested) {
            write_whole(expander, member->nested, without_braces(given), source);
        } else if (member->directive) {
            Text value = given.length              ? given
                         : member->fallback.length ? member->fallback
                                                   : text_of("0");
            // The plus makes sure that it is read as one value, even if it is a string.
            buffer_printf(source, " %s %s%.*s\n", member->directive,
                          !is_digit(value.start[0]) ? "+" : "", (int)value.length, value.start);
        } else {
            write_run(expander, member, member->is_text ? given : text_of(""), source);
        }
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
    Text list = pass->scanner.statement.text, rest = list;
    Text first = take_item(&pass->language, &rest);
    Buffer source = {0};
    write_whole(expander, structure, rest.length ? list : without_braces(first), &source);
    push_generated(expander->reader, FRAME_GENERATED, buffer_text(&source));
    buffer_free(&source);
}
