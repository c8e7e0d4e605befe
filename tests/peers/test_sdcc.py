"""Objects for SDCC's linker: against those of sdasz80, against fixed addresses, and running."""
import re
import shutil

from emulator import Z80
from support import ROOT, FolderTest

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


class Objects(FolderTest):
    def link(self, objects, areas, externs, status=0):
        """The image and the symbols."""
        self.command("sdldz80", "-n", "-j", "-m", "-i", "out.ihx",
                     *(word for flag, given in (("-b", areas), ("-g", externs))
                       for name, address in given.items()
                       for word in (flag, f"{name}={address:#x}")), *objects, status=status)
        symbols = re.findall(r"^DEF (?![sl]_)(\S+) (\S+)", self.read("out.noi").decode(), re.M)
        return read_hex(self.read("out.ihx").decode()), dict(symbols)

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
