"""The Z180, the Z80N and the eZ80 with its modes and suffixes, against binutils."""
import csv
import itertools
import json
import re

from support import ROOT, FolderTest

SUFFIXES = ("", ".s", ".l", ".is", ".il", ".sis", ".lis", ".sil", ".lil")


def instructions(cpu):
    with open(ROOT / "tests/instructions.tsv") as facts:
        for row in csv.DictReader(facts, delimiter="\t"):
            if cpu in row["cpus"].split(","):
                yield row["zilog"]


def instance(pattern, suffix, cpu):
    is_long = suffix.endswith("il") or cpu == "ez80adl" and not suffix.endswith("is")
    word, _, rest = pattern.partition(" ")
    rest = rest.replace("NN", "123456h" if is_long else "1234h").replace("N,N", "7,N")
    rest = rest.replace("N", "86").replace("+D", "-5").replace("E", "1b+7")
    # After a suffix, the $ of binutils is a byte further on, so a label takes its place.
    return f"1:\t{word}{suffix} {rest}\n"


class Binutils(FolderTest):
    def check(self, cpu, architecture, count, suffixes=("",), unknown_to_binutils="in0 f,"):
        patterns = list(instructions(cpu))
        self.assertEqual(len(patterns), count)
        lines = [instance(pattern, suffix, cpu) for pattern in patterns for suffix in suffixes
                 if not re.search(unknown_to_binutils, pattern)]
        code = self.assemble("".join(lines), "-m", cpu)
        self.command("z80-unknown-coff-as", f"-march={architecture}", "t.asm", "-o", "t.o")
        self.command("z80-unknown-coff-objcopy", "-O", "binary", "t.o", "peer.bin")
        self.assertEqual(code, self.read("peer.bin"))
        for syntax in ("zilog", "intel", "r800"):
            source = self.trias("--disassemble", "-fbin", "-m", cpu, "-s", syntax,
                                "peer.bin").stdout
            self.assertNotIn(" db ", source)
            self.assertEqual(self.assemble(source), code)

    def test_z180(self):
        self.check("z180", "z180+infc", 731)

    def test_z80n(self):
        self.check("z80n", "z80n", 1165)

    def test_ez80(self):
        self.check("ez80", "ez80+infc", 883, SUFFIXES, r"in0 f,|mb|i,hl|hl,i$")

    def test_ez80_in_adl_mode(self):
        self.check("ez80adl", "ez80+adl+infc", 883, SUFFIXES)


class Cycles(FolderTest):
    # With .sis, .lis, .sil and .lil in Z80 mode and, where it differs, in ADL mode.
    FIGURES = {
        "ld a,b": ["2 2 2 2"], "ld hl,5": ["4 4 5 5"], "ld hl,(5)": ["6 7 7 8"],
        "push bc": ["4 5 4 5"], "ex (sp),ix": ["7 9 7 9"], "jp z,5": ["5/4 5/4 6/5 6/5"],
        "ldir": ["3/6 3/6 3/6 3/6"], "call 5": ["7 7 8 8", "8 8 9 9"],
        "call z,5": ["7/4 7/4 8/5 8/5", "8/4 8/4 9/5 9/5"], "rst 8": ["7 7 7 7", "8 8 8 8"],
        "ret": ["8 8 8 8"], "ret z": ["9/3 9/3 9/3 9/3"], "reti": ["9 9 9 9"],
    }

    def test_suffixes(self):
        for (line, figures), mode in itertools.product(self.FIGURES.items(), (0, -1)):
            word, _, rest = line.partition(" ")
            self.write("t.asm", "".join(f"\t{word}{suffix} {rest}\n" for suffix in SUFFIXES[-4:]))
            listing = self.trias("t.asm", "-m", ("ez80", "ez80adl")[mode], "-n", "-l", "-",
                                 "--listing-format", "json").stdout
            listed = ["/".join(map(str, row["cycles"]["ez80"]))
                      for row in json.loads(listing)["lines"]]
            self.assertEqual(" ".join(listed), figures[mode], line)
