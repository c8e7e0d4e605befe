#include "timing/modified.h"

#include "timing/timer.h"

// A pointer into the image is followed through the instructions around the one that loads it, and
// what they call. One that points at code is followed further.
enum { LOOK_BACK = 4, DATA_REACH = 12, CODE_REACH = 100, DATA_WORK = 60, CODE_WORK = 2000 };

static bool has_store(const Site *site) {
    for (const Step *step = steps_of(site_instruction(site), site->cpu) + 1; step->kind; step++)
        if (step->kind == STEP_STORE)
            return true;
    return false;
}

static void follow_pointer(Timer *timer, Site *loader, bool is_into_code) {
    CodeMap *map = timer->proof.map;
    clear_fence(map);
    Site *start = loader;
    for (size_t i = 0; i < LOOK_BACK; i++) {
        Site *earlier = site_before(map, start);
        if (!earlier || site_instruction(earlier)->flow != FLOW_ON)
            break;
        fence_site(map, start = earlier);
    }
    bool may_store = false;
    Site *site = loader;
    for (size_t i = 0; i < (is_into_code ? CODE_REACH : DATA_REACH) && has_code(site);
         i++, site = site_after(map, site)) {
        fence_site(map, site);
        may_store = may_store ||
                    (i && has_store(site) && (is_into_code || !is_branch(site_instruction(site))));
    }
    size_t work = is_into_code ? CODE_WORK : DATA_WORK;
    if (may_store)
        paths_release(&timer->paths,
                      prove(timer, start, (Attempt){{work / 4, work, false}, .is_fenced = true}));
}

static void check_operand(Timer *timer, Site *site) {
    CodeMap *map = timer->proof.map;
    const Instruction *instruction = site_instruction(site);
    if (instruction->slots[0].kind != SLOT_WORD || is_branch(instruction) ||
        !pieces_near(map, operand_address(site)).count)
        return;
    const Shape *operands = instruction->spellings[SYNTAX_ZILOG].operands;
    uint8_t marks = site->anchor ? map->marks[site->anchor - 1] : 0;
    if (has_store(site)) {
        Path *path = path_start(&timer->paths, site);
        execute(&timer->proof, &path->state, site, site->cpu, &timer->outcome);
        path_release(&timer->paths, path);
    } else if (operands[1].mode == MODE_VALUE) {
        // A label that points at an operand has no purpose but to change it, wherever that is done.
        if (marks & MARK_OPERAND && site->record->reference == REFERS_BY_NAME &&
            operands[0].reg != REG_BC && operands[0].reg != REG_SP)
            mark_written(map, site->anchor - 1);
        follow_pointer(timer, site, marks & MARK_CODE);
    }
}

// Other ways to come by an address: its high byte, or an instruction that is written as data.
static bool may_lead_to_pointer(CodeMap *map, Site *site) {
    const Instruction *instruction = site_instruction(site);
    Shape first = instruction->spellings[SYNTAX_ZILOG].operands[0];
    uint32_t page = site->cpu == CPU_EZ80_ADL ? site->location.address / PAGE_SIZE * PAGE_SIZE
                                              : data_page(site);
    if (instruction->slots[0].kind == SLOT_BYTE && first.mode == MODE_REGISTER &&
        (first.reg == REG_H || first.reg == REG_D || first.reg == REG_B || first.reg == REG_IXH ||
         first.reg == REG_IYH))
        return (site->operand || site->record->reference != REFERS_BY_NUMBER) &&
               pieces_near(map, page + (uint32_t)site->operand * MAP_PAGE).count;
    const Site *next = instruction->flow == FLOW_ON ? site_after(map, site) : NULL;
    return next && has_code(next) && !record_instruction(next->record);
}

void mark_modified_code(CodeMap *map) {
    Timer timer;
    timer_start(&timer, map, &map->program->cpu, 1, (Budget){0});
    for (size_t i = 0; i < map->site_count; i++) {
        Site *site = assembled_site(map, i);
        if (site)
            check_operand(&timer, site);
        if (site && may_lead_to_pointer(map, site))
            follow_pointer(&timer, site, false);
    }
    free(timer.proof.suspects.items);
    timer_free(&timer);
    memset(map->uses, 0, map->program->image.bytes.length * sizeof *map->uses);
}
