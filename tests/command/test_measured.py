"""The listings of a run. The Z80's figures are worked out by hand from its data book."""
import json
import re

from support import ROOT, FolderTest

SOURCE = """ org 8000h
twice macro
 nop
 nop
 endm
top: ld b,3
.on: ld a,b : call wait : djnz .on
 twice
 ret
wait: cp 2 : ret c : nop
 db 0
 ret
idle: ret
"""


class Measured(FolderTest):
    def listing(self, source, form, *words):
        self.write("t.asm", source)
        return self.trias("--run", "t.asm", "-l", "-", "--listing-format", form, *words).stdout

    def test_json(self):
        listing = json.loads(self.listing(SOURCE, "json"))
        self.assertEqual([(line["line"], ran["count"], ran["cycles"]["z80"])
                          for line in listing["lines"] if (ran := line.get("executed"))],
                         [(6, 1, 7), (7, 3, 12 + 51 + 34), (3, 1, 4), (4, 1, 4), (9, 1, 10),
                          (10, 3, 21 + 21 + 8), (11, 2, 8), (12, 2, 20), (13, 0, 0)])
        self.assertEqual(listing["run"], {"instructions": 25, "cycles": {"z80": 200}})
        measured = {routine["name"]: routine["measured"] for routine in listing["routines"]}
        self.assertEqual(measured["wait"],
                         {"calls": 3, "cycles": {"z80": {"min": 18, "mean": 26, "max": 30}}})
        self.assertEqual(measured["idle"], {"calls": 0})

    def test_text(self):
        listing = self.listing(SOURCE, "text")
        for row in (r"z80 +ran +on z80  source", r" 3 +12  \.on: ld a,b", r"10 FA .* 3 +34\n",
                    r" 0 +idle: ret", r"\n25 instructions ran, in 200 cycles on z80\n",
                    r"\nwait .* z80 +3 +18 +26 +30 "):
            self.assertRegex(listing, row)

    def test_html(self):
        listing = self.listing(SOURCE, "html")
        self.assertEqual(re.findall(r'<td class="run[^"]*">([^<\n]*)', listing)[4:8],
                         ["3", "18", "26", "30"])
        self.assertRegex(listing, r'--heat:100%.*CD .*"run">3</span><span class="run c0">51<')

    def test_a_costof_is_charged_to_the_branch(self):
        source = (' org 8000h\ntop: call out\n ret\nout: call 0A2h\n jp 0A2h\n'
                  ' costof 0A2h,50,100,"z80"\n costof 0A2h,200,"msx"\n')
        listing = json.loads(self.listing(source, "json", "-t", "z80,msx,8080"))
        self.assertEqual(listing["run"]["cycles"], {
            "z80": 17 + 10 + 17 + 10 + 2 * 100, "msx": 18 + 11 + 18 + 11 + 2 * 200, "8080": None})
        self.assertEqual(listing["lines"][3]["executed"]["cycles"]["z80"], 117)
        self.assertEqual(listing["routines"][1]["measured"]["cycles"]["z80"]["max"], 227)

    def test_a_mean_is_rounded(self):
        listing = json.loads(self.listing(SOURCE.replace("b,3", "b,7"), "json"))
        self.assertEqual(listing["routines"][1]["measured"]["cycles"]["z80"]["mean"], 28.29)

    def test_missing_and_estimated_figures_are_marked(self):
        source = " org 8000h\ntop: ld a,1\n exx\n ret\n"
        listing = json.loads(self.listing(source, "json", "-t", "8080,kc160"))
        self.assertIsNone(listing["run"]["cycles"]["8080"])
        self.assertIsNone(listing["routines"][0]["measured"]["cycles"]["8080"])
        self.assertEqual(listing["lines"][1]["executed"]["estimated"], ["kc160"])
        text = self.listing(source, "text", "-t", "8080,kc160")
        self.assertRegex(text, r" 1 +7 +~\d+  top:.*\n.* 1 +- ")
        self.assertIn("an unknown number of cycles on 8080", text)

    def test_the_mean_of_the_multiplication_example(self):
        example = ROOT / "examples/multiply.asm"
        self.trias("--run=test", example, "-t", "z80,r800", "-l", "t.json")
        times = json.loads(self.read("t.json"))["routines"][0]
        self.assertEqual(times["measured"]["calls"], 65536)
        self.assertEqual(times["measured"]["cycles"]["z80"], {"min": 311, "mean": 335, "max": 359})
        proved, measured = times["cycles"]["r800"], times["measured"]["cycles"]["r800"]
        self.assertEqual(measured, {**proved, "mean": (proved["min"] + proved["max"]) / 2})
