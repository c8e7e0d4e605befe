"""Routines, loops and times in the listings. The cycles are worked out from the data books."""
import json
import re

from support import FolderTest

INTEL = """ org 100h
fill: mvi b,4
again: mov m,a
 dcr b
 jnz again
 ret
main: call fill
 jz done
 inr a
done: ret
"""


class ListingTest(FolderTest):
    def listing(self, source, *words, form="text"):
        self.write("t.asm", source)
        return self.trias("t.asm", "-n", "-l", "-", "--listing-format", form, *words).stdout

    def json(self, source, *words):
        return json.loads(self.listing(source, *words, form="json"))

    def table(self, title, source, *words):
        """Its lines, with a bar between the fields that are not empty."""
        text = re.search(rf"\n\n({title} .*?)\n\n", self.listing(source, *words), re.S)[1]
        return [re.sub("  +", "|", line.strip()) for line in text.split("\n")]


class Kinds(ListingTest):
    def check(self, source, **expected):
        routines = self.json(source.replace(" / ", "\n "))["routines"]
        self.assertEqual({routine["name"]: routine["kind"] for routine in routines}, expected)

    def test_the_cpc_counts_nops_too(self):
        text = self.listing("go: inc bc\n ret nz\n nop\n ret\n", "-m", "cpc")
        self.assertRegex(text, r"C0 +16/8 +16 +4/2 +4 +ret nz")
        self.assertIn("6 to 8 us (6 to 8 NOPs)", text)

    def test_waits_count_in_lines_and_runs(self):
        listing = self.json(" waits 1,2\n in0 a,(1)\n halt\n", "-m", "z180", "--run")
        self.assertEqual(listing["lines"][1]["cycles"], {"z180": [12 + 3 + 2]})
        self.assertEqual(listing["run"]["cycles"], {"z180": 17 + 3 + 1})

    def test_an_exported_label_is_a_routine(self):
        self.assemble(" public two\none: nop\ntwo: djnz two\nthree:: djnz three\nfour: djnz four\n",
                      "-l", "t.json")
        self.assertEqual([entry["kind"] for entry in json.loads(self.read("t.json"))["routines"]],
                         ["entered", "entered", "entered", "inner"])

    def test_inner_labels_are_only_in_json(self):
        self.assertEqual([(each["name"], each["kind"], each["size"])
                          for each in self.json(INTEL)["routines"]],
                         [("fill", "called", 2), ("again", "inner", 6),
                          ("main", "entered", 7), ("done", "inner", 1)])
        self.assertEqual(self.table("routine", INTEL)[1:],
                         ["fill|0100|8|8080|105|105", "main|0108|8|8080|142|142"])
        page = self.listing(INTEL, form="html").split("</table>")[1]
        self.assertEqual(re.findall(r'<tr><td><a href="#(\w+)', page), ["fill", "main"])

    def test_a_loop_that_is_entered_at_its_test(self):
        self.check("top: jr test / body: nop / test: djnz body / ret",
                   top="entered", body="inner", test="inner")

    def test_a_routine_that_begins_with_its_loop(self):
        self.check("top: jr z,out / ret / wait: djnz wait / ret / out: ret",
                   top="entered", wait="entered", out="entered")

    def test_a_tail_that_two_routines_share(self):
        self.check("one: jr z,done / tail: nop / done: ret / two: jr tail",
                   one="entered", tail="entered", done="inner", two="entered")
        self.check("one: jr z,more / tail: ret / more: ret / two: jr tail",
                   one="entered", tail="entered", more="entered", two="entered")

    def test_a_jump_into_the_next_routine_leaves_its_loop_alone(self):
        self.check("one: jr mid / two: nop / mid: nop / x: djnz x / ret",
                   one="entered", two="entered", x="inner", mid="entered")

    def test_a_label_that_is_restarted_loaded_or_started_at(self):
        loops = "top: nop / x: djnz x / ret / "
        self.check(loops, top="entered", x="inner")
        self.check(loops + "ld hl,x", top="entered", x="entered")
        self.check(loops + "ld hl,1 / ld hl,(x)", top="entered", x="inner")
        self.check(loops + "end x", top="entered", x="entered")
        self.check("org 7 / " + loops + "rst 8", top="entered", x="called")

    def test_a_label_that_no_branch_names(self):
        self.check("top: nop / operand: ld a,0 / djnz top / more: ret",
                   top="entered", operand="inner", more="entered")

    def test_a_call_to_another_bank_at_the_same_address(self):
        self.check("bank 0,0,16 / one: nop / x: djnz x / call y / "
                   "bank 1,0,16 / two: nop / y: djnz y / ret",
                   one="entered", x="inner", two="entered", y="called")

    def test_two_names_for_one_routine(self):
        rows = self.table("routine", "one:\ntwo: ld b,1\nx: djnz x\n ret\n")
        self.assertEqual(rows[1:], ["one|0000|5|z80|25|25", "two|0000|5|z80|25|25"])


class Figures(ListingTest):
    def test_a_reason_is_given_once(self):
        source = "go: nop\n jp (hl)\nswap: exx\n ret\n"
        self.assertEqual(self.table("routine", source, "-t", "z80,8080")[1:],
                         ["go|0000|2|z80|>= 8|line 2 has a computed jump", "8080|>= 9|~0.89x",
                          "swap|0002|2|z80|14|14",
                          "8080|-|line 3 has an instruction that this CPU lacks"])
        routines = self.json(source, "-t", "z80,8080")["routines"]
        self.assertEqual([each["at_least"] for each in routines],
                         [{"z80": 8, "8080": 9}, {"z80": 14, "8080": None}])

    def test_a_worst_case_that_a_width_limits_is_marked(self):
        source = "wait: djnz wait\n ret\n"
        self.assertEqual(self.table("routine", source)[1], "wait|0000|3|z80|18|*3333|"
                         "line 1 has a loop that only its counter's width limits")
        self.assertEqual(self.table("loop", source)[1].split("|")[2], "1 to *256")
        listing = self.json(source)
        self.assertEqual(listing["routines"][0]["width_limited"], ["z80"])
        self.assertEqual(listing["loops"][0]["rounds"],
                         {"min": 1, "max": 256, "width_limited": True})

    def test_loops(self):
        source = INTEL + "poll:\n nop\n in 1\n ora a\n jz $-3\n ret\n"
        self.assertEqual(self.table("loop", source, "--clock", "2MHz"),
                         ["loop|addr|rounds|cpu|best|worst|time a round",
                          "again|0102|4|8080|22|22|11 us", "poll+1|0111|?|8080|24|24|12 us"])
        again, poll = self.json(source)["loops"]
        self.assertEqual(again, {"name": "again", "file": "t.asm", "line": 3, "address": 0x102,
                                 "last_address": 0x104, "at_least": {"8080": 22},
                                 "rounds": {"min": 4, "max": 4, "width_limited": False},
                                 "cycles": {"8080": {"min": 22, "max": 22}}})
        self.assertIsNone(poll["rounds"])

    def test_a_count_is_not_shown_if_other_code_runs_into_the_loop(self):
        source = "top: ld b,3\n jp .on\n ld b,200\n.on: djnz .on\n ret\n"
        self.assertEqual(self.table("loop", source)[1], "top.on|0007|1 to *256|z80|13|13")

    def test_a_round_that_may_store_into_itself_has_no_time(self):
        source = " org 8000h\ntop: ld a,40h\n add a,a\n ld h,a\n ld (hl),0\n djnz top\n ret\n"
        self.assertEqual(self.json(source)["loops"][0]["cycles"], {"z80": None})

    def test_a_loop_that_no_label_leads_to(self):
        rows = self.table("loop", "top: jp 100h\n org 100h\n ld b,2\n djnz $\n ret\n")
        self.assertEqual(rows[1], "line 4|0102|2|z80|13|13")

    def test_a_loop_that_data_closes(self):
        page = self.listing("top: jr .in\n.on: db 0\n.in: djnz .on\n ret\n", form="html")
        self.assertRegex(page, r">top.in</a><td[^>]*>0003<td>1 to \*256<td[^>]*>17<")

    def test_a_loop_that_is_entered_at_its_test_is_drawn_as_one(self):
        page = self.listing("top: jr .in\n.on: nop\n.in: djnz .on\n ret\n", form="html")
        self.assertRegex(page, r'<b class="d t l"></b>.*<code>.*\.on.*nop')

    def test_times_have_fitting_units(self):
        source = "top: ret z\n ret\n"  # 11 or 15 cycles
        for clock, time in (("20MHz", "550 to 750 ns"), ("12MHz", "916.7 ns to 1.25 us"),
                            ("1kHz", "11 to 15 ms"), ("15", "733.3 ms to 1 s"),
                            ("11000100", "1 to 1.364 us")):
            row = self.table("routine", source, "--clock", clock)[1]
            self.assertEqual(row.split("|")[-1], time)

    def test_the_ratio_is_of_times_if_there_are_clocks(self):
        source = "top: ret\n"  # 11 cycles at 3.58 MHz, and 6 at 10 MHz
        heading, _, other = self.table("routine", source, "-t", "msx,zbk")
        self.assertEqual((heading.split("|")[-1], other), ("ratio", "zbk|6|6|600 ns|5.12x"))
        heading, _, other = self.table("routine", source, "-t", "z80,zbk")
        self.assertEqual((heading.split("|")[-1], other), ("cycle ratio", "zbk|6|6|600 ns|1.67x"))
