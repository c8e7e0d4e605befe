"""Timing, runs, listings and the other outputs cover every module of a linked program."""
import json
import re

from support import FolderTest

MAIN = """ include "rom.inc"
 extern twice,leave
 section code,8000h
go:: ld b,3
 ld a,1
again: call twice
 section text
 db "far away"
 section code
next: djnz again
 call BIOS
 jq leave
 section vars,0C000h,0C010h
 ds 2
"""

INTEL = """ section code
twice:: add a
 ora a
 rnz
again: hlt
check: mvi a,5
 call twice
 expect a == 10
 ret
"""

LAST = """ include "own.inc"
 section code
leave:: expect a == 8
 ret
 section vars
 ds 3
"""


class Linked(FolderTest):
    def setUp(self):
        super().setUp()
        for name, text in {"main.asm": MAIN, "intel.asm": INTEL, "last.asm": LAST,
                           "rom.inc": "BIOS equ 38h\n costof BIOS,100\n", "own.inc": "\n"}.items():
            self.write(name, text)

    def link(self, *words, first="main.asm", second="intel.asm", **options):
        return self.trias("--link", first, second, "last.asm", *words, **options)

    def listing(self, *words, **options):
        self.link("-n", "-l", "t.json", *words, **options)
        return json.loads(self.read("t.json"))

    def test_a_proof_and_a_run_cross_the_modules(self):
        self.write("intel.asm", INTEL.replace("rnz", "ret"))
        listing = self.listing("--run", "-t", "z80")
        # Zilog's figures: two loads; three calls of add, or and ret; djnz; the BIOS; jr; ret.
        cycles = 2 * 7 + 3 * (17 + 4 + 4 + 10) + 2 * 13 + 8 + 17 + 100 + 12 + 10
        self.assertEqual(listing["run"]["cycles"], {"z80": cycles})
        self.assertEqual(listing["routines"][0]["cycles"]["z80"], {"min": cycles, "max": cycles})

    def test_another_section_does_not_split_a_routine(self):
        self.assertRegex(self.link("-n", "-l", "-").stdout, r"\ngo +8000 +14 ")

    def test_a_routine_goes_on_after_another_section(self):
        for label in "", "text:":
            self.write("t.asm", f" section code\nput: ld a,1\n section data\n{label} db 1,2\n"
                                "other: ret\n section code\n inc a\n ret\n")
            self.trias("t.asm", "-n", "-l", "t.json")
            routines = json.loads(self.read("t.json"))["routines"]
            self.assertEqual({each["name"]: each["size"] for each in routines},
                             {"put": 4, "other": 1})

    def test_jq_reaches_into_another_module(self):
        self.link("-o", "t.bin")
        self.assertEqual(self.read("t.bin")[12:14], b"\x18\x0a")
        self.write("intel.asm", INTEL + " ds 200\n")
        self.link("-o", "t.bin")
        self.assertEqual(self.read("t.bin")[12:15], b"\xc3\xe1\x80")

    def test_intel_syntax_first_runs_on_the_z80(self):
        self.write("intel.asm", INTEL.replace("section code", "section code,8000h"))
        listing = self.listing("--run=go", first="intel.asm", second="main.asm")
        self.assertEqual(listing["cpu"], "z80")

    def test_a_failed_expectation_names_its_module(self):
        self.write("last.asm", LAST.replace("== 8", "== 9"))
        self.assertRegex(self.link("--run", status=1).stderr, r"^last.asm:3:\d+: error")

    def test_private_and_qualified_labels_run(self):
        for label, count in {"check": 6, "intel.check": 6, "intel.again": 1}.items():
            self.assertEqual(self.listing(f"--run={label}")["run"]["instructions"], count, label)
        self.assertIn("no label 'main.check'", self.link("--run=main.check", status=1).stderr)
        self.assertIn("'intel.again' or 'main.again'", self.link("--run=again", status=1).stderr)

    def test_the_symbols_can_be_included(self):
        self.link("-n", "--symbols", "t.inc")
        self.assertEqual(self.assemble(' include "t.inc"\n dw main.again,intel.again,leave'),
                         bytes.fromhex("0480 1180 1880"))

    def test_namesakes_in_other_case_and_in_files_of_one_name(self):
        self.write("a/x.mac", "Loop: nop\n end\n")
        self.write("b/x.mac", "LOOP: nop\n end\n")
        self.trias("-d", "m80", "--link", "a/x.mac", "b/x.mac", "-n", "--symbols", "t.inc")
        self.assertEqual(self.assemble(" include t.inc\n dw m1.x.loop,m2.x.loop\n", "-d", "m80"),
                         bytes.fromhex("0001 0101"))

    def test_the_make_rule_names_every_file(self):
        self.link("-o", "t.bin", "-M", "t.d")
        self.assertEqual(self.read("t.d").decode().replace("\\\n", "").splitlines()[0].split(),
                         "t.bin: main.asm rom.inc intel.asm last.asm own.inc".split())

    def test_listings_show_where_each_module_begins(self):
        names = ["main.asm", "intel.asm", "last.asm"]
        self.link("-n", "-l", "t.html")
        self.assertEqual(re.findall(r'"file">module (.*?)<', self.read("t.html").decode()), names)
        self.assertEqual(re.findall(r"\nmodule: (.*)", self.link("-n", "-l", "-").stdout), names)
        self.assertEqual({line["file"]: line["module"] for line in self.listing()["lines"]},
                         dict(zip(names + ["rom.inc", "own.inc"], names + names[::2])))

    def test_the_map_in_json_and_html(self):
        areas = self.listing()["map"]
        self.assertIn({"kind": "module", "name": "intel.asm", "section": "code", "address": 0x800E,
                       "size": 10, "used": 10, "offset": 14}, areas)
        self.assertIn({"kind": "section", "name": "vars", "address": 0xC000, "size": 5, "used": 5,
                       "free": 11}, areas)
        self.link("-n", "-l", "t.html")
        self.assertRegex(self.read("t.html").decode(),
                         r">section vars<td>C000-C004<td><td[^>]*>5<td><td>11<td>")

    def test_the_map_of_sections_in_banks(self):
        self.write("a.asm", " bank 1,8000h,100h\n section far,8010h,8020h\n db 1,2\n section room\n"
                            " ds 8\n bank 0,4000h,100h\n db 3\n")
        self.write("b.asm", " db 4,5\n section far\n db 6\n")
        self.assertEqual(self.trias("--link", "a.asm", "b.asm", "-n", "--map", "-").stdout, """\
area              runs at      in binary     used  padding     free
bank              0:4000-40FF  0000-00FF        3        0      253
  range           0:4000-4002  0000-0002        3        0
bank              1:8000-80FF  0100-01FF       11        0      245
  range           1:8010-8012  0110-0112        3        0
  section far     1:8010-8012  0110-0112        3                13
    module a.asm  1:8010-8011  0110-0111        2
    module b.asm  1:8012-8012  0112-0112        1
  section room    1:8013-801A                   8
    module a.asm  1:8013-801A                   8
module a.asm        4000                        1
module b.asm        4001                        2
""")
