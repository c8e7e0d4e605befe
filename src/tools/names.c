#include "tools/names.h"

#include "base/search.h"

// Each line keeps its number, for the messages.
void convert_noice(FileSet *files, const char *path) {
    const File *file = files_read(files, path);
    Buffer source = {0};
    bool is_noice = false;
    for (Text rest = file ? buffer_text(&file->bytes) : text_of(""); rest.length;) {
        Text line = text_split(&rest, '\n');
        Text command = text_take_word(&line, BLANKS), name = text_take_word(&line, BLANKS),
             value = text_take_word(&line, BLANKS);
        if (text_is(command, "def") && value.length &&
            !text_is_among(name, "equ .equ = defl set")) {
            is_noice = true;
            buffer_printf(&source, "%.*s: = %.*s", SHOWN(name), SHOWN(value));
        }
        buffer_char(&source, '\n');
    }
    if (is_noice)
        files_add(files, path, buffer_text(&source));
    buffer_free(&source);
}

void names_add(AddressNames *names, const Program *program) {
    for (size_t i = 0; i < program->symbols.count; i++) {
        const Symbol *symbol = program->symbols.items[i];
        AddressName name = {arena_text(&names->arena, text_of(symbol->text)),
                            (uint32_t)symbol->value, (uint32_t)names->list.count,
                            symbol->kind == SYMBOL_LABEL, false};
        if (symbol->value >= 0 && symbol->value < ADDRESS_LIMIT)
            PUSH(names->list, name);
    }
}

// A label is surely an address, and a global name says more than a local one.
static int rank_of(const AddressName *name) {
    return 2 * !name->is_label + text_contains(name->text, '.');
}

static int compare_names(const void *left, const void *right) {
    const AddressName *a = left, *b = right;
    if (a->address != b->address)
        return ORDER(a->address, b->address);
    return rank_of(a) != rank_of(b) ? rank_of(a) - rank_of(b) : ORDER(a->order, b->order);
}

// Whether a disassembly could make up that label for another address.
static bool is_like_a_label(const char *text, uint32_t address, Cpu cpu) {
    size_t digits = cpu_address_digits(cpu);
    return to_upper(text[0]) == 'L' && text_count_digits(text_of(text), 1, 16) == digits &&
           !text[1 + digits] && strtoul(text + 1, NULL, 16) != address;
}

static bool is_taken(const HashTable *taken, Text text) {
    HashSearch search = hash_search(taken, hash_text(text));
    for (const AddressName *other; (other = hash_next(&search));)
        if (text_equal(other->text, text))
            return true;
    return false;
}

typedef struct {
    Arena *arena;
    HashTable taken;
    Cpu cpu;
    Syntax syntax;
} Speller;

// Empty if the source has errors.
static Buffer bytes_of(const Speller *speller, const Buffer *source) {
    static const char *const path = "names";
    FileSet files = {.is_sealed = true};
    files_add(&files, path, buffer_text(source));
    Settings settings = {.sources = {&path, 1},
                         .dialect = &dialects[0],
                         .cpu = speller->cpu,
                         .syntax = speller->syntax,
                         .is_trial = true};
    Assembler *as = assemble(&settings, &files);
    Buffer bytes = {0};
    if (!assembly_diagnostics(as)->error_count)
        buffer_append(&bytes, buffer_text(&assembled_program(as)->image.bytes));
    assembler_free(as);
    files_free(&files);
    return bytes;
}

// Whether each stands for its value, before its definition and after. Only the assembler knows
// which words are operators, or would make "call equ+1" a definition.
static bool can_assemble(const Speller *speller, const AddressName *names, size_t count) {
    Buffer named = {0}, plain = {0};
    for (size_t i = 0; i < count; i++) {
        const char *text = names[i].text.start;
        buffer_printf(&named, " call %s+1\n%s: equ 7\n call %s\n", text, text, text);
        buffer_string(&plain, " call 8\n call 7\n");
    }
    Buffer actual = bytes_of(speller, &named), expected = bytes_of(speller, &plain);
    bool is_good = text_equal(buffer_text(&actual), buffer_text(&expected));
    buffer_free(&named);
    buffer_free(&plain);
    buffer_free(&actual);
    buffer_free(&expected);
    return is_good;
}

// Writes _ for all but letters and digits, and after the name until it is nothing else's.
static void make_fit(Speller *speller, AddressName *name, bool must_change) {
    Buffer text = {0};
    for (size_t i = 0; i < name->text.length; i++) {
        char c = name->text.start[i];
        buffer_char(&text, (char)(is_letter(c) || (i && is_digit(c)) ? c : '_'));
    }
    Register pair;
    if (must_change || register_named(buffer_text(&text)) ||
        page_of_pair(buffer_text(&text), &pair) ||
        is_like_a_label(buffer_terminated(&text), name->address, speller->cpu))
        buffer_char(&text, '_');
    while (is_taken(&speller->taken, buffer_text(&text)))
        buffer_char(&text, '_');
    name->text = arena_text(speller->arena, buffer_text(&text));
    hash_insert(&speller->taken, name, hash_text(name->text));
    buffer_free(&text);
}

// Few are keywords, so many are tried at once.
static void change_keywords(Speller *speller, AddressName *names, size_t count) {
    enum { MOST_AT_ONCE = 4096 };
    if (!count || (count <= MOST_AT_ONCE && can_assemble(speller, names, count)))
        return;
    if (count == 1) {
        make_fit(speller, names, true);
        return;
    }
    change_keywords(speller, names, count / 2);
    change_keywords(speller, names + count / 2, count - count / 2);
}

void names_finish(AddressNames *names, Cpu cpu, Syntax syntax) {
    SORT(names->list, compare_names);
    size_t kept = 0;
    FOR_EACH (const AddressName, name, names->list)
        if (!kept || name->address != names->list.items[kept - 1].address)
            names->list.items[kept++] = *name;
    names->list.count = kept;
    Speller speller = {&names->arena, .cpu = cpu, .syntax = syntax};
    FOR_EACH (AddressName, name, names->list)
        make_fit(&speller, name, false);
    change_keywords(&speller, names->list.items, kept);
    hash_free(&speller.taken);
}

AddressName *name_at(const AddressNames *names, uint32_t address) {
    AddressName *list = names->list.items;
    size_t index;
    BISECT(index, names->list.count, list[index].address < address);
    return index < names->list.count && list[index].address == address ? &list[index] : NULL;
}

void names_free(AddressNames *names) {
    free(names->list.items);
    arena_free(&names->arena);
}
