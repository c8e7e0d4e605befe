#include "isa/register.h"

#include "isa/cpu.h"

enum {
    NOWHERE = 0,
    INTEL = BIT(SYNTAX_INTEL),
    NOT_INTEL = ALL_SYNTAXES & ~INTEL,
    EVERYWHERE = ALL_SYNTAXES
};

const RegisterInfo registers[REG_COUNT] = {
    [REG_A] = {"a", REGISTER_SINGLE, 1, 0, 0, EVERYWHERE},
    [REG_F] = {"f", REGISTER_SINGLE, 1, 0, 0, NOWHERE},
    [REG_B] = {"b", REGISTER_SINGLE, 1, 0, 0, EVERYWHERE},
    [REG_C] = {"c", REGISTER_SINGLE, 1, 0, 0, EVERYWHERE},
    [REG_D] = {"d", REGISTER_SINGLE, 1, 0, 0, EVERYWHERE},
    [REG_E] = {"e", REGISTER_SINGLE, 1, 0, 0, EVERYWHERE},
    [REG_H] = {"h", REGISTER_SINGLE, 1, 0, 0, EVERYWHERE},
    [REG_L] = {"l", REGISTER_SINGLE, 1, 0, 0, EVERYWHERE},
    [REG_IXH] = {"ixh", REGISTER_INDEX_HALF, 1, 0, 0, NOWHERE},
    [REG_IXL] = {"ixl", REGISTER_INDEX_HALF, 1, 0, 0, NOWHERE},
    [REG_IYH] = {"iyh", REGISTER_INDEX_HALF, 1, 0, 0, NOWHERE},
    [REG_IYL] = {"iyl", REGISTER_INDEX_HALF, 1, 0, 0, NOWHERE},
    [REG_AF] = {"af", REGISTER_WITH_FLAGS, 2, REG_A, REG_F, NOT_INTEL},
    [REG_BC] = {"bc", REGISTER_PAIR, 2, REG_B, REG_C, NOT_INTEL},
    [REG_DE] = {"de", REGISTER_PAIR, 2, REG_D, REG_E, NOT_INTEL},
    [REG_HL] = {"hl", REGISTER_PAIR, 2, REG_H, REG_L, NOT_INTEL},
    [REG_IX] = {"ix", REGISTER_INDEX, 2, REG_IXH, REG_IXL, NOT_INTEL},
    [REG_IY] = {"iy", REGISTER_INDEX, 2, REG_IYH, REG_IYL, NOT_INTEL},
    [REG_SP] = {"sp", REGISTER_STACK, 2, 0, 0, EVERYWHERE},
    [REG_AF_ALTERNATE] = {"af'", REGISTER_SPECIAL, 2, 0, 0, EVERYWHERE},
    [REG_I] = {"i", REGISTER_SPECIAL, 1, 0, 0, NOT_INTEL},
    [REG_R] = {"r", REGISTER_SPECIAL, 1, 0, 0, NOT_INTEL},
    [REG_M] = {"m", REGISTER_INTEL, 0, 0, 0, INTEL},
    [REG_PSW] = {"psw", REGISTER_INTEL, 2, 0, 0, INTEL},
    [REG_NZ] = {"nz", REGISTER_CONDITION, 0, 0, 0, NOWHERE},
    [REG_Z] = {"z", REGISTER_CONDITION, 0, 0, 0, NOWHERE},
    [REG_NC] = {"nc", REGISTER_CONDITION, 0, 0, 0, NOWHERE},
    [REG_PO] = {"po", REGISTER_CONDITION, 0, 0, 0, NOWHERE},
    [REG_PE] = {"pe", REGISTER_CONDITION, 0, 0, 0, NOWHERE},
    [REG_P] = {"p", REGISTER_CONDITION, 0, 0, 0, NOWHERE},
    [REG_XIX] = {"xix", REGISTER_KC160, 3, REG_IXH, REG_IXL, NOWHERE},
    [REG_YIY] = {"yiy", REGISTER_KC160, 3, REG_IYH, REG_IYL, NOWHERE},
    [REG_AHL] = {"ahl", REGISTER_KC160, 3, REG_A, REG_HL, NOWHERE},
    [REG_XP] = {"xp", REGISTER_KC160, 1, 0, 0, NOWHERE},
    [REG_YP] = {"yp", REGISTER_KC160, 1, 0, 0, NOWHERE},
    [REG_ZP] = {"zp", REGISTER_KC160, 1, 0, 0, NOWHERE},
    [REG_PP] = {"pp", REGISTER_KC160, 1, 0, 0, NOWHERE},
    [REG_DEHL] = {"dehl", REGISTER_KC160, 4, REG_DE, REG_HL, NOWHERE},
    [REG_X] = {"x", REGISTER_KC160, 0, 0, 0, NOWHERE},
    [REG_XY] = {"xy", REGISTER_KC160, 0, 0, 0, NOWHERE},
    [REG_MB] = {"mb", REGISTER_EZ80, 1, 0, 0, NOWHERE},
};

static const struct {
    char name[3];
    uint8_t reg;
} other_names[] = {
    {"hx", REG_IXH}, {"lx", REG_IXL}, {"hy", REG_IYH}, {"ly", REG_IYL},
    {"xh", REG_IXH}, {"xl", REG_IXL}, {"yh", REG_IYH}, {"yl", REG_IYL},
};

Register register_named(Text name) {
    if (!name.length || name.length >= sizeof registers[0].name)
        return REG_NONE;
    for (Register reg = 0; reg < REG_COUNT; reg++)
        if (text_is(name, registers[reg].name))
            return reg;
    for (size_t i = 0; i < COUNT_OF(other_names); i++)
        if (text_is(name, other_names[i].name))
            return other_names[i].reg;
    return REG_NONE;
}
