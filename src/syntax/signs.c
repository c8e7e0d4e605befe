#include "syntax/signs.h"

#include "base/memory.h"

// clang-format off
const Signs unread_assemblers[] = {
    {"WLA-DX",
     ".memorymap .rombankmap .rombanksize .rombanks .ramsection .sdsctag .smstag .smsheader "
     ".emptyfill .orga .asciitable .endme .endro .endst .ende .dsb .dsw .unbackground",
     DOTTED_DATA ".section .ends .bank .slot .define .def .enum .struct .include .incbin .macro",
     {"* instanceof *", ".bank * slot *", " .bank * slot *"}},
    {"rasm",
     "buildsna buildcpr buildrom buildtape bankset snaset setcpc setcrtc lzclose lz48 lz49 lzexo "
     "lzx0 lzx7 lzapu inclz4 incl48 incl49 incexo inczx0 inczx7 incapu ticker",
     "mend rend wend repeat save run bank",
     {"*{hex}*", "*{sizeof}*", "*{bank}*", "*{eval}*", " macro * *{*}*"}},
    {"spasm",
     "#macro #endmacro #comment #endcomment #import .addinstr .option .seek",
     DOTTED_DATA ".echo .list .nolist .fill #define #include #if #ifdef #ifndef #undefine",
     {"*[ ,][+-]_", "*[ ,]++_", "*[ ,]--_"}},
    {"asMSX",
     ".bios .biosvars .megarom .msxdos .subpage .callbios .calldos .printtext .printhex .zilog",
     DOTTED_DATA ".page .rom .basic .start .search .select .include .incbin .ds .byte .word",
     {NULL}},
    {"RGBDS",
     "ldh rsreset rsset newcharmap setcharmap pushs pops nextu endu",
     "section def swap endc",
     {"section \",*", " section \",*", "*[[]hl[+i-]]*", "*[a-z0-9]::*"}},
    {"zmac",
     "sett tstate setocf jperror jrpromote",
     "",
     {"*[ ,(+-]t($)*", "*[ ,(+-]ocf($)*"}},
};
// clang-format on

const size_t unread_assembler_count = COUNT_OF(unread_assemblers);
