"""The words of the language, read from where trias keeps them, so that no test misses a new one."""
import re

from support import ROOT


def first_strings(row):
    """The words in the first string of each row of a table, wherever in src/ it lies."""
    sources = "".join(path.read_text() for path in sorted(ROOT.glob("src/**/*.c")))
    strings = re.findall(row + r'\s*=\s*\{((?:\s*"[^"]*")+)', sources)
    return " ".join(strings).replace('"', " ").split()


def mnemonics():
    rows = (ROOT / "tests/instructions.tsv").read_text().splitlines()[1:]
    words = {spelling.partition(" ")[0] for row in rows for spelling in row.split("\t")[1:4]}
    return sorted(filter(str.isalnum, words))


DIALECTS = "trias pasmo sjasmplus sjasm m80 dri tasm z80asm tniasm glass ez80asm z88dk sdas".split()
# Those in which a label needs no colon, = makes a variable and a module hides names.
LIKE_TRIAS = [dialect for dialect in DIALECTS if dialect not in ("z88dk", "sdas")]
# Those in which db takes text.
WITH_STRINGS = [dialect for dialect in DIALECTS if dialect != "sdas"]
DIRECTIVES = first_strings(r"\[DIRECTIVE_\w+\]")
MNEMONICS = mnemonics()
REGISTERS = first_strings(r"\[REG_\w+\]") + "hx lx hy ly xh xl yh yl".split()
OPERATORS = "and or xor not mod shl shr eq ne lt gt le ge high low abs nul defined".split()
