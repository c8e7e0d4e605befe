// Compiles a meaning into steps, by recursive descent. A definition is compiled where it is used.
#include "isa/generator/model.h"

enum { MOST_LOCALS = 8, MOST_ARGUMENTS = 4 };

// clang-format off
static const char *const cell_names[ALL_CELLS] = {
    [CELL_BCU] = "bcu", [CELL_DEU] = "deu", [CELL_HLU] = "hlu", [CELL_IXU] = "ixu",
    [CELL_IYU] = "iyu",
    [CELL_OTHER_BCU] = "bcu'", [CELL_OTHER_DEU] = "deu'", [CELL_OTHER_HLU] = "hlu'",
    [CELL_B] = "b", [CELL_C] = "c", [CELL_D] = "d", [CELL_E] = "e", [CELL_H] = "h", [CELL_L] = "l",
    [CELL_IXH] = "ixh", [CELL_IXL] = "ixl", [CELL_IYH] = "iyh", [CELL_IYL] = "iyl",
    [CELL_OTHER_B] = "b'", [CELL_OTHER_C] = "c'", [CELL_OTHER_D] = "d'", [CELL_OTHER_E] = "e'",
    [CELL_OTHER_H] = "h'", [CELL_OTHER_L] = "l'",
    [CELL_A] = "a", [CELL_OTHER_A] = "a'", [CELL_OTHER_F] = "f'", [CELL_SP] = "sp",
    [CELL_SIGN] = "sf", [CELL_ZERO] = "zf", [CELL_PARITY] = "pf", [CELL_CARRY] = "cf",
    [CELL_HALF_CARRY] = "hf", [CELL_SUBTRACT] = "nf", [CELL_BIT_3] = "xf", [CELL_BIT_5] = "yf",
    [CELL_LONG_SP] = "spl", [CELL_WZ] = "memptr", [CELL_I] = "i", [CELL_R] = "refresh",
    [CELL_R_TOP] = "refresh_top", [CELL_INTERRUPTS] = "iff", [CELL_MODE] = "im",
    [CELL_ADL] = "adl", [CELL_MB] = "mb", [CELL_I_HIGH] = "i_high", [CELL_XP] = "xp",
    [CELL_YP] = "yp", [CELL_ZP] = "zp",
};
// clang-format on

// Where one spelling begins another, the longer comes first.
static const struct {
    const char *spelling;
    uint8_t level, kind;
    bool is_swapped, is_negated;
} operators[] = {
    {"==", 1, STEP_EQUAL, false, false},      {"!=", 1, STEP_EQUAL, false, true},
    {"<<", 5, STEP_SHIFT_LEFT, false, false}, {">>", 5, STEP_SHIFT_RIGHT, false, false},
    {"<", 1, STEP_LESS, false, false},        {">", 1, STEP_LESS, true, false},
    {"|", 2, STEP_OR, false, false},          {"^", 3, STEP_XOR, false, false},
    {"&", 4, STEP_AND, false, false},         {"+", 6, STEP_ADD, false, false},
    {"-", 6, STEP_SUBTRACT, false, false},    {"*", 7, STEP_MULTIPLY, false, false},
    {"/", 7, STEP_DIVIDE, false, false},      {".", 9, STEP_BIT, false, false},
};
enum { UNARY_LEVEL = 8 };

// The text being compiled, which is a meaning or a definition, with its temporaries.
typedef struct {
    const Model *model;
    const Instruction *instruction;
    Chip chip;
    Steps *steps;
    Text rest;
    Text names[MOST_LOCALS];
    Ref values[MOST_LOCALS];
} Scope;

// A name with its arguments. Memory is "" with its address.
typedef struct {
    Text name;
    Ref arguments[MOST_ARGUMENTS + 1];
    size_t count;
} Term;

static Ref compile_statements(Scope *scope);
static Ref compile_assignment(Scope *scope);

static bool accept(Scope *scope, const char *spelling) {
    Text wanted = text_of(spelling), rest = text_trim(scope->rest);
    if (rest.length < wanted.length || !text_equal((Text){rest.start, wanted.length}, wanted))
        return false;
    scope->rest = text_from(rest, wanted.length);
    return true;
}

static Text take_name(Scope *scope) {
    Text rest = text_trim(scope->rest), name = {rest.start, 0};
    while (name.length < rest.length &&
           (digit_value(rest.start[name.length]) < 36 || is_one_of(rest.start[name.length], "_'?")))
        name.length++;
    scope->rest = text_from(rest, name.length);
    return name;
}

static Term take_term(Scope *scope) {
    Term term = {.name = take_name(scope)};
    const char *end = accept(scope, "[") ? "]" : accept(scope, "(") ? ")" : NULL;
    while (end && (!term.count || accept(scope, ",")) && term.count < MOST_ARGUMENTS)
        term.arguments[term.count++] = compile_assignment(scope);
    require(end ? accept(scope, end) : term.name.length > 0, "bad meaning", scope->rest);
    return term;
}

static Cell cell_named(Text name) {
    Cell cell = 0;
    while (cell < ALL_CELLS && !text_equal(name, text_of(cell_names[cell])))
        cell++;
    return cell;
}

// The place of the temporary, or else a free one.
static size_t local_named(const Scope *scope, Text name) {
    size_t i = 0;
    while (i < MOST_LOCALS && scope->names[i].length && !text_equal(scope->names[i], name))
        i++;
    require(i < MOST_LOCALS, "too many temporaries", name);
    return i;
}

static Ref set_local(Scope *scope, Text name, Ref value) {
    size_t i = local_named(scope, name);
    scope->names[i] = name;
    return scope->values[i] = value;
}

static const Definition *find_definition(const Scope *scope, Text name, bool is_setter) {
    const Definition *found = NULL;
    FOR_EACH (const Definition, definition, scope->model->definitions)
        if (definition->is_setter == is_setter && definition->chips & BIT(scope->chip) &&
            text_equal(definition->name, name))
            found = definition;
    return found;
}

static Ref apply_definition(const Scope *outer, const Definition *definition, Term term) {
    Scope scope = {outer->model, outer->instruction, outer->chip, outer->steps,
                   .rest = definition->body};
    size_t count = 0;
    for (Text rest = definition->parameters; rest.length && count < term.count; count++)
        set_local(&scope, text_trim(text_split(&rest, ',')), term.arguments[count]);
    require(count == term.count, "too many arguments", term.name);
    return compile_statements(&scope);
}

static Reach reach_of(const Scope *scope) {
    return scope->chip == CHIP_ADL    ? REACH_ALL
           : scope->chip == CHIP_EZ80 ? REACH_MB_PAGE
                                      : REACH_64K;
}

static bool lacks_cell(const Scope *scope, Cell cell) {
    return cell < CELL_B && reach_of(scope) == REACH_64K;
}

// A load or store if the term is memory, and else an input or output. `value` is 0 for the first.
static Ref add_access(Scope *scope, Term term, Ref value) {
    bool is_port = term.name.length;
    require(!is_port || text_is(term.name, "port"), "no such definition", term.name);
    Reach reach = is_port ? REACH_64K : reach_of(scope);
    Ref address = add_cut(scope->steps, term.arguments[0], reach == REACH_ALL ? 24 : 16);
    uint8_t kind = value ? is_port ? STEP_OUTPUT : STEP_STORE : is_port ? STEP_INPUT : STEP_LOAD;
    Ref byte = value ? add_cut(scope->steps, value, 8) : 0;
    return add_step(scope->steps, (Step){kind, address, byte, .number = (int32_t)reach},
                    value ? 0 : 8);
}

// 0 unless the instruction has that operand.
static Ref read_operand_value(Scope *scope, Text name) {
    static const struct {
        const char *name;
        uint8_t width;
    } slots[] = {[SLOT_NONE] = {"", 0},
                 [SLOT_BYTE] = {"N", 8},
                 [SLOT_WORD] = {"NN", 16},
                 [SLOT_TRIPLE] = {"NNN", 24},
                 [SLOT_SWAPPED] = {"MM", 16},
                 [SLOT_RELATIVE] = {"E", 24},
                 [SLOT_DISPLACEMENT] = {"D", ANY_WIDTH},
                 [SLOT_LITERAL] = {LITERAL_NAME, 8}};
    for (int32_t slot = 0; slot < MAX_VALUES; slot++) {
        SlotKind kind = scope->instruction->slots[slot].kind;
        bool may_be_long = kind == SLOT_WORD && reach_of(scope) != REACH_64K;
        if (text_equal(name, text_of(slots[kind].name)))
            return add_step(scope->steps, (Step){STEP_OPERAND, .number = slot},
                            may_be_long ? 24 : slots[kind].width);
    }
    return 0;
}

static Ref read_bare_name(Scope *scope, Text name) {
    static const struct {
        const char *name;
        uint8_t kind, width;
    } words[] = {{"pc", STEP_NEXT, 24},
                 {"here", STEP_HERE, 24},
                 {"halt", STEP_HALT, 0},
                 {"unknown", STEP_UNKNOWN, UNKNOWN_WIDTH}};
    if (is_digit(name.start[0]))
        return add_number(scope->steps, strtol(name.start, NULL, 10));
    for (size_t i = 0; i < COUNT_OF(words); i++)
        if (text_is(name, words[i].name))
            return add_step(scope->steps, (Step){words[i].kind, .number = words[i].width},
                            words[i].width);
    if (lacks_cell(scope, cell_named(name)))
        return add_number(scope->steps, 0);
    if (cell_named(name) != ALL_CELLS)
        return read_cell(scope->steps, cell_named(name));
    Ref value = is_upper(name.start[0]) ? read_operand_value(scope, name)
                                        : scope->values[local_named(scope, name)];
    require(value, "no such name", name);
    return value;
}

static Ref read_term(Scope *scope, Term term) {
    Steps *steps = scope->steps;
    const Definition *definition = find_definition(scope, term.name, false);
    Ref first = term.arguments[0];
    if (definition)
        return apply_definition(scope, definition, term);
    if (!term.count)
        return read_bare_name(scope, term.name);
    if (text_is(term.name, "even"))
        return add_operator(steps, STEP_EVEN, first, first);
    if (text_is(term.name, "only"))
        return add_step(steps, (Step){STEP_ONLY, first, term.arguments[1], .number = 0}, ANY_WIDTH);
    if (text_is(term.name, "join"))
        return add_operator(steps, STEP_JOIN, first, term.arguments[1]);
    if (text_is(term.name, "extend"))
        return add_operator(steps, STEP_EXTEND, first, term.arguments[1]);
    return add_access(scope, term, 0);
}

static Ref write_term(Scope *scope, Term term, Ref value) {
    Steps *steps = scope->steps;
    const Definition *setter = find_definition(scope, term.name, true);
    if (setter) {
        term.arguments[term.count++] = value;
        apply_definition(scope, setter, term);
    } else if (term.count) {
        add_access(scope, term, value);
    } else if (text_is(term.name, "pc")) {
        // Whatever its suffix, an instruction that repeats stays where it is.
        Reach reach = steps->steps[value].kind == STEP_HERE ? REACH_ALL : reach_of(scope);
        add_step(steps, (Step){STEP_JUMP, value, 0, .number = (int32_t)reach}, 0);
    } else if (cell_named(term.name) != ALL_CELLS) {
        if (!lacks_cell(scope, cell_named(term.name)))
            write_cell(steps, cell_named(term.name), value);
    } else {
        set_local(scope, term.name, value);
    }
    return value;
}

static Ref negate(Steps *steps, Ref value) {
    return add_operator(steps, STEP_EQUAL, value, add_number(steps, 0));
}

static Ref compile_expression(Scope *scope, uint32_t level);

static Ref compile_operand(Scope *scope) {
    Steps *steps = scope->steps;
    if (accept(scope, "!"))
        return negate(steps, compile_expression(scope, UNARY_LEVEL));
    int64_t from = accept(scope, "~") ? -1 : accept(scope, "-") ? 0 : 1;
    if (from != 1) {
        Ref value = compile_expression(scope, UNARY_LEVEL);
        return add_operator(steps, STEP_SUBTRACT, add_number(steps, from), value);
    }
    if (!accept(scope, "("))
        return read_term(scope, take_term(scope));
    Ref value = compile_assignment(scope);
    require(accept(scope, ")"), "no closing bracket", scope->rest);
    return value;
}

// Takes the operators that bind more tightly than `level`.
static Ref compile_expression(Scope *scope, uint32_t level) {
    Ref left = compile_operand(scope);
    for (;;) {
        Text before = scope->rest;
        size_t i = 0;
        while (i < COUNT_OF(operators) && !accept(scope, operators[i].spelling))
            i++;
        if (i == COUNT_OF(operators) || operators[i].level <= level) {
            scope->rest = before;
            return left;
        }
        Ref right = compile_expression(scope, operators[i].level);
        left = operators[i].is_swapped ? add_operator(scope->steps, operators[i].kind, right, left)
                                       : add_operator(scope->steps, operators[i].kind, left, right);
        left = operators[i].is_negated ? negate(scope->steps, left) : left;
    }
}

// Passes over a term and the "=" after it, if that is what comes next.
static bool skip_destination(Scope *scope) {
    Scope ahead = *scope;
    take_name(&ahead);
    for (size_t depth = accept(&ahead, "[") || accept(&ahead, "("); depth && ahead.rest.length;) {
        depth += is_one_of(ahead.rest.start[0], "[(");
        depth -= is_one_of(ahead.rest.start[0], "])");
        ahead.rest = text_from(ahead.rest, 1);
    }
    if (accept(&ahead, "==") || !accept(&ahead, "="))
        return false;
    scope->rest = ahead.rest;
    return true;
}

// The value comes first, and then the address that it goes to.
static Ref compile_assignment(Scope *scope) {
    Text destination = scope->rest;
    if (!skip_destination(scope))
        return compile_expression(scope, 0);
    Ref value = compile_assignment(scope);
    Text after = scope->rest;
    scope->rest = destination;
    Term term = take_term(scope);
    scope->rest = after;
    return write_term(scope, term, value);
}

static Ref compile_statements(Scope *scope) {
    Ref value = 0;
    while (text_trim(scope->rest).length) {
        bool is_condition = accept(scope, "if ");
        value = compile_assignment(scope);
        if (is_condition)
            add_step(scope->steps, (Step){STEP_IF, value, 0, .number = 0}, 0);
        require(accept(scope, is_condition ? "then" : ";") || !text_trim(scope->rest).length,
                "bad meaning", scope->rest);
    }
    return value;
}

Steps compile_meaning(const Model *model, Text meaning, const Instruction *instruction, Chip chip) {
    Steps steps = {.count = 1};
    compile_statements(&(Scope){model, instruction, chip, &steps, .rest = meaning});
    return pruned(&steps, ALL_CELLS);
}
