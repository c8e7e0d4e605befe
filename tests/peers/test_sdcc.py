"""Objects for SDCC's linker: against those of sdasz80, against fixed addresses, and running."""
import json
import pathlib
import random
import re
import shutil

from emulator import Z80
from support import ROOT, FolderTest
from test_soundness import RETURN, BankedZ80
from tricks import BANK_SIZE, ORIGIN, TrickyProgram

LIBRARY = pathlib.Path("/usr/share/sdcc/lib/src")
# The first address of a module's areas and of its externs. Low bytes carry in the second.
PLACEMENTS = [(0x200, 0xC000), (0x41F3, 0x10FD)]

# Every kind of value that an object holds. CODE and DATA are empty, or give an address.
EVERY_FIELD = """
        section _CODE CODE
start:  ld hl,table+3
        ld a,high(table+0F0h)
        ld b,low(table-1)
        ld c,(far+300)>>8
        ld d,far&255
        ld e,(buffer+77)/256
        ld h,buffer % 256
        ld bc,high far
        ld a,(ix+low buffer)
        ld (iy+1),high buffer
        in a,(port+1)
        push far-2
        push high table
        jr near
        djnz start
        jr other
        jr fixed
        jp $+3
page    equ high(later+200)
later   equ table+100
at      = $
        rept 9
at      = at+37
        db high at,low at,page
        dw at,$
        endm
        dw far+done-start,buffer+(done-start)*2,start<done ? far : table
table:  dw start,-start+done+far,(far-1)&0FFFFh
        phase 9000h
moved:  jp moved
        call start
        jr moved
        dephase
done:   jq done
        jq far
        section _DATA DATA
        ds 3
buffer: ds 300
"""


def read_hex(text):
    image = {}
    for record in map(bytes.fromhex, text.replace(":", "").split()):
        if record[3] == 0:
            image.update(enumerate(record[4:-1], record[1] << 8 | record[2]))
    return image


class UnbankedProgram(TrickyProgram):
    def kinds(self):
        return [kind for kind in super().kinds() if kind != self.far_call]


class Objects(FolderTest):
    def link(self, objects, areas, externs, status=0):
        """The image and the symbols."""
        for name in ("out.ihx", "out.noi"):
            self.write(name, "")
        self.command("sdldz80", "-n", "-j", "-m", "-i", "out.ihx",
                     *(word for flag, given in (("-b", areas), ("-g", externs))
                       for name, address in given.items()
                       for word in (flag, f"{name}={address:#x}")), *objects, status=status)
        symbols = re.findall(r"^DEF (?![sl]_)(\S+) (\S+)", self.read("out.noi").decode(), re.M)
        return read_hex(self.read("out.ihx").decode()), dict(symbols)

    def compare_with_sdas(self, source):
        self.command("sdasz80", "-g", "-o", "theirs.rel", source)
        self.trias("-d", "sdas", "-f", "rel", "-o", "ours.rel", source)
        text = self.read("theirs.rel").decode()
        areas = re.findall(r"^A (\S+) size \S+ flags [04] ", text, re.M)
        externs = re.findall(r"^S (?![sl]__)(\S+) Ref", text, re.M)
        for first_area, first_extern in PLACEMENTS:
            places = ({name: first_area + 0x1001 * i for i, name in enumerate(areas)},
                      {name: first_extern + 0x53 * i for i, name in enumerate(externs)})
            # A relative jump to an extern is out of reach here, but gets the same byte.
            self.assertEqual(self.link(["ours.rel"], *places, status=None),
                             self.link(["theirs.rel"], *places, status=None))

    def test_the_library_in_assembly(self):
        sources = sorted(LIBRARY.glob("z80/*.s"))
        self.assertGreater(len(sources), 20)
        for source in sources:
            with self.subTest(source.name):
                self.compare_with_sdas(source)

    def test_the_library_in_c(self):
        members = self.command("sdar", "t", LIBRARY.parent / "z80/z80.lib").stdout.split()
        sources = [path for path in sorted(LIBRARY.glob("*.c")) if path.stem + ".rel" in members
                   and not (LIBRARY / f"z80/{path.stem}.s").exists()]
        self.assertGreater(len(sources), 100)
        for source in sources:
            with self.subTest(source.name):
                self.command("sdcc", "-mz80", "--std-c2x", "--max-allocs-per-node", 10, "-S",
                             "-o", "t.s", source)
                self.compare_with_sdas("t.s")

    def test_a_linked_object_is_what_fixed_addresses_give(self):
        for code, data in [(0x200, 0x8000), (0x41F3, 0xC0FE)]:
            externs = {"far": data + 0x1000, "near": code - 20, "port": 0x98}
            shared = (f"fixed equ {code - 9}\n section _HOME HOME\nother: jr start\n" + EVERY_FIELD)
            self.write("t.asm", " extern far,near,port\n" + re.sub(" (CODE|DATA|HOME)", "", shared))
            self.trias("-m", "z80n", "-f", "rel", "t.asm")
            areas = {"_CODE": code, "_DATA": data, "_HOME": code - 2}
            self.write("whole.asm", re.sub(" (CODE|DATA|HOME)",
                                           lambda word: f",{areas['_' + word[1]]}", shared))
            self.trias("-m", "z80n", "-f", "hex", "whole.asm",
                       *(f"-D{name}={value}" for name, value in externs.items()))
            self.assertEqual(self.link(["t.rel"], areas, externs)[0],
                             read_hex(self.read("whole.hex").decode()))

    def test_the_linker_reports_what_does_not_fit(self):
        for line in (" in a,(x)", " jr x"):
            self.write("t.asm", f" extern x\n{line}\n")
            self.trias("-f", "rel", "t.asm")
            self.link(["t.rel"], {"_CODE": 0}, {"x": 0x70})
            self.link(["t.rel"], {"_CODE": 0}, {"x": 0x100}, status=2)

    def test_fixed_code_stays_where_it_is_in_every_module(self):
        for name, address in (("a", 8), ("b", 0x38)):
            self.write(f"{name}.asm", f" extern a_,b_\n org {address}\n{name}_:: dw a_,b_\n")
            self.trias("-f", "rel", f"{name}.asm")
        self.assertEqual(self.link(["a.rel", "b.rel"], {}, {})[0],
                         {at + i: byte for at in (8, 0x38)
                          for i, byte in enumerate([8, 0, 0x38, 0])})

    def test_no_run_contradicts_a_figure_of_an_object(self):
        rng, checked = random.Random(1), 0
        for _ in range(60):
            program = UnbankedProgram(rng, 1)
            lines = [f" public {','.join(program.entries)}", *program.banks[0], ""]
            self.write("t.asm", "\n".join(lines))
            done = self.trias("t.asm", "-f", "rel", "-l", "t.json", status=None)
            if done.returncode:
                self.assertIn("linker", done.stderr)
                continue
            image, symbols = self.link(["t.rel"], {"_CODE": ORIGIN + rng.randrange(256)}, {})
            z80 = BankedZ80(bytes(image.get(ORIGIN + i, 0) for i in range(BANK_SIZE)), rng)
            for routine in json.loads(self.read("t.json"))["routines"] * 3:
                cycles = routine["cycles"]["z80"]
                if cycles and routine["name"] in program.entries:
                    end, time = z80.trace(int(symbols[routine["name"]], 16))[-1]
                    self.assertLessEqual(time, cycles["max"], lines)
                    self.assertTrue(end != RETURN or time >= cycles["min"], lines)
                    checked += 1
        self.assertGreater(checked, 50)

    def test_the_example_sends_at_9600_baud(self):
        shutil.copytree(ROOT / "examples/sdcc", self.folder, dirs_exist_ok=True)
        self.command("make")
        image = read_hex(self.read("main.ihx").decode())
        self.assertLess(max(image), 0x8000, "nothing is loaded into RAM")
        z80 = Z80(bytes(image.get(i, 0xFF) for i in range(0x10000)), 0)
        z80.run_to(8)  # SDCC's exit
        frames = [z80.outputs[i:i + 10] for i in range(0, len(z80.outputs), 10)]
        self.assertEqual([sum((bit[2] & 1) << i for i, bit in enumerate(frame))
                          for frame in frames], [0x200 | byte << 1 for byte in b"Hello from CM"])
        self.assertEqual({b[0] - a[0] for frame in frames for a, b in zip(frame, frame[1:])},
                         {round(4000000 / 9600)})
