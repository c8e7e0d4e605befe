#include "listing/sld.h"

#include "listing/comment_site.h"
#include "listing/debug_info.h"
#include "spectrum/spectrum.h"

enum { NO_PAGE = -1, NEXT_PAGE_SIZE = 0x2000 };

typedef struct {
    uint32_t page_size, page_count;
    uint8_t pages[ZX_END / NEXT_PAGE_SIZE]; // in each slot at the start
} Geometry;

// DeZog knows no others. With the first, it takes the numbers of banks as they come.
static const Geometry geometries[] = {
    [ZX_MODEL_NONE] = {ZX_END, 32, {0}},
    [ZX_MODEL_48K] = {RAM_BANK_SIZE, 4, {0, 1, 2, 3}},
    [ZX_MODEL_128K] = {RAM_BANK_SIZE, RAM_BANKS, {7, SCREEN_BANK, MIDDLE_BANK, 0}},
    [ZX_MODEL_NEXT] = {NEXT_PAGE_SIZE, 224, {14, 15, 10, 11, 4, 5, 0, 1}},
};

static const char *const usual_keywords[] = {"WPMEM", "LOGPOINT", "ASSERTION"};

typedef struct {
    Buffer *out;
    const Program *program;
    ZxModel model;
    VECTOR(const Symbol *) symbols; // in the order of the source
    VECTOR(Text) keywords;
    size_t next_symbol, next_highlight;
    Text owner;             // the last name that is not local, in full
    size_t module_length;   // of that name, with the dot
    const char *unfit_path; // one that would break its entry
} Writer;

static bool is_128k_bank(const Bank *bank) {
    return bank->size == RAM_BANK_SIZE && bank->number < RAM_BANKS &&
           bank_may_run_at(bank->number, bank->address);
}

// Without a device, the banks tell.
static ZxModel model_of(const Program *program) {
    if (program->debugger.zx_model || !program->banks.count || program->image.is_stream)
        return program->debugger.zx_model;
    bool is_128k = true, is_next = program->cpus_used & BIT(CPU_Z80N);
    FOR_EACH (const Bank, bank, program->banks)
        if (bank->number != NO_BANK) {
            is_128k &= is_128k_bank(bank);
            is_next &= bank->size == NEXT_PAGE_SIZE;
        }
    return is_128k ? ZX_MODEL_128K : is_next ? ZX_MODEL_NEXT : ZX_MODEL_NONE;
}

// Every address needs a page. On an unknown machine, what is in no bank gets the first free number.
static int32_t page_of(const Writer *writer, Location location) {
    uint16_t bank = visible_bank(writer->program, location);
    if (bank != NO_BANK)
        return bank;
    const Geometry *geometry = &geometries[writer->model];
    return writer->model ? geometry->pages[location.address / geometry->page_size]
                         : (int32_t)writer->program->banks.count;
}

// The line at which a debugger stops: the outermost call of a macro, but the body of a repeat. Only
// a repeat's body comes after the line that expands it.
static Line *shown_line(Line *line) {
    if (!line->expansion || !line->parent)
        return line;
    Line *outer = shown_line(line->parent);
    bool is_repeated =
        outer == line->parent && line->file == outer->file && line->number > outer->number;
    return is_repeated ? line : outer;
}

static void write_path(Writer *writer, const Line *line) {
    if (strpbrk(line->file->path, "|\n"))
        writer->unfit_path = line->file->path;
    buffer_string(writer->out, line->file->path);
}

// All but the data.
static void begin_entry(Writer *writer, Line *line, int32_t page, int64_t value, char type) {
    Line *shown = shown_line(line);
    bool is_elsewhere = line->file != shown->file;
    write_path(writer, shown);
    buffer_printf(writer->out, "|%u|", shown->number);
    if (is_elsewhere)
        write_path(writer, line);
    buffer_printf(writer->out, "|%u|%d|%lld|%c|",
                  is_elsewhere || line->number != shown->number ? line->number : 0, page,
                  (long long)value, type);
}

static void write_heading(Writer *writer, Line *line) {
    const Geometry *geometry = &geometries[writer->model];
    buffer_string(writer->out, "|SLD.data.version|1\n||K|KEYWORDS|");
    FOR_EACH (const Text, keyword, writer->keywords) {
        buffer_append(writer->out, *keyword);
        buffer_char(writer->out, keyword < &LAST(writer->keywords) ? ',' : '\n');
    }
    begin_entry(writer, line, NO_PAGE, -1, 'Z');
    buffer_printf(writer->out, "pages.size:%u,pages.count:%u,slots.count:%u,slots.adr:0",
                  geometry->page_size, geometry->page_count, ZX_END / geometry->page_size);
    for (uint32_t address = geometry->page_size; address < ZX_END; address += geometry->page_size)
        buffer_printf(writer->out, ",%u", address);
    buffer_char(writer->out, '\n');
}

// A module's name is what the full name has before the label that the line begins with.
static size_t module_length(Text name, const Line *line) {
    Text written = text_trim(line_text(line)), rest = name;
    if (text_starts_with(written, text_of("@")))
        written = text_from(written, 1);
    while (!text_starts_with(written, rest) &&
           text_contains((Text){rest.start, rest.length - 1}, '.'))
        text_split(&rest, '.');
    size_t length = name.length - rest.length;
    return length > 1 ? length : 0;
}

// For a local name, what comes before its last dot.
static Text main_part(const Symbol *symbol) {
    const char *dot = symbol->is_local ? strrchr(symbol->text, '.') : NULL;
    return dot && dot > symbol->text && dot[1] ? text_between(symbol->text, dot)
                                               : text_of(symbol->text);
}

// "module,main,local", which the debugger joins with dots. It looks up a name under the mouse
// within the last module and main label.
static void write_name(Writer *writer, const Symbol *symbol, const Line *line) {
    Text name = text_of(symbol->text), owner = writer->owner;
    bool is_owned = symbol->is_local && owner.length && name.length > owner.length + 1 &&
                    text_starts_with(name, owner) && name.start[owner.length] == '.';
    if (!is_owned) {
        writer->owner = owner = main_part(symbol);
        writer->module_length = module_length(owner, line);
    }
    buffer_append(writer->out, (Text){name.start, MAX(writer->module_length, 1) - 1});
    buffer_char(writer->out, ',');
    buffer_append(writer->out, text_from(owner, writer->module_length));
    buffer_char(writer->out, ',');
    buffer_append(writer->out, text_from(name, MIN(owner.length + 1, name.length)));
}

// A label beyond the address space, such as the top of a stack, is a mere number.
static void write_symbol(Writer *writer, const Symbol *symbol, Line *line) {
    bool is_label =
        symbol->kind == SYMBOL_LABEL && (uint64_t)symbol->value <= LAST_DEBUGGED_ADDRESS;
    begin_entry(writer, line, is_label ? page_of(writer, symbol_location(symbol)) : NO_PAGE,
                symbol->value, 'L');
    write_name(writer, symbol, line);
    buffer_string(writer->out, is_label ? "\n" : ",+equ\n");
}

static void write_symbols_up_to(Writer *writer, Line *line) {
    for (; writer->next_symbol < writer->symbols.count &&
           writer->symbols.items[writer->next_symbol]->order <= line->order;
         writer->next_symbol++)
        write_symbol(writer, writer->symbols.items[writer->next_symbol], line);
}

static void add_keyword(Writer *writer, Text added) {
    FOR_EACH (const Text, keyword, writer->keywords)
        if (text_equal(*keyword, added))
            return;
    PUSH(writer->keywords, added);
}

static bool has_keyword(const Writer *writer, Text comment) {
    for (; comment.length; comment = text_from(comment, 1))
        FOR_EACH (const Text, keyword, writer->keywords)
            if (text_starts_with(comment, *keyword))
                return true;
    return false;
}

static void write_comments(Writer *writer, const LineRecord *record, Line *line) {
    const Program *program = writer->program;
    while (writer->next_highlight < program->highlights.count &&
           program->highlights.items[writer->next_highlight].order == line->order) {
        const Highlight *highlight = &program->highlights.items[writer->next_highlight++];
        Location site;
        if (highlight->kind != HIGHLIGHT_COMMENT || !has_keyword(writer, highlight->text) ||
            !find_comment_site(program, record, &site) || site.address > LAST_DEBUGGED_ADDRESS)
            continue;
        begin_entry(writer, line, page_of(writer, site), site.address, 'K');
        buffer_append(writer->out, text_trim(highlight->text));
        buffer_char(writer->out, '\n');
    }
}

static void write_record(Writer *writer, const LineRecord *record) {
    Line line = record_line(record);
    write_symbols_up_to(writer, &line);
    write_comments(writer, record, &line);
    if (record_instruction(record) && record->size) {
        begin_entry(writer, &line, page_of(writer, record->location), record->location.address,
                    'T');
        buffer_char(writer->out, '\n');
    }
}

// Those of one line stay in the order of their names, so an owner comes before its members.
static int compare_order(const void *left, const void *right) {
    const Symbol *a = *(const Symbol *const *)left, *b = *(const Symbol *const *)right;
    return ORDER(a->order, b->order);
}

void write_sld(Buffer *out, const Program *program, Diagnostics *diagnostics) {
    Writer writer = {out, program, .model = model_of(program)};
    for (size_t i = 0; i < COUNT_OF(usual_keywords); i++)
        add_keyword(&writer, text_of(usual_keywords[i]));
    FOR_EACH (const Text, keyword, program->debugger.comment_keywords)
        add_keyword(&writer, *keyword);
    for (size_t i = 0; i < program->symbols.count; i++)
        if (program->symbols.items[i]->kind != SYMBOL_VARIABLE)
            PUSH(writer.symbols, program->symbols.items[i]);
    SORT(writer.symbols, compare_order);
    Line first = {.file = program->main_file, .number = 1};
    write_heading(&writer, &first);
    FOR_EACH (const LineRecord, record, program->records)
        write_record(&writer, record);
    if (writer.unfit_path)
        report_error(diagnostics, (Place){0},
                     "a .sld file cannot name '%s', since '|' and line ends separate its fields",
                     writer.unfit_path);
    free(writer.keywords.items);
    free(writer.symbols.items);
}
