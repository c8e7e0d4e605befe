#include "syntax/signs.h"

#include <stddef.h>

#define DOTTED_DATA ".org .db .dw "
#define CP_M_COMMON "title page aseg cseg dseg public irp irpc exitm "

// clang-format off
const Signs assembler_signs[SIGNS_COUNT] = {
    {"pasmo", "pasmo",
     ".shift",
     "public .error .warning",
     {"* if defined [!(]*", "* if ! defined [!(]*", "* if not defined [!(]*"}},

    {"sjasmplus", "sjasmplus",
     "device savesna savebin savetap savetrd savehob savenex savedev save3dos savecpcsna savecdt "
     "saveamsdos emptytap emptytrd tapout labelslist cspectmap sldopt mmu lua endlua includelua "
     "defarray edup outend inchob inctrd shellexec",
     "output opt dup disp ent display slot page",
     {"*[a-z],, [a-z]*", "*[a-z],,[a-z]*"}},

    {"Sjasm", "sjasm",
     "endmap mapalign xdefine xmacro defpage",
     "output map # size page",
     {NULL}},

    {"MACRO-80", "m80",
     ".z80 .8080 .radix .comment .printx .request .xlist .lall .sall .xall .sfcond .lfcond "
     ".tfcond subttl extrn",
     CP_M_COMMON ".phase .dephase .list name if1 if2 ifb ifnb ifidn ifdif cond endc",
     {"*[a-z0-9]##", "*[a-z0-9]::*", "&[a-z]*:*", "*[a-z0-9]&[g-z]*:*"}},

    {"Digital Research's ASM or MAC", "dri",
     "maclib",
     CP_M_COMMON,
     {"*[a-z0-9]! [a-z][a-z]*", "* [a-z]* ! [a-z][a-z]*", "*[01]$[01]*b"}},

    {"TASM", "tasm",
     "#defcont .nocodes .codes .lsfirst .msfirst .avsym .nopage .locallabelchar",
     DOTTED_DATA ".equ .end .byte .word .text .block .fill .ds .set .module .echo .list .nolist "
     "#define #include #if #ifdef #ifndef #end",
     {NULL}},

    {"Bas Wijnen's z80asm", "z80asm",
     "",
     "",
     {"* seek *", "*&[od][0-9]*"}},

    {"tniASM", "tniasm",
     "fname %outfile %symfile",
     "forg ifexist",
     {"* | ld *", "* | inc *", "* | dec *", "{*"}},

    {"Glass", "glass",
     "",
     "ends",
     {" section [a-z]*", "* ds virtual *", "*: macro [?]*", "* include \" once"}},

    {"WLA-DX", NULL,
     ".memorymap .rombankmap .rombanksize .rombanks .ramsection .sdsctag .smstag .smsheader "
     ".emptyfill .orga .asciitable .endme .endro .endst .ende .dsb .dsw .unbackground",
     DOTTED_DATA ".section .ends .bank .slot .define .def .enum .struct .include .incbin .macro",
     {"* instanceof *", ".bank * slot *", " .bank * slot *"}},

    {"rasm", NULL,
     "buildsna buildcpr buildrom buildtape bankset snaset setcpc setcrtc lzclose lz48 lz49 lzexo "
     "lzx0 lzx7 lzapu inclz4 incl48 incl49 incexo inczx0 inczx7 incapu ticker",
     "mend rend wend repeat save run bank",
     {"*{hex}*", "*{sizeof}*", "*{bank}*", "*{eval}*", " macro * *{*}*"}},

    {"spasm", NULL,
     "#macro #endmacro #comment #endcomment #import .addinstr .option .seek",
     DOTTED_DATA ".echo .list .nolist .fill #define #include #if #ifdef #ifndef #undefine",
     {"*[ ,][+-]_", "*[ ,]++_", "*[ ,]--_"}},

    {"asMSX", NULL,
     ".bios .biosvars .megarom .msxdos .subpage .callbios .calldos .printtext .printhex .zilog",
     DOTTED_DATA ".page .rom .basic .start .search .select .include .incbin .ds .byte .word",
     {NULL}},

    {"RGBDS", NULL,
     "ldh rsreset rsset newcharmap setcharmap pushs pops nextu endu",
     "section def swap endc",
     {"section \",*", " section \",*", "*[[]hl[+i-]]*", "*[a-z0-9]::*"}},

    {"zmac", NULL,
     "sett tstate setocf jperror jrpromote",
     "",
     {"*[ ,(+-]t($)*", "*[ ,(+-]ocf($)*"}},

    {"z88dk's z80asm", NULL,
     "defvars defgroup xdef xlib c_line call_oz",
     "section public extern module defc binary",
     {"defc * = *", " defc * = *", " defc *=*", " section [a-z]*", "section [a-z]*"}},

    {"SDCC's sdas", NULL,
     ".area .globl .optsdcc .blkb .blkw",
     DOTTED_DATA ".module .ds .ascii .asciz .include",
     {"*[ ,][0-9]*[0-9 ](i[xy])*", "*[ ,][0-9](i[xy])*", "[0-9]*$:*", "*[ ,]#0x*", "*[a-z0-9]::*", "*.include /*/"}},

    {"ez80asm", NULL,
     ".assume assume dw24 .dw24 blkp .blkp fillbyte .fillbyte rst.lil rst.lis call.lil call.is "
     "ld.lil jp.lil ret.lis ret.l",
     DOTTED_DATA ".align .include lea pea .dl dl",
     {NULL}},
};
// clang-format on
