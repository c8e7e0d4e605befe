"""Devices, and the files that a source names. The bytes are those of sjasmplus 1.23.1."""
import json
import os

from support import FolderTest

NEXT, ZX128 = " device zxspectrumnext\n", " device zxspectrum128\n"
SAVED = [
    (NEXT + ' mmu 7 n,20,0fffeh\n ld hl,later\nlater: dw $\n savedev "a",20,1ffeh,5',
     {"a": "2101e001e0"}),
    (NEXT + ' mmu 7 n,20,0e000h\n ds 8192,1\nx: dw x\n savedev "a",21,0,2', {"a": "00e0"}),
    (NEXT + ' mmu 6 n,9,0dfffh\n disp 100h\n dw $\n dw $\n ent\n dw $\n savedev "a",9,1fffh,6',
     {"a": "0001020103c0"}),
    (NEXT + ' org 8000h\n db 1,2,3,4\n org 8001h\n align 2\n ds 1\n savebin "a",8000h,4',
     {"a": "01020004"}),
    (' device noslot64k\n dw later\n savebin "a",0,2\n org 0\nlater equ 1234h\n dw 5\n'
     ' savebin "b",0,2\n page 1\n savebin "c",0,2', {"a": "3412", "b": "0500", "c": "0000"}),
    (ZX128 + ' slot 8000h\n page 6\n org 0bfffh\n db 1,2\n savedev "a",6,3fffh,1\n'
     ' savedev "b",0,0,1\n mmu 2 3,3\n savebin "c",0bfffh,2', {"a": "01", "b": "02", "c": "0000"}),
    (' defdevice tiny,4096,3,1\n device tiny\n org 0fffh\n db 1,2\n savedev "a",1,4095,2',
     {"a": "0102"}),
    (' db 9\n output "a"\n dw later\n output "b"\n size 4\n db 2\n outend\n db 3\n output "a",a\n'
     'later: db 4\n output "a",r\n fpos 1\n db 5\n fpos +2\n db 6',
     {"a": "0505040006", "b": "02000000"}),
    (' output "a"\n db 1\n output "a"\n db 2', {"a": "02"}),
    (" output\n db 1", {"t.out": "01"}),
]
PAGED = ZX128 + """ org 8000h
go: ld sp,8000h
 call one
 call two
 halt
 org 0c000h,1
one: inc hl
 ret
 org 0c000h,3
two: nop
 ret
"""


class Devices(FolderTest):
    def build(self, source, *words, **options):
        self.write("t.asm", source + "\n")
        return self.trias("-d", "sjasmplus", "t.asm", *words, **options)

    def test_what_is_saved(self):
        for source, files in SAVED:
            with self.subTest(source):
                self.build(source)
                made = {name: self.read(name).hex() for name in self.names() if name != "t.asm"}
                for name in made:
                    os.remove(self.folder / name)
                self.assertEqual(made, files)

    def test_a_file_larger_than_an_image_is_added_to(self):
        self.write("a", "x" * (17 << 20))
        self.build(' output "a",a\n db 1')
        self.assertEqual(len(self.read("a")), (17 << 20) + 1)

    def test_a_format_without_a_file(self):
        source = ZX128 + ' db 1\n savebin "a",0,1'
        self.assertIn("-f is ignored", self.build(source, "-f", "hex").stderr)
        self.assertEqual(self.build(source).stderr, "")

    def test_a_guarded_slot(self):
        done = self.build(ZX128 + " mmu 2 e,1,0bfffh\n db 1\n db 2", status=1)
        self.assertIn("t.asm:4:2: error: this runs out of slot 2", done.stderr)

    def test_proofs_runs_and_the_map_know_the_pages(self):
        listing = json.loads(
            self.build(PAGED, "--run=go", "-l", "-", "--listing-format", "json").stdout)
        self.assertEqual(listing["run"]["cycles"], {"z80": 10 + 17 + 16 + 17 + 14 + 4})
        self.assertEqual(listing["routines"][0]["at_least"], listing["run"]["cycles"])
        pages = [(area["bank"], area["used"]) for area in listing["map"] if area["kind"] == "page"]
        self.assertEqual(pages, [(1, 2), (2, 10), (3, 2)])

    def test_the_make_rule_names_every_file(self):
        self.build(NEXT + ' output "a"\n nop\n output "b"\n savebin "c",0,1', "-M", "t.d")
        self.assertEqual(self.read("t.d"), b"a b c: t.asm\n")

    def test_all_or_nothing(self):
        self.build(NEXT + ' savebin "a",0,1\n savebin "missing/b",0,1', status=1)
        self.build(NEXT + ' savebin "a",0,1\n dw nowhere', status=1)
        self.assertEqual(self.names(), ["t.asm"])

    def test_files_stay_under_the_root(self):
        inner = self.write("inner/t.asm", "").parent
        os.symlink("..", inner / "up")
        os.symlink("../loose", inner / "dangling")
        for name in "../a", "up/a", "new/../../a", "dangling", self.folder / "a":
            self.write("inner/t.asm", f' output "{name}"\n nop\n')
            done = self.trias("t.asm", cwd=inner, status=1)
            self.assertIn("lies outside the working folder", done.stderr)
        self.assertEqual(self.names(), ["inner"])
        self.trias("t.asm", "--output-root", "..", cwd=inner)
        self.assertEqual(self.read("a"), b"\0")

    def test_a_file_that_cannot_be_written_is_refused_at_its_line(self):
        twice = "it is also another output"
        for first, second, reason in (('savebin "a",0,1', "./a", twice),
                                      ('output "a"', "./a", twice),
                                      ("", "none/a", "No such file"),
                                      ("", "t.asm", "it is also an input")):
            self.write("t.asm", f' {first}\n nop\n savebin "{second}",0,1\n')
            done = self.trias("-d", "sjasmplus", "t.asm", status=1)
            self.assertRegex(done.stderr, f"t.asm:3:2: error: cannot write '.*': {reason}")
            self.assertEqual(self.names(), ["t.asm"])
