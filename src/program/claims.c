#include "program/claims.h"

#include "base/search.h"
#include "program/program.h"

bool claimed_cost(const Claims *claims, Cpu cpu, Span *cycles) {
    cpu = cpu_part(cpu);
    if (!claims || !claims->has_cost || !(claims->costed & (BIT(cpu) | BIT(every_cpu))))
        return false;
    *cycles = claims->costs[claims->costed & BIT(cpu) ? cpu : every_cpu];
    return true;
}

// The index of the first cost that is not below the address.
static size_t first_cost_at(const Program *program, uint32_t address) {
    size_t first;
    BISECT(first, program->address_costs.count,
           program->address_costs.items[first].location.address < address);
    return first;
}

// 0 if the cost does not apply.
static int precedence(const AddressCost *cost, Space space, Cpu cpu) {
    if ((cost->cpu != cpu && cost->cpu != every_cpu) ||
        !((cost->is_in_every_space && !is_floating(space)) ||
          is_same_space(cost->location.space, space)))
        return 0;
    return 1 + !cost->is_in_every_space + 2 * (cost->cpu == cpu);
}

bool address_cost(const Program *program, Location location, Cpu cpu, Span *cycles) {
    const AddressCost *costs = program->address_costs.items;
    int highest = 0;
    for (size_t i = first_cost_at(program, location.address);
         i < program->address_costs.count && costs[i].location.address == location.address; i++) {
        int rank = precedence(&costs[i], location.space, cpu_part(cpu));
        if (rank > highest) {
            highest = rank;
            *cycles = costs[i].cycles;
        }
    }
    return highest > 0;
}

static bool is_for_the_same(const AddressCost *a, const AddressCost *b) {
    return a->cpu == b->cpu && a->is_in_every_space == b->is_in_every_space &&
           (a->is_in_every_space || is_same_space(a->location.space, b->location.space));
}

bool add_address_cost(Program *program, AddressCost cost) {
    size_t count = program->address_costs.count, at = first_cost_at(program, cost.location.address);
    for (; at < count; at++) {
        const AddressCost *other = &program->address_costs.items[at];
        if (other->location.address != cost.location.address)
            break;
        if (is_for_the_same(other, &cost))
            return other->cycles.least == cost.cycles.least &&
                   other->cycles.most == cost.cycles.most;
    }
    PUSH(program->address_costs, cost);
    AddressCost *place = &program->address_costs.items[at];
    memmove(place + 1, place, (count - at) * sizeof cost);
    *place = cost;
    program->has_cpu_costs |= cost.cpu != every_cpu;
    return true;
}

void set_waits(Program *program, Cpu cpu, Waits waits) {
    WaitStates states = program->wait_states.count ? LAST(program->wait_states) : (WaitStates){0};
    states.first_record = program->records.count;
    states.on[cpu_part(cpu)] = waits;
    PUSH(program->wait_states, states);
}

Waits find_waits(const Program *program, size_t record, Cpu cpu) {
    size_t next;
    BISECT(next, program->wait_states.count,
           program->wait_states.items[next].first_record <= record);
    return next ? program->wait_states.items[next - 1].on[cpu_part(cpu)] : (Waits){0};
}
