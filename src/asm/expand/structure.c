#include "asm/expand/structure.h"

#include <inttypes.h>

#include "asm/expand/macro.h"
#include "asm/read/reader.h"
#include "asm/value/define.h"
#include "asm/value/guess.h"
#include "asm/value/string.h"
#include "asm/value/symbol.h"
#include "syntax/bounds.h"

enum { WEIGHT_LIMIT = 1 << 16 };
static const Span sizes = {0, PAGE_SIZE};

void open_structure(Assembler *as) {
    Text list = as->scanner.statement.text, word = take_item(&as->language, &list);
    if (!is_name(word)) {
        error_at(as, place_of(as, word.start), "expected the name of the struct");
        word = text_of("??struct");
    }
    Structure *structure = as->structure = NEW(&as->arena, Structure);
    structure->word = word_of(as->words, word);
    structure->symbol = symbol_to_define(as, structure->word);
    structure->opened = kept_place(as, operation_place(as));
    structure->last = &structure->members;
    as->language.is_in_struct = true;
    if (list.length)
        error_at(as, place_of(as, list.start),
                 "'struct' takes only a name; use 'ds' for a gap before the first field");
}

// Defines "owner.field" for every field, and likewise for the fields of nested structs.
static void define_fields(Assembler *as, const Structure *structure, const Name *owner,
                          SymbolKind kind, int64_t base) {
    for (const Member *member = structure->members; member; member = member->next) {
        if (!member->label)
            continue;
        Name *name = member_name(as, owner, word_text(member->label));
        name->is_field = name->symbol.is_local = true;
        name->symbol.is_hidden = owner->symbol.is_hidden;
        define_number(as, name, kind, base + member->offset);
        if (member->nested)
            define_fields(as, member->nested, name, kind, base + member->offset);
    }
}

void close_structure(Assembler *as) {
    Structure *structure = as->structure;
    if (!structure) {
        error_at(as, operation_place(as), "'ends' without 'struct'");
        return;
    }
    define_number(as, structure->symbol, SYMBOL_CONSTANT, structure->size);
    define_fields(as, structure, structure->symbol, SYMBOL_CONSTANT, 0);
    Macro *macro = NEW(&as->arena, Macro);
    macro->structure = structure;
    macro->place = structure->opened;
    set_macro(as, structure->word, structure->symbol, macro);
    as->structure = NULL;
    as->language.is_in_struct = false;
}

static bool is_braced(Text text) {
    return text.length >= 2 && text.start[0] == '{' && text.start[text.length - 1] == '}';
}

static Text without_braces(Text text) {
    return is_braced(text) ? trim_blanks((Text){text.start + 1, text.length - 2}) : text;
}

// Lays the strings and values of `list` over the start of `bytes`. Returns how many there were.
static size_t overlay_bytes(Assembler *as, Text list, uint8_t *bytes, int64_t size) {
    const Statement *parsed = list.length ? parse_part(as, list, false) : NULL;
    if (!parsed)
        return 0;
    Buffer given = {0};
    FOR_EACH (const Operand, operand, parsed->operands) {
        const Term *string = lone_term(parsed, operand, TERM_STRING);
        int64_t value;
        if (string) {
            string_bytes(as, string, &given);
        } else {
            layout_value_in(as, operand_expr(parsed, operand), "a byte", (Span){-256, 255}, &value);
            buffer_char(&given, (char)value);
        }
    }
    if (given.length > (size_t)size)
        error_at(as, place_of(as, list.start),
                 "these are %zu bytes, and the field has room for %" PRId64, given.length, size);
    size_t count = MIN(given.length, (size_t)size);
    memcpy(bytes, buffer_text(&given).start, count);
    buffer_free(&given);
    return count;
}

// "text SIZE,{BYTES}": the last byte fills the rest.
static void read_text_member(Assembler *as, Text list, Member *member) {
    Text size = take_item(&as->language, &list);
    if (!layout_value_of_text(as, size, &member->size) || member->size < sizes.least ||
        member->size > sizes.most) {
        error_at(as, place_of(as, size.start), "expected a size from 0 to %d", PAGE_SIZE);
        member->size = 0;
    }
    uint8_t *bytes = NEW_ARRAY(&as->arena, uint8_t, (size_t)member->size);
    size_t count = overlay_bytes(as, without_braces(trim_blanks(list)), bytes, member->size);
    if (count)
        memset(bytes + count, bytes[count - 1], (size_t)member->size - count);
    member->bytes = bytes;
    member->is_text = true;
}

static void read_gap_member(Assembler *as, Member *member) {
    int64_t fill = 0;
    if (!operand_count(as) || !operand_at(as, 0).count) {
        error_at(as, operation_place(as), "expected a size");
        return;
    }
    layout_value_in(as, operand_at(as, 0), "a size", sizes, &member->size);
    if (as->scanner.statement.directive == DIRECTIVE_ALIGN && member->size)
        member->size = (member->size - member->offset % member->size) % member->size;
    if (operand_count(as) > 1 && operand_at(as, 1).count)
        layout_value_in(as, operand_at(as, 1), "a fill byte", (Span){-256, 255}, &fill);
    if (fill)
        member->bytes = memset(arena_allocate(&as->arena, (size_t)member->size), (uint8_t)fill,
                               (size_t)member->size);
}

// A default that is known now is fixed now, whatever becomes of the variables in it.
static Text fixed_default(Assembler *as, Text text, int64_t size) {
    const Statement *parsed = text.length ? parse_part(as, text, false) : NULL;
    Result result = parsed ? value_now(as, operand_expr(parsed, parsed->operands.items))
                           : (Result){.outcome = FAILED};
    if (result.outcome != EVALUATED)
        return result.outcome == WAITING ? text : text_of("");
    if (result.value >> (8 * size) > 0 || result.value >> (8 * size) < -1)
        error_at(as, place_of(as, text.start),
                 "this does not fit in the field; for a string, use 'text SIZE,{...}'");
    as->scratch.length = 0;
    // In hex, since the radix may change before an instance is made.
    buffer_hex_literal(&as->scratch, (uint64_t)result.value & (UINT64_MAX >> (64 - 8 * size)), 2);
    return buffer_text(&as->scratch);
}

static void read_value_member(Assembler *as, Member *member) {
    static const char *const names[] = {"db", "dw", "d24", "dword"};
    const Statement *statement = &as->scanner.statement;
    Text list = statement->text;
    member->size = statement->directive - DIRECTIVE_BYTES + 1;
    member->directive = names[member->size - 1];
    member->fallback =
        arena_text(&as->arena, fixed_default(as, take_item(&as->language, &list), member->size));
    if (list.length)
        error_at(as, place_of(as, list.start), "a field holds one value");
}

static bool read_member(Assembler *as, Member *member) {
    const Statement *statement = &as->scanner.statement;
    Word *operation = statement->operation;
    Directive directive = statement->directive;
    if (!operation)
        return true;
    const Macro *macro = directive ? NULL : macro_named(as, operation);
    if (macro && macro->structure && !statement->text.length) {
        member->nested = macro->structure;
        member->size = member->nested->size;
    } else if (directive == DIRECTIVE_BYTES &&
               text_is(text_from(word_text(operation), operation->text[0] == '.'), "text")) {
        read_text_member(as, statement->text, member);
    } else if (directives[directive].traits & IS_FIELD) {
        read_value_member(as, member);
    } else if (directive == DIRECTIVE_SPACE || directive == DIRECTIVE_FIELD ||
               directive == DIRECTIVE_ALIGN) {
        read_gap_member(as, member);
    } else {
        return error_at(
            as, operation_place(as),
            "a field is byte, word, d24, dword, text, ds, align, or the bare name of a struct");
    }
    return true;
}

void add_member(Assembler *as) {
    Structure *structure = as->structure;
    Member member = {.label = as->scanner.statement.label, .offset = structure->size};
    if ((!member.label && !as->scanner.statement.operation) || !read_member(as, &member))
        return;
    size_t weight = structure->weight + 1 + (member.nested ? member.nested->weight : 0);
    size_t depth = MAX(structure->depth, member.nested ? member.nested->depth + 1 : 0);
    if (structure->size + member.size > sizes.most || weight > WEIGHT_LIMIT ||
        depth > NESTING_LIMIT) {
        error_at(as, operation_place(as), "this struct is too large");
        return;
    }
    *structure->last = arena_copy(&as->arena, &member, sizeof member);
    structure->last = &(*structure->last)->next;
    structure->size += member.size;
    structure->weight = weight;
    structure->depth = depth;
}

static void write_run(Assembler *as, const Member *member, Text given, Buffer *source) {
    if (!member->bytes && !given.length) {
        buffer_printf(source, " ds 0%" PRIX64 "h,0\n", member->size);
        return;
    }
    uint8_t *bytes = allocate((size_t)member->size, 1);
    if (member->bytes)
        memcpy(bytes, member->bytes, (size_t)member->size);
    overlay_bytes(as, without_braces(given), bytes, member->size);
    for (int64_t i = 0; i < member->size; i++)
        buffer_printf(source, "%s%03Xh%s", i ? "," : " db ", bytes[i],
                      i + 1 == member->size ? "\n" : "");
    free(bytes);
}

static void write_members(Assembler *as, const Structure *structure, Text *list, Buffer *source);

static void write_whole(Assembler *as, const Structure *structure, Text list, Buffer *source) {
    write_members(as, structure, &list, source);
    if (trim_blanks(list).length)
        error_at(as, place_of(as, list.start), "there are more values than '%.200s' has fields",
                 structure->word->text);
}

// Only a `text` field among the runs of bytes takes a value; a gap is passed over.
static void write_members(Assembler *as, const Structure *structure, Text *list, Buffer *source) {
    for (const Member *member = structure->members; member; member = member->next) {
        Text rest = *list, given = take_item(&as->language, &rest);
        if (member->nested && !is_braced(given)) {
            write_members(as, member->nested, list, source);
            continue;
        }
        if (member->nested || member->directive || member->is_text)
            *list = rest;
        if (member->nested) {
            write_whole(as, member->nested, without_braces(given), source);
        } else if (member->directive) {
            Text value = given.length              ? given
                         : member->fallback.length ? member->fallback
                                                   : text_of("0");
            // The plus makes sure that it is read as one value, even if it is a string.
            buffer_printf(source, " %s %s%.*s\n", member->directive,
                          !is_digit(value.start[0]) ? "+" : "", (int)value.length, value.start);
        } else {
            write_run(as, member, member->is_text ? given : text_of(""), source);
        }
    }
}

// "label name = address" lays the fields over memory that is somewhere else.
static void place_instance(Assembler *as, const Structure *structure, Name *label) {
    int64_t address;
    layout_value_of_text(as, text_from(as->scanner.statement.text, 1), &address);
    symbol_set(label, address);
    define_fields(as, structure, label, SYMBOL_CONSTANT, address);
}

void emit_instance(Assembler *as, const Structure *structure, Name *label) {
    if (label && as->scanner.statement.text.length && as->scanner.statement.text.start[0] == '=') {
        place_instance(as, structure, label);
        return;
    }
    if (label)
        define_fields(as, structure, label, SYMBOL_LABEL, as->counter.address);
    Text list = as->scanner.statement.text, rest = list;
    Text first = take_item(&as->language, &rest);
    Buffer source = {0};
    write_whole(as, structure, rest.length ? list : without_braces(first), &source);
    push_generated(as, FRAME_GENERATED, buffer_text(&source));
    buffer_free(&source);
}
