"""Bytes and file formats, against other assemblers, srecord, Fuse's tools and openMSX."""
import csv
import itertools
import pathlib
import re

from emulator import Z80
from support import ROOT, FolderTest

CBIOS = pathlib.Path("/usr/share/cbios/cbios_main_msx2+.rom")


def z80_lines():
    with open(ROOT / "tests/instructions.tsv") as facts:
        for row in csv.DictReader(facts, delimiter="\t"):
            if "z80" in row["cpus"].split(","):
                text = row["zilog"].replace("NN", "4660").replace("N", "86")
                yield "\t" + text.replace("+D", "-5").replace("E", "$+7") + "\n"


class Assemblers(FolderTest):
    def test_binutils(self):
        code = self.assemble("".join(z80_lines()))
        self.command("z80-unknown-coff-as", "-march=z80+full", "t.asm", "-o", "t.o")
        self.command("z80-unknown-coff-objcopy", "-O", "binary", "t.o", "peer.bin")
        self.assertEqual(code, self.read("peer.bin"))

    def test_pasmo(self):
        unknown_to_pasmo = re.compile(r"(rl|rr|sl|sr|res|set).*-5\),|in f|,0$")
        lines = [line for line in z80_lines() if not unknown_to_pasmo.search(line)]
        self.assertGreater(len(lines), 790)
        code = self.assemble("".join(lines))
        self.command("pasmo", "t.asm", "peer.bin")
        self.assertEqual(code, self.read("peer.bin"))

    def test_cbios_from_z80dasm(self):
        source = self.command("z80dasm", "-l", "-g", "0", CBIOS).stdout
        self.assertGreater(source.count("\n"), 25000)
        self.assertEqual(self.assemble(source), CBIOS.read_bytes())

    def test_cbios_through_r800_syntax(self):
        for flow in ([], ["--entry", "0", "--entry", "0x38"]):
            source = self.trias("--disassemble", "-m", "z80", "-s", "r800", *flow, CBIOS).stdout
            self.assertIn("ld     .a,[.hl]", source)
            self.assertEqual(self.assemble(source), CBIOS.read_bytes())


class Lengths(FolderTest):
    """Each sequence gets a slot of its own, whose zeros are its operands and then `nop`."""
    SLOT, ORIGIN = 8, 0x1000

    def sequences(self):
        for count in range(3):
            for prefixes in itertools.product(b"\xDD\xFD", repeat=count):
                for escape in (b"", b"\xED", b"\xCB\x00" if count else b"\xCB"):
                    yield [(bytes(prefixes) + escape + bytes([last])).ljust(self.SLOT, b"\0")
                           for last in range(256)]

    def length_on_z80ex(self, code):
        z80 = Z80(code, self.ORIGIN)
        for pair in ("bc", "de", "hl", "ix", "iy", "sp"):
            z80[pair] = 0x8000
        z80.reads = []
        z80.step()
        return max(at for at in z80.reads if self.ORIGIN <= at < 0x2000) + 1 - self.ORIGIN

    def steps(self, *options):
        """The addresses at which an instruction begins, an idle prefix being part of the next."""
        source = self.trias("--disassemble", "-fbin", "t.bin", *options).stdout
        image, starts, is_prefixed = self.read("t.bin"), [], False
        for text, address, code in re.findall(r"^ +(.*?) +; (\w{4})(.*)", source, re.M):
            if not is_prefixed:
                starts.append(int(address, 16))
            self.assertTrue(code or options, text)
            is_prefixed = bool(code) and text in ("db     0DDh", "db     0FDh")
        self.assertEqual(self.assemble(source), image)
        return starts

    def test_every_prefix_sequence(self):
        for slots in self.sequences():
            self.write("t.bin", b"".join(slots))
            expected = [self.length_on_z80ex(code) for code in slots]
            firsts = range(0, 256 * self.SLOT, self.SLOT)
            for options in ([], [f"--entry={first}" for first in firsts]):
                starts = self.steps(*options)
                lengths = [starts[starts.index(first) + 1] - first for first in firsts]
                self.assertEqual(lengths, expected, slots[0].hex())


class Formats(FolderTest):
    def read_back(self, source, start, *options):
        image = self.assemble(source, "--fill", "0", *options)
        for name, flag in [("t.hex", "-intel"), ("t.s19", "-motorola")]:
            self.trias("t.asm", "-o", name, *options)
            done = self.command("srec_cat", name, flag, "-offset", -start, "-o", "back", "-binary")
            self.assertEqual((self.read("back"), done.stderr), (image, ""))
            self.assertRegex(self.command("srec_info", name, flag).stdout,
                             f"Execution Start Address: 0*{start:X}\n")

    def test_records_with_a_gap(self):
        self.read_back(" org 100h\n rept 40,n\n db n\n endm\n org 1FFh\n dw 1,2\n end 100h\n", 256)

    def test_records_across_three_pages(self):
        self.read_back(" org 0FFF5h\n rept 33000,n\n dw n\n endm\n end 0FFF5h\n", 0xFFF5, "-mkc160")

    def test_hex_from_srecord(self):
        self.command("srec_cat", CBIOS, "-binary", "-offset", "0x1C000", "-o", "t.hex", "-intel")
        source = self.trias("--disassemble", "-m", "kc160", "t.hex").stdout
        self.assertEqual(self.assemble(source), CBIOS.read_bytes())

    def test_s_records_from_srecord(self):
        self.command("srec_cat", CBIOS, "-binary", "-offset", "0x1C000", "-o", "t", "-motorola")
        source = self.trias("--disassemble", "-m", "kc160", "t").stdout
        self.assertEqual(self.assemble(source), CBIOS.read_bytes())

    def test_the_start_address_as_srecord_writes_it_for_8_bits(self):
        self.assemble(" org 100h\n ret\n end 100h\n")
        self.trias("t.asm", "-o", "t.hex")
        self.command("srec_cat", "t.bin", "-binary", "-offset", "0x100", "-o", "peer.hex", "-intel",
                     "-address-length=2", "-execution-start-address=0x100")
        self.assertEqual(self.read("t.hex"), self.read("peer.hex"))

    def test_tape(self):
        self.write("game.asm", " org 8000h\n db 1\nstart: ret\n end start\n")
        self.trias("game.asm", "-f", "tap")
        blocks = self.command("tzxlist", "game.tap").stdout
        self.assertEqual(blocks.count("(PASS)"), 4)
        self.assertRegex(blocks, r'Bytes: "game      " CODE +32768, 2')
        self.assertEqual(self.command("listbasic", "game.tap").stdout.replace(" ", ""),
                         '10CLEARVAL"32767":LOAD""CODE:RANDOMIZEUSRVAL"32769"\n')

    def test_the_cartridge_boots(self):
        self.trias("-m", "msx", ROOT / "examples/cartridge.asm", "-o", "t.rom")
        self.write("look.tcl", """
            set renderer none
            set throttle off
            after time 10 {
                set file [open screen.txt w]
                puts $file [get_screen]
                close $file
                exit
            }""")
        self.command("openmsx", "-machine", "C-BIOS_MSX1", "-cart", "t.rom", "-script", "look.tcl",
                     env={**self.environment, "HOME": str(self.folder),
                          "SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"})
        self.assertIn(b"Hello from trias!", self.read("screen.txt"))
