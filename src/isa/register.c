#include "isa/register.h"

#include "isa/cpu.h"

enum {
    NOWHERE = 0,
    INTEL = BIT(SYNTAX_INTEL),
    NOT_INTEL = ALL_SYNTAXES & ~INTEL,
    EVERYWHERE = ALL_SYNTAXES
};

const RegisterInfo registers[REG_COUNT] = {
    [REG_A] = {"a", 1, 0, 0, EVERYWHERE},
    [REG_F] = {"f", 1, 0, 0, NOWHERE},
    [REG_B] = {"b", 1, 0, 0, EVERYWHERE},
    [REG_C] = {"c", 1, 0, 0, EVERYWHERE},
    [REG_D] = {"d", 1, 0, 0, EVERYWHERE},
    [REG_E] = {"e", 1, 0, 0, EVERYWHERE},
    [REG_H] = {"h", 1, 0, 0, EVERYWHERE},
    [REG_L] = {"l", 1, 0, 0, EVERYWHERE},
    [REG_IXH] = {"ixh", 1, 0, 0, NOWHERE},
    [REG_IXL] = {"ixl", 1, 0, 0, NOWHERE},
    [REG_IYH] = {"iyh", 1, 0, 0, NOWHERE},
    [REG_IYL] = {"iyl", 1, 0, 0, NOWHERE},
    [REG_AF] = {"af", 2, REG_A, REG_F, NOT_INTEL},
    [REG_BC] = {"bc", 2, REG_B, REG_C, NOT_INTEL},
    [REG_DE] = {"de", 2, REG_D, REG_E, NOT_INTEL},
    [REG_HL] = {"hl", 2, REG_H, REG_L, NOT_INTEL},
    [REG_IX] = {"ix", 2, REG_IXH, REG_IXL, NOT_INTEL},
    [REG_IY] = {"iy", 2, REG_IYH, REG_IYL, NOT_INTEL},
    [REG_SP] = {"sp", 2, 0, 0, EVERYWHERE},
    [REG_AF_ALTERNATE] = {"af'", 2, 0, 0, EVERYWHERE},
    [REG_I] = {"i", 1, 0, 0, NOT_INTEL},
    [REG_R] = {"r", 1, 0, 0, NOT_INTEL},
    [REG_M] = {"m", 0, 0, 0, INTEL},
    [REG_PSW] = {"psw", 2, 0, 0, INTEL},
    [REG_NZ] = {"nz", 0, 0, 0, NOWHERE},
    [REG_Z] = {"z", 0, 0, 0, NOWHERE},
    [REG_NC] = {"nc", 0, 0, 0, NOWHERE},
    [REG_PO] = {"po", 0, 0, 0, NOWHERE},
    [REG_PE] = {"pe", 0, 0, 0, NOWHERE},
    [REG_P] = {"p", 0, 0, 0, NOWHERE},
    [REG_XIX] = {"xix", 3, REG_IXH, REG_IXL, NOWHERE},
    [REG_YIY] = {"yiy", 3, REG_IYH, REG_IYL, NOWHERE},
    [REG_AHL] = {"ahl", 3, REG_A, REG_HL, NOWHERE},
    [REG_XP] = {"xp", 1, 0, 0, NOWHERE},
    [REG_YP] = {"yp", 1, 0, 0, NOWHERE},
    [REG_ZP] = {"zp", 1, 0, 0, NOWHERE},
    [REG_PP] = {"pp", 1, 0, 0, NOWHERE},
    [REG_DEHL] = {"dehl", 4, REG_DE, REG_HL, NOWHERE},
    [REG_X] = {"x", 0, 0, 0, NOWHERE},
    [REG_XY] = {"xy", 0, 0, 0, NOWHERE},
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
    for (Register reg = REG_A; reg < REG_COUNT; reg++)
        if (text_is(name, registers[reg].name))
            return reg;
    for (size_t i = 0; i < COUNT_OF(other_names); i++)
        if (text_is(name, other_names[i].name))
            return other_names[i].reg;
    return REG_NONE;
}
