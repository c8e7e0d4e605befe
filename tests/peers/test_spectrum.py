"""The Spectrum's snapshots and tapes: Fuse's tools read them, and Fuse runs them."""
import hashlib
import re

from support import ROOT, FolderTest

ROM = "/usr/share/spectrum-roms/opense.rom"
# Fuse takes a 128K .sna for a Pentagon's.
ROMS = [f"--rom-{name}={ROM}" for name in ("48", "128-0", "128-1", "pentagon-0", "pentagon-1",
                                           "pentagon-2")]
EXAMPLE = ROOT / "examples/spectrum128.asm"
LAST_K, FLAGS, FRAMES, S_POSN_LINE = 0x5C08, 0x5C3B, 0x5C78, 0x5C89
NEW_KEY = 0x20

# Takes a byte from each page, and one from the page that it starts with.
DEVICE = """ device zxspectrum128
 org 4000h
 db 55h
 org 5E00h
main: ld a,(0C000h)
 ld (seen),a
""" + "".join(f" ld a,{16 + page}\n ld bc,7FFDh\n out (c),a\n ld a,(0C000h)\n"
              f" ld (seen+{i + 1}),a\n" for i, page in enumerate((0, 1, 3, 4, 6, 7))) + """
idle: jr idle
seen: ds 7
""" + "".join(f" page {page}\n org 0C000h\n db {100 + page}\n" for page in (0, 1, 3, 6, 7, 4))


def typing(keys):
    """For Fuse's debugger, since Fuse itself starts a tape only with Sinclair's ROMs."""
    for i, key in enumerate(keys):
        yield from (f"tbreak 0x38 if spectrum:frames>{150 + 10 * i}", f"commands {i + 2}",
                    f"set {LAST_K} {ord(key)}", f"set {FLAGS} [{FLAGS}]|{NEW_KEY}", "continue",
                    "end")


class Spectrum(FolderTest):
    def build(self, *words):
        """Returns the symbols."""
        done = self.trias(*words, "--symbols", "-")
        self.assertEqual(done.stderr, "")
        return {name: int(value, 16)
                for name, value in re.findall(r"^(\w+):?\s+equ\s+(\w+)h", done.stdout, re.M)}

    def fuse(self, name, machine, stop, *shown):
        """Runs the file up to the breakpoint `stop`, and returns the values of `shown` there."""
        script = [f"break {stop}", "commands 1", *(f"print {it}" for it in shown), "exit 0", "end"]
        if name.endswith(".tap"):
            script += typing('LOAD ""\r')
        self.environment.update(SDL_VIDEODRIVER="dummy", HOME=str(self.folder))
        done = self.command("timeout", "-s", "KILL", "60", "fuse", "--no-sound", "--speed=10000",
                            f"--machine={machine}", *ROMS,
                            "--debugger-command", "\n".join(script), name)
        return [int(value, 16) for value in re.findall(r"^0x(\w+)$", done.stdout, re.M)]

    def dump(self, name):
        text = self.command("snapdump", name).stdout
        return dict(re.findall(r"^([^:\n]+):\s+(.*)$", text, re.M))

    def test_snapdump_reads_registers_and_banks(self):
        # Runs and lone EDs, which a .z80 treats apart.
        data = bytes([0xED, 0, 0, 0, 0, 0, 0, 0xED, 0xED, 1] + [0xED] * 256 + [7] * 600)
        data = data.ljust(0x3FFF, b"\1") + b"\xED"
        self.write("data", data)
        for source, machine, bank in ((" org 0C000h", "48K", 0),
                                      (" bank 3,0C000h,4000h", "128K", 3)):
            self.write("t.asm", source + '\n incbin "data"\n end 0C001h\n')
            dumps = []
            for form in ("sna", "z80"):
                with self.subTest(machine=machine, form=form):
                    self.trias("t.asm", "-f", form)
                    dump = self.dump(f"t.{form}")
                    self.assertIn(machine, dump["machine"])
                    self.assertEqual([dump[name] for name in ("PC", "IY", "I", "IM", "IFF1")],
                                     ["0xC001", "0x5C3A", "0x3F", "1", "1"])
                    self.assertIn(hashlib.sha1(data).hexdigest(), dump[f"ram_page_{bank} size"])
                    dumps.append([dump[name] for name in "AF BC DE HL AF' DE' HL' IX SP".split()])
            self.assertEqual(*dumps)

    def test_the_example_prints_from_both_banks(self):
        for form in ("sna", "z80", "tap"):
            with self.subTest(form):
                symbols = self.build(EXAMPLE, "-f", form)
                self.assertEqual(
                    self.fuse(f"spectrum128.{form}", "128", symbols["idle"] + 1, "ula:mem7ffd",
                              "[0xC006]", f"[{S_POSN_LINE}]", "[0x5AE0]"),
                    [0x16, ord("a"), 24 - 2, 0x28])

    def test_a_48k_has_its_screen_and_takes_interrupts(self):
        self.write("t.asm", f" org 4000h\n ds 6912,55h\n org 24000\nmain: ld hl,{FRAMES}\n"
                   " ld a,(hl)\n.wait: cp (hl)\n jr z,.wait\nidle: jr idle\n"
                   " org 0FFFFh\n db 9\n end main\n")
        for form in ("sna", "z80", "tap"):
            with self.subTest(form):
                idle = self.build("t.asm", "-f", form)["idle"]
                self.assertEqual(self.fuse(f"t.{form}", "48", idle, "[0x4121]", "[0xFFFF]"),
                                 [0x55, 9])

    def test_every_page_of_a_device_arrives(self):
        """Its code lies as low as a loader allows."""
        self.write("saves.asm", DEVICE + ' savetap "s.tap",main\n savesna "s.sna"\n end main\n')
        self.write("t.asm", DEVICE + " end main\n")
        symbols = self.build("-d", "sjasmplus", "saves.asm")
        self.build("-d", "sjasmplus", "t.asm", "-f", "tap")
        for name, first in (("s.tap", 104), ("s.sna", 104), ("t.tap", 100)):
            with self.subTest(name):
                self.assertEqual(self.fuse(name, "128", symbols["idle"],
                                           *(f"[{symbols['seen'] + i}]" for i in range(7))),
                                 [first, 100, 101, 103, 104, 106, 107])
