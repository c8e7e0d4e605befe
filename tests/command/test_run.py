"""--run: where a program starts and ends, what it can reach, and what is measured.

The cycles are sums of those in Zilog's data book.
"""
import json
import os
import subprocess

from support import TRIAS, FolderTest


def lines(source):
    """Statements may be separated by " / ", which is the end of a line."""
    return "".join(("" if line.split()[0].endswith(":") else " ") + line.strip() + "\n"
                   for part in source.strip().splitlines() for line in part.split(" / "))


class RunTest(FolderTest):
    def run_source(self, source, *words, given=b"", status=0):
        self.write("t.asm", lines(source))
        return self.trias("--run", "t.asm", *words, input=given, status=status, text=False,
                          errors=None)

    def prints(self, source, *words, **options):
        return self.run_source(source, *words, **options).stdout

    def fails(self, source, line, text, *words):
        messages = self.run_source(source, *words, status=1).stderr.decode()
        place = rf"t.asm:{line}:\d+" if line else "trias"
        self.assertRegex(messages, f"{place}: error: .*{text}")
        return messages

    def listing(self, source, *words):
        self.run_source(source, "-l", "t.json", *words)
        return json.loads(self.read("t.json"))

    def counts(self, source, *words):
        return {line["line"]: line["executed"]["count"]
                for line in self.listing(source, *words)["lines"]
                if line.get("executed", {}).get("count")}

    def calls(self, source):
        """Each routine's calls, and their least and most cycles."""
        return {routine["name"]: times_of(routine["measured"])
                for routine in self.listing(source)["routines"]
                if routine.get("measured", {}).get("calls")}


def times_of(measured):
    return measured["calls"], measured["cycles"]["z80"]["min"], measured["cycles"]["z80"]["max"]


class StartAndEnd(RunTest):
    def test_entry(self):
        source = "org 8000h / db 0 / inc a / two: inc a / three: inc a / add a,48 / out (1),a / ret"
        self.assertEqual(self.prints(source, "--console=1"), b"3")
        self.assertEqual(self.prints(source + " / end two", "--console=1"), b"2")
        self.assertEqual(self.prints(source + " / end two", "--console=1", "--run=three"), b"1")
        self.fails(source, None, "no label 'thre'", "--run=thre")
        self.fails("db 1", None, "no instruction")
        self.fails("cpu kc160 / org 18000h / ret", None, "64 KiB")

    def test_returns_from_the_entry(self):
        for origin in 0, 0x100, 0x8000:
            for body, count in (("ret", 1), ("ld sp,0F000h / ret", 2), ("pop hl / jp (hl)", 2),
                                ("ld sp,0 / call x / halt / x: ret", 4),
                                ("ld (9000h),sp / ld sp,0F000h / ld sp,(9000h) / ret", 4)):
                with self.subTest(origin=origin, body=body):
                    run = self.listing(f"org {origin} / {body}")["run"]
                    self.assertEqual(run["instructions"], count)

    def test_address_0_may_be_code_or_a_variable(self):
        self.run_source("org 8000h / inc a / ld (0),a / ret")
        source = "inc a / cp 2 / ret z / ld hl,0 / push hl / ret"
        self.assertEqual(self.counts(source)[1], 2)
        self.fails("org 8000h / jp 0", 2, "0000h")

    def test_a_0_left_on_the_first_stack_is_no_way_out(self):
        self.fails("org 8000h / push bc / ret", 3, "0000h")
        self.run_source("org 8000h / ld sp,0FFF0h / ret")

    def test_the_limit_is_exact(self):
        self.run_source("nop / halt", "--max-cycles=8")
        self.fails("nop / halt", 2, "--max-cycles", "--max-cycles=7")
        self.fails("cpu kc160 / x: jp x", 2, "--max-cycles", "--max-cycles=1000")

    def test_errors_have_the_chain_of_calls(self):
        messages = self.fails("org 8000h / call a1 / ret / a1: call a2 / ret / a2: nop", 6, "8009h")
        self.assertRegex(messages, r"(?s)t.asm:4:\d+: note: called.*t.asm:2:\d+: note: called")
        self.fails("cpu 8080 / nop / cpu z80 / jr $", 4, "cannot be run on the 8080")

    def test_files(self):
        self.run_source("ret")
        self.run_source("jp 5", "-o", "t.bin", "-l", "t.lst", status=1)
        self.assertEqual(self.names(), ["t.asm"])
        self.run_source("org 8000h / ld (8000h),a / ret", "-o", "t.bin")
        self.assertEqual(self.read("t.bin"), b"\x32\0\x80\xC9")

    def test_wrong_usage(self):
        for words in ("--console=1", "--max-cycles=5", "--run=", "--run --max-cycles=0",
                      "--run --console=256", "--run --disassemble"):
            self.trias("t.asm", *words.split(), status=2)


class Console(RunTest):
    def test_a_port_passes_every_byte(self):
        source = "x: in a,(7) / out (7),a / out (8),a / djnz x / in a,(7) / expect a == 255 / ret"
        self.assertEqual(self.prints(source, "--console=7", given=bytes(range(256))),
                         bytes(range(256)))

    def test_what_is_printed_stays_out_of_an_output(self):
        done = self.run_source("print 'p' / ld a,'x' / out (1),a / ret", "--console=1", "-o-")
        self.assertEqual((done.stdout, done.stderr[-1:]), (b">x\xD3\x01\xC9", b"x"))

    def test_a_prompt_comes_before_the_input_is_read(self):
        self.write("t.asm", lines("ld a,'?' / out (1),a / in a,(1) / out (1),a / ret"))
        with subprocess.Popen([TRIAS, "--run", "--console=1", self.folder / "t.asm"],
                              stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            self.assertEqual(os.read(process.stdout.fileno(), 9), b"?")
            self.assertEqual(process.communicate(b"y")[0], b"y")

    def test_a_closed_pipe_stops_the_run(self):
        self.write("t.asm", lines("x: out (1),a / jr x"))
        done = self.command("sh", "-c", "trias --run --console=1 t.asm | head -c1")
        self.assertIn("cannot write what the program prints", done.stderr)

    def test_bdos(self):
        source = """org 100h / ld hl,(6) / ld sp,hl
            ld c,12 / call 5 / expect hl == 22h && a == 22h && b == 0
            ld c,11 / call 5 / expect a == 255
            ld c,1 / call 5 / expect a == 'a' && l == 'a'
            ld c,6 / ld e,255 / call 5 / expect a == 'b'
            ld c,10 / ld de,line / call 5 / expect peek(line+1) == 2
            ld c,9 / ld de,line+2 / call 5
            ld c,11 / call 5 / expect a == 0
            ld c,1 / call 5 / expect a == 1Ah
            ld c,6 / ld e,'!' / call 5
            ld c,0 / call 5 / jr $
            line: db 4,0,'$$$$$'"""
        self.assertEqual(self.prints(source, given=b"abcd\r\n"), b"acd\rcd!")

    def test_the_command_line_is_empty(self):
        self.run_source("org 100h / expect peek(80h) == 0 && peek(5Ch) == 0 && peek(68h) == 0 / "
                        "expect peek(5Dh) == 32 && peek(67h) == 32 && peek(6Dh) == 32 / ret")

    def test_the_bdos_takes_no_time(self):
        self.assertEqual(self.listing("org 100h / ld c,12 / call 5 / jp 0")["run"],
                         {"instructions": 3, "cycles": {"z80": 34}})

    def test_what_cpm_lacks(self):
        self.fails("org 100h / ld c,15 / call 5 / ret", 3, "BDOS call 15")
        self.fails("org 100h / ld hl,(1) / ld de,9 / add hl,de / jp (hl)", 5, "BIOS")
        self.fails("org 100h / ld c,9 / call 5 / ret", 3, r"no '\$'")
        self.fails("org 101h / call 5 / ret", 2, "0005h")


class Kc160(RunTest):
    """The registers are those of z88dk's emulator."""

    def program(self, instruction, wide, narrow, expected="1"):
        return (f"cpu kc160 / ld de,{wide >> 16 & 0xFFFF} / ld hl,{wide & 0xFFFF} / "
                f"ld bc,{narrow & 0xFFFF} / ld a,c / {instruction} / expect {expected} / ret")

    def gives(self, instruction, wide, narrow, expected):
        with self.subTest(instruction=instruction, wide=wide, narrow=narrow):
            self.run_source(self.program(instruction, wide, narrow, expected))

    def test_products(self):
        self.gives("mul hl", 0xFF80, 0, "hl == 255*128")
        self.gives("muls hl", 0xFF80, 0, "hl == 128")
        self.gives("mul de,hl", 0xFFFF0080, 0, "de == 7Fh && hl == 0FF80h")
        self.gives("muls de,hl", 0xFFFF0080, 0, "de == 0FFFFh && hl == 0FF80h")

    def test_quotients(self):
        for x, y in (100, 7), (0, 1), (0xFEFF, 255):
            self.gives("div hl,a", x, y, f"l == {x // y} && h == {x % y} && a == {y}")
        for x, y in (1000000, 77), (0xFFFEFFFF, 0xFFFF):
            self.gives("div dehl,bc", x, y, f"hl == {x // y} && de == {x % y} && bc == {y}")
        for x, y in (1000, 130), (-1000, 130), (1000, -130), (-1000000, -77), (-32768, 1):
            quotient = int(x / y)
            self.gives("divs dehl,bc", x, y,
                       f"hl == {quotient & 0xFFFF} && de == {x - quotient * y & 0xFFFF}")

    def test_a_quotient_that_does_not_fit_is_refused(self):
        for case in (("div hl,a", 0, 0), ("div hl,a", 0x700, 7), ("div dehl,bc", 1, 0),
                     ("div dehl,bc", 0x70000, 7), ("divs dehl,bc", 32768, 1),
                     ("divs dehl,bc", -32769, 1), ("divs dehl,bc", -2 ** 31, -1)):
            self.fails(self.program(*case), 6, "not known")
        self.fails(self.program("divs hl,a", 100, 7), 6, "cannot be run")


class Measures(RunTest):
    def test_a_block_instruction(self):
        source = "org 8000h / ld bc,3 / expect bc == 3 / ldir / ret"
        self.assertEqual(self.counts(source), {2: 1, 4: 3, 5: 1})
        self.assertEqual(self.listing(source)["run"]["cycles"], {"z80": 10 + 21 + 21 + 16 + 10})

    def test_changed_code_is_charged_by_what_ran(self):
        source = "ld b,2 / x: nop / ld a,23h / ld (x),a / djnz x / expect hl == 1 / halt"
        self.assertEqual(self.listing(source)["lines"][1]["executed"],
                         {"count": 2, "cycles": {"z80": 4 + 6}})

    def test_ways_to_return(self):
        for body, wanted in (
                ("ret", (2, 10, 10)), ("pop hl / jp (hl)", (2, 14, 14)),
                ("jp tail / tail: ret", (2, 20, 20)),
                ("ld hl,.on / push hl / ret / .on: ret", (2, 41, 41)),
                ("call .on / .on: pop hl / ret", (2, 37, 37)),
                ("ld (9000h),sp / ld sp,0A000h / call .on / ld sp,(9000h) / .on: ret", (2, 87, 87)),
                ("inc a / cp 3 / call c,sub1 / ret", (4, 31, 107))):
            with self.subTest(body):
                calls = self.calls(f"org 8000h / call sub1 / call sub1 / ret / sub1: {body}")
                self.assertEqual(calls, {"sub1": wanted})

    def test_data_after_a_call(self):
        source = "main: call sub1 / db 1 / halt / sub1: ex (sp),hl / inc hl / ex (sp),hl / ret"
        self.assertEqual(self.calls(source), {"main": (1, 75, 75), "sub1": (1, 54, 54)})

    def test_a_call_that_is_abandoned_is_not_timed(self):
        source = """call sub1 / halt / sub1: pop hl / ld hl,.on / push hl / ret / .on: halt"""
        self.assertEqual(self.calls(source), {})

    def test_a_cpu_that_lacks_an_instruction_has_no_total(self):
        cycles = self.listing("exx / ret", "-t", "z80,8080,msx")["run"]["cycles"]
        self.assertEqual((cycles["z80"], cycles["msx"], cycles.get("8080")), (14, 16, None))


class Layout(RunTest):
    BANKS = """bank 1,8000h,4000h / one: ld a,(value1) / expect a == 1 / ret / value1: db 1
        bank 2,8000h,4000h / two: ld a,(value2) / expect a == 2 / ret / value2: db 2
        bank 0,4000h,4000h / start: """

    def test_overlays(self):
        source = """org 8000h / ld hl,a1 / call go / ld hl,a2 / call go / ld hl,a2 / call go / ret
            go: ld de,0C000h / ld bc,3 / ldir / jp 0C000h
            a1: phase 0C000h / ld a,1 / expect a == 1 / ret / dephase
            a2: phase 0C000h / ld a,2 / expect a == 2 / ret / dephase"""
        counts = self.counts(source)
        self.assertEqual([counts[line] for line in (14, 16, 19, 21)], [1, 1, 2, 2])
        self.fails("jp x / phase 1 / x: ret / dephase", 1, "not been copied")

    def test_a_branch_names_the_bank(self):
        source = self.BANKS + "call one / ld (8000h),a / call two / call one / ret"
        counts = self.counts(source, "--run=start")
        self.assertEqual((counts[2], counts[7]), (2, 1))
        self.assertEqual(self.counts(source, "--run=two"), {7: 1, 9: 1})

    def test_a_return_restores_the_bank(self):
        self.run_source(self.BANKS + "call two / ret / bank 1,8000h,4000h / x: call start / jp one",
                        "--run=x")

    def test_an_unknown_bank(self):
        for body, line in (("call 8000h", 12), ("ld a,(8001h)", 12),
                           ("call one / out (0FEh),a / ld a,(value2)", 14),
                           ("call one / ld (6000h),a / ld hl,two / jp (hl)", 15),
                           ("call one / ld (value1),a / call one", 2)):
            self.fails(self.BANKS + body, line, "not known", "--run=start")
        self.fails(self.BANKS + "ret / bank 1,8000h,4000h / x: jp two", 14, "bank 2", "--run=x")

    def test_an_expectation_that_reads_an_unknown_bank(self):
        for value in 0, 2:
            messages = self.fails(f"bank 0,4000h,4000h / expect peek(8000h) == {value} / ret / "
                                  "bank 1,8000h,4000h / db 1 / bank 2,8000h,4000h / db 2",
                                  2, "bank is not known")
            self.assertEqual(messages.count("error:"), 1)

    def test_a_bank_keeps_what_its_code_stores(self):
        self.run_source("""org 100h / call x / call y / call x / expect a == 2 / ret
            bank 1,0C000h,4000h / x: ld hl,0D000h / inc (hl) / ld a,(hl) / ret
            bank 2,0C000h,4000h / y: ld hl,0D000h / ld (hl),9 / ret""")

    def test_streams(self):
        self.run_source("db 0FEh / dw x,y-1,x / org 0C000h / x: jp .on / .on: ret / y:",
                        "-d", "tniasm")
        self.fails("org 4000h / jp x / org 8000h / x: ret", 2, "not been copied", "-d", "tniasm")


class Ez80(RunTest):
    """Cycles and results are CEmu's."""
    ADL = "cpu ez80 / assume adl=1 / org 40000h / "

    def cycles(self, source):
        return self.listing(source)["run"]["cycles"]["ez80"]

    def test_pairs_have_24_bits(self):
        self.run_source(self.ADL + """ld hl,0FFFFh / ld de,1 / add hl,de
            expect hl == 10000h && !(f&1) / ld de,0FF0000h / add hl,de / expect hl == 0 && f&1
            sbc hl,hl / expect hl == 0FFFFFFh && f&80h / ld bc,120000h / ld a,b / or c
            expect f&40h / exx / expect bc == 0 / exx / ld b,34h / mlt hl
            expect bc == 123400h && hl == 0FE01h / ld ix,50000h / lea de,ix-1
            expect de == 4FFFFh / ret""")
        self.assertIn("hl is 65536 (010000h)",
                      self.fails(self.ADL + "ld hl,10000h / expect hl == 0 / ret", 5, "failed"))

    def test_memory_and_the_stack(self):
        self.run_source(self.ADL + """ld hl,123456h / push hl
            expect sp == 0FFFFFDh && peek(sp+2) == 12h / pop de / ld ix,0B0001h / ld (ix-2),de
            inc (ix-1) / expect dpeek(0AFFFFh) == 3556h && peek(1) == 0 / ret""")

    def test_a_long_copy_and_a_far_call(self):
        source = self.ADL + """ld hl,80000h / ld de,0A0000h / ld bc,10001h / call far
            expect de == 0B0001h / ret / org 5FFFFh / far: ldir / ret"""
        self.assertEqual(self.cycles(source), 3 * 4 + 7 + 3 * 0x10001 + 2 + 6 + 6)

    def test_changed_code(self):
        self.run_source(self.ADL + """ld b,2 / here: ld hl,0 / ld a,7 / ld (here+3),a / djnz here
            expect hl == 70000h / ret""")

    def test_z80_mode_keeps_to_its_page(self):
        self.run_source("""cpu ez80 / org 40000h / ld a,mb / expect a == 4 / ld hl,8000h / ld (hl),a
            expect peek(hl) == 4 && peek(48000h) == 4 / call inner / ld.lil hl,58000h / ld.l (hl),a
            expect peek(58000h) == 4 / ret / inner: expect sp == 0FFFEh / ret""")

    def test_a_suffix_picks_the_width(self):
        source = self.ADL + """ld hl,123456h / inc.s hl / expect hl == 3457h / push.s hl
            expect sp == 0 && dpeek(0FFFEh) == 3457h / ret"""
        self.assertEqual(self.cycles(source), 4 + 2 + 4 + 6)

    def test_a_suffix_is_one_fetch(self):
        self.run_source(self.ADL + "ld.sis a,r / expect a == 3 / ret")

    def test_the_entry_sets_the_mode(self):
        self.run_source("cpu ez80 / halt / assume adl=1 / long: dec hl / expect hl>>16 / ret",
                        "--run=long")

    def test_costof_stands_for_a_call_with_a_suffix(self):
        self.assertEqual(self.cycles(self.ADL + "costof 10h,100 / rst.lil 10h / ret"), 8 + 100 + 6)
        self.run_source('cpu ez80 / costof 10h,9,"ez80" / rst.lis 10h / ret.l / org 10h / halt')

    def test_what_is_neither_run_nor_timed(self):
        for source, line, error, reason in (
                ("assume adl=1 / top: rst.lil 10h / ret", 3, "may change the mode", "a suffix"),
                ("nop / top: nop / assume adl=1 / ret", 3, "for ADL mode", "change of mode"),
                ("assume adl=1 / top: jp low / assume adl=0 / low: ret", 3, "for Z80", "of mode"),
                ("nop / top: nop / db 0EDh,77h / ret", 4, "ED 77 .* cannot be run", "into data"),
                ("nop / top: nop / db 0DDh,0 / ret", 4, "cannot be run", "into data")):
            with self.subTest(source):
                self.fails("cpu ez80 / " + source, line, error)
                self.fails(f"cpu ez80 / {source} / assert cycles(top)", 4 + source.count("/") - 1,
                           reason)

    def test_a_delay(self):
        for count in 1, 9, 61, 5000, 1000003:
            source = f"ld bc,123456h / ld hl,789ABCh / delay {count} / "
            kept = "expect bc == 123456h && hl == 789ABCh && af == 0 / ret"
            self.assertEqual(self.cycles(self.ADL + source + kept), 4 + 4 + count + 6)


class Extensions(RunTest):
    """The results are those of the Next's core, and of z-core for the Z180."""

    def test_z80n(self):
        for body, expected in (
                ("ld a,0D2h / mirror / swapnib", "a == 0B4h"),
                ("ld de,8001h / ld b,4 / brlc de,b", "de == 18h"),
                ("ld de,8001h / ld b,20 / bsra de,b", "de == 0FFFFh"),
                ("ld de,0123h / ld b,4 / bsrf de,b", "de == 0F012h"),
                ("ld de,0123h / ld b,16 / bsla de,b", "de == 0"),
                ("ld de,3F0Bh / pixelad / pixeldn / setae", "hl == 4801h && a == 10h"),
                ("push 1234h / pop hl / ld a,255 / add hl,a", "hl == 1333h"),
                ("ld hl,0 / ld a,(hl) / ld de,9000h / ld bc,2 / ldirx", "dpeek(9000h) == 0")):
            with self.subTest(body):
                self.run_source(f"{body} / expect {expected} / ret", "-m", "z80n")

    def test_z180(self):
        self.run_source("""ld de,0FFFEh / mlt de / ld bc,0210h / otimr
            expect de == 255*254 && bc == 12h && hl == 2 / ret""", "-m", "z180")
        for trapped in "0EDh,77h", "0DDh,24h", "0CBh,30h", "0EDh,71h":
            self.fails(f"nop / db {trapped} / ret", 2, "cannot be run", "-m", "z180")

    def test_the_mmu_may_switch_a_bank(self):
        for cpu, switch in ("z80n", "nextreg 54h,2"), ("z180", "out0 (39h),a"):
            source = Layout.BANKS + "call one / {} / ld a,(value1) / ret"
            self.run_source(source.format("nop"), "-m", cpu, "--run=start")
            self.fails(source.format(switch), 14, "bank is not known", "-m", cpu, "--run=start")
