#include "cli/usage.h"

// clang-format off
static const char help[] =
    "usage: trias [options] FILE...          assemble the files as one program\n"
    "       trias --translate SYNTAX FILE    rewrite a source in zilog, intel or r800\n"
    "       trias --disassemble FILE         an image, in any format, to source\n"
    "       trias --explain 'INSTRUCTION'    spellings, bytes, cycles and flags\n"
    "A FILE of - is standard input or output.\n"
    "\n"
    "target\n"
    "  -m, --cpu NAME          8080 8085 z80 msx r800 turbor kl5c8012 zbk kc160z80\n"
    "                          kc160 (default: follows the syntax)\n"
    "      --clock HZ          for us(), ms() and the listing, as in 4MHz\n"
    "source\n"
    "  -s, --syntax NAME       auto (default) zilog intel r800\n"
    "  -d, --dialect NAME      trias (default) pasmo sjasmplus sjasm m80 dri tasm\n"
    "                          z80asm tniasm glass\n"
    "  -D NAME[=EXPR]          define a symbol (as 1, without EXPR)\n"
    "  -I DIR                  look for included files here too\n"
    "      --input-charset CS  the source's encoding, as in shift_jis\n"
    "      --string-charset CS recode strings to this encoding\n"
    "      --underscore-locals make _x a local label, like pasmo --alocal\n"
    "output\n"
    "  -o, --output FILE       default: the first source's name, in this folder\n"
    "  -f, --format NAME       bin hex srec msx tap (default: by extension, else bin)\n"
    "      --fill BYTE         for gaps and padding (default: 0)\n"
    "  -n, --check             write no image\n"
    "  -l, --listing FILE      text, or by extension .json or .html\n"
    "      --listing-format F  text json html\n"
    "  -t, --timing LIST       the listing's cycle columns: CPU[@CLOCK],... or all\n"
    "      --symbols FILE      the symbols, as 'name: equ 1234h'\n"
    "  -M, --depfile FILE      a make rule that names every file read\n"
    "disassembly\n"
    "      --origin ADDR       where a binary starts (default: 0)\n"
    "      --entry ADDR        follow the code from here; may be repeated\n"
    "messages\n"
    "  -WNAME, -Wno-NAME       turn a warning on or off; -Wall turns on all\n"
    "  -Werror                 treat warnings as errors\n"
    "  -w                      show no warnings\n"
    "      --color WHEN        auto always never\n"
    "  -h, --help\n"
    "  -V, --version\n"
    "\n"
    "See trias(1) for the command and trias(5) for the language.\n";
// clang-format on

void write_help(Buffer *out) {
    buffer_string(out, help);
}

void write_version(Buffer *out) {
    buffer_string(out, "trias " TRIAS_VERSION "\n");
}
