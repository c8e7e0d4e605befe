#include "asm/emit/jump.h"

#include "asm/emit/instruction.h"
#include "asm/emit/patch.h"
#include "asm/emit/relocation.h"
#include "asm/value/resolve.h"
#include "asm/value/scope.h"

enum { NEIGHBOURHOOD = 132 };

void jumps_start(Jumps *jumps, Encoder *encoder, LongJumps *long_jumps) {
    *jumps = (Jumps){.pass = encoder->pass,
                     .position = encoder->position,
                     .scopes = encoder->values->scopes,
                     .values = encoder->values,
                     .encoder = encoder,
                     .long_jumps = long_jumps};
}

void jumps_free(Jumps *jumps) {
    free(jumps->list.items);
}

static bool must_be_long(Jumps *jumps, Expr target) {
    Pass *pass = jumps->pass;
    size_t number = jumps->jump_count++;
    if (number == jumps->long_jumps->count)
        PUSH(*jumps->long_jumps, false);
    Result result = relative_now(jumps->values, target);
    int64_t distance;
    if (jumps->long_jumps->items[number] ||
        (result.outcome == EVALUATED &&
         !(moves_along(jumps->position->space, result) &&
           jump_distance(jumps->position->address, result.value, pass->language.cpu, &distance))))
        return true;
    PUSH(jumps->list,
         (Jump){defer(pass, target), number, jumps->position->address, jumps->position->space,
                jumps->position->stretch, .cpu = pass->language.cpu});
    return false;
}

void emit_shortest_jump(Jumps *jumps) {
    Pass *pass = jumps->pass;
    const Statement *statement = &pass->scanner.statement;
    Shape condition = {MODE_NONE, REG_NONE};
    if (operand_count(pass) == 2) {
        const Term *term = lone_term(statement, statement->operands.items, TERM_WORD);
        condition = (Shape){MODE_REGISTER, term ? as_register(term->word)->reg : REG_NONE};
    }
    const Instruction *absolute = find_jump("jp", condition, pass->language.cpu),
                      *relative = find_jump("jr", condition, pass->language.cpu);
    if (!absolute || LAST(statement->operands).wrap != WRAP_NONE) {
        error_at(
            pass, place_at(pass, operand_at(pass, 0).column),
            "'jq' takes an address without brackets, perhaps after nz, z, nc, c, po, pe, p or m");
        return;
    }
    Expr values[MAX_VALUES] = {operand_at(pass, operand_count(pass) - 1)};
    emit_code(jumps->encoder,
              code_on(relative && !must_be_long(jumps, values[0]) ? relative : absolute, 0,
                      pass->language.cpu),
              values, true);
}

static void measure(Jumps *jumps, Jump *jump) {
    Result target = final_relative(jumps->values, jump->target);
    if (target.outcome != EVALUATED)
        return;
    int64_t distance;
    bool reaches = jump_distance(jump->address, target.value, jump->cpu, &distance) &&
                   moves_along(jump->space, target);
    jump->is_forward = distance >= 0;
    jump->slack = !reaches ? -1 : jump->is_forward ? INT8_MAX - distance : distance - INT8_MIN;
    const Term *term = jump->target->terms;
    const Name *label = jump->target->count == 1 && term->kind == TERM_SYMBOL
                            ? symbol_target(jumps->scopes, term->name)
                            : NULL;
    jump->moves_with_code =
        label && label->symbol.kind == SYMBOL_LABEL && label->stretch == jump->stretch;
}

// Whether a byte more in `grown` puts `jump` a byte further from its target.
static bool lies_across(const Jumps *jumps, const Jump *jump, const Jump *grown) {
    if (!jump->moves_with_code || jump->stretch != grown->stretch)
        return false;
    int64_t target = symbol_target(jumps->scopes, jump->target->terms->name)->symbol.value;
    return jump->is_forward ? jump->address < grown->address && grown->address < target
                            : target <= grown->address && grown->address < jump->address;
}

static bool are_near(const Jump *a, const Jump *b) {
    return a->stretch == b->stretch && llabs(a->address - b->address) <= NEIGHBOURHOOD;
}

// One longer jump can push its neighbours out of reach, and they theirs. Following that here saves
// a pass for each link of the chain.
static void lengthen(Jumps *jumps, Jump *first) {
    Jump *begin = jumps->list.items, *end = begin + jumps->list.count;
    VECTOR(Jump *) grown = {0};
    PUSH(grown, first);
    jumps->long_jumps->items[first->number] = true;
    while (grown.count) {
        Jump *cause = grown.items[--grown.count], *jump = cause;
        while (jump > begin && are_near(jump - 1, cause))
            jump--;
        for (; jump < end && are_near(jump, cause); jump++) {
            bool *is_long = &jumps->long_jumps->items[jump->number];
            if (!*is_long && lies_across(jumps, jump, cause) && --jump->slack < 0) {
                *is_long = true;
                PUSH(grown, jump);
            }
        }
    }
    free(grown.items);
}

void check_jumps(Jumps *jumps) {
    FOR_EACH (Jump, jump, jumps->list)
        measure(jumps, jump);
    FOR_EACH (Jump, jump, jumps->list)
        if (jump->slack < 0 && !jumps->long_jumps->items[jump->number]) {
            unsettle(jumps->pass, deferred_place(jump->target), NULL);
            lengthen(jumps, jump);
        }
}
