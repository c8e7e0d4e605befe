"""A disassembly tells code from data, names addresses, and still gives the same bytes."""
import re

import language
from support import FolderTest

PICK = " add hl,de\n ld a,(hl)\n inc hl\n ld h,(hl)\n ld l,a\n"
# Each of these must lead to both handlers.
DISPATCHERS = {
    "words": f" ld hl,table\n{PICK} jp (hl)\ntable: dw one,two",
    "push and return": " ld hl,table\n add hl,bc\n ld e,(hl)\n inc hl\n ld d,(hl)\n push de\n ret\n"
                       "table: dw one,two",
    "an index register": " ld ix,table\n add ix,bc\n ld l,(ix)\n ld h,(ix+1)\n jp (hl)\n"
                         "table: dw one,two",
    "counted from 1": f" ld hl,table-2\n{PICK} jp (hl)\ntable: dw one,two",
    "a helper": " ld hl,table\n call sum\n ld e,(hl)\n inc hl\n ld d,(hl)\n ex de,hl\n jp (hl)\n"
                "sum: add a,l\n ld l,a\n ret nc\n inc h\n ret\ntable: dw one,two",
    "after a call": f" call pick\n dw one,two\npick: pop hl\n{PICK} jp (hl)",
    "keys": " ld hl,table\nnext: cp (hl)\n inc hl\n jr z,found\n inc hl\n inc hl\n jr next\n"
            "found: ld e,(hl)\n inc hl\n ld d,(hl)\n ex de,hl\n jp (hl)\n"
            "table: db 'a'\n dw one\n db 'b'\n dw two",
    "a hole": f" ld hl,table\n{PICK} jp (hl)\ntable: dw one,0,one,one,two",
    "indexed jumps": " ld hl,table\n add hl,de\n jp (hl)\ntable: jr one\n jr two",
    "a row at the entry": " jp one\n jp two",
    "a row that nothing leads to": " ret\n db 1\n jp one\n jp one\n jp two",
    "a row with gaps": " jp one\n ds 5,0\n jp two",
    "a pushed return": " ld de,one\n push de\n ld hl,two\n jp z,$+4\n jp (hl)\n jp (ix)",
}
HANDLERS = '\none: ld a,1\n ret\ntwo: ld a,2\n ret\n db "no code"\n'


class Disassembly(FolderTest):
    def lines(self, source, *options, origin=0x8000, cpu="z80"):
        """The statements and labels of the source's disassembly, which must assemble back."""
        image = self.assemble(f" org {origin}\n{source}\n", "-m", cpu)
        text = self.trias("--disassemble", "t.bin", "-fbin", "-m", cpu, "--origin", origin,
                          *options).stdout
        self.assertEqual(self.assemble(text), image)
        lines = [" ".join(line.split(";")[0].split()) for line in text.splitlines()]
        return [line for line in lines if not re.match("(cpu|syntax|org) ", line)]

    def test_jump_tables(self):
        for name, dispatcher in DISPATCHERS.items():
            lines = self.lines(dispatcher + HANDLERS, "--entry=8000h")
            self.assertEqual([line for line in lines if not line.endswith(":")][-5:],
                             ["ld a,01h", "ret", "ld a,02h", "ret", 'db "no code"'], name)

    def test_a_table_of_long_addresses(self):
        source = " ld hl,table\n add hl,de\n ld hl,(hl)\n jp (hl)\ntable: d24 one,two" + HANDLERS
        lines = self.lines(source, "--entry=40000h", origin=0x40000, cpu="ez80adl")
        self.assertEqual(lines[5:9], ["L040008:", "d24 L04000E", "d24 L040011", "L04000E:"])

    def test_a_table_of_strings_is_no_code(self):
        source = f' ld hl,table\n{PICK} ld a,(hl)\n ret\ntable: dw yes,no\nyes: db "sure"\nno: db 0'
        self.assertEqual(self.lines(source, "--entry=8000h")[-7:],
                         ["L800A:", "dw L800E", "dw L8012", "L800E:", 'db "sure"', "L8012:",
                          "db 00h"])

    def test_a_stack_is_no_table(self):
        source = " ld sp,top\n push af\n ret\ntop: dw other,other\nother: db 'text',0C9h"
        self.assertEqual(self.lines(source, "--entry=8000h").count("ret"), 1)

    def test_bytes_after_a_call(self):
        source = (' call print\n db "text",0\n call check\n db 21h\n xor a\n ret\n'
                  "print: pop hl\nnext: ld a,(hl)\n inc hl\n or a\n jr nz,next\n jp (hl)\n"
                  "check: ex (sp),hl\n cp (hl)\n inc hl\n ex (sp),hl\n ret")
        self.assertEqual(self.lines(source, "--entry=8000h")[2:7],
                         ['db "text"', "db 00h", "call L8015", "db 21h", "xor a"])

    def test_data_addresses(self):
        source = "patch: ld b,0\n ld (patch+1),a\n ld de,text\n ret\ntext: db 'text'"
        self.assertEqual(self.lines(source, "--data=8009h-800Ch"),
                         ["L8000:", "ld b,00h", "ld (L8000+1),a", "ld de,L8009", "ret", "L8009:",
                          'db "text"'])

    def test_counts_are_no_addresses(self):
        source = " ld bc,3\n ld de,200h\n ld a,(10)\n ret\n ds 600,255"
        self.assertEqual(self.lines(source, origin=0),
                         ["ld bc,0003h", "ld de,0200h", "ld a,(L000A)", "ret", "L000A:",
                          "ds 600,0FFh"])

    def test_padding(self):
        for fill in ("00h", "0FFh", "0C3h", "0DDh"):
            for options in ([], ["--entry=8000h"]):
                source = f" nop\n nop\n nop\n jr go\n ds 50,{fill}\ngo: ld a,(v)\n ret\n" \
                         f" ds 20,{fill}\nv: ds 30,{fill}"
                self.assertEqual(self.lines(source, *options)[len(options):],
                                 ["nop", "nop", "nop", "jr L8037", f"ds 50,{fill}", "L8037:",
                                  "ld a,(L804F)", "ret", f"ds 20,{fill}", "L804F:",
                                  f"ds 30,{fill}"])

    def test_names(self):
        self.write("a.sym", "main.loop: equ 8000h\nmain: equ 8000h\nmain.end: equ 8009h\n"
                            "SIZE: equ 5\nunused: equ 9000h\nL8003: equ 0C000h\n")
        self.write("b.noi", "LASTFILELOADED\nDEF CHPUT 0x00A2\n")
        source = " call 0A2h\n ld bc,5\n ld (0C000h),a\n jr nz,$-6\n jr $-11"
        self.assertEqual(self.lines(source, "--names=a.sym", "--names=b.noi"),
                         ["CHPUT: equ 00A2h", "L8003_: equ 0C000h", "main:", "call CHPUT", "L8003:",
                          "ld bc,0005h", "ld (L8003_),a", "main_end:", "jr nz,L8003", "jr main"])

    def test_names_that_are_keywords(self):
        words = language.DIRECTIVES + language.MNEMONICS + language.REGISTERS + language.OPERATORS
        words = sorted({word for word in words if word.isidentifier()})
        self.write("t.sym", "".join(f"{word}: equ {0x8000 + 12 * i}\n"
                                    for i, word in enumerate(words)))
        source = f" rept {len(words)}\n ld hl,$\n ld a,($-3)\n jp $-5\n call $+3\n endm"
        for syntax in ("zilog", "intel", "r800"):
            for cpu in ("z80", "kc160", "ez80"):
                lines = self.lines(source, "--names=t.sym", "-s", syntax, cpu=cpu)
                self.assertIn("hl_:", lines)

    def test_mistakes(self):
        self.write("t.bin", b"\0\0")
        self.write("bad.sym", "x: equ y\n")
        for options, message in [("--names=absent", "absent"), ("--names=bad.sym", "bad.sym:1:8"),
                                 ("--data=5-6", "outside the image"),
                                 ("--data=0-1 --entry=1", "lies in --data")]:
            done = self.trias("--disassemble", "t.bin", *options.split(), status=1)
            self.assertIn(message, done.stderr)
            self.assertEqual(done.stdout, "")


class Explanation(FolderTest):
    def field(self, heading, text, *options):
        answer = self.trias("--explain", text, *options).stdout
        return re.findall(f"^  {heading} +(.*)", answer, re.M)

    def test_bytes(self):
        for text, spellings in {
            "DD 7E 05": ["ld a,(ix+5)"], "dd7e05": ["ld a,(ix+5)"], "0xED,0xB0": ["ldir"],
            "3Eh": ["ld a,n"], "$DD, $36, $FF": ["ld (ix-1),n"], "C3 00": ["jp nn"],
            "0AFh 0C9h": ["xor a", "ret"], "10 FC": ["djnz $-2"], "DB 98": ["in a,(98h)"],
            "CC 34 12": ["call z,1234h"],
        }.items():
            self.assertEqual(self.field("Zilog", text, "-mz80"), spellings)

    def test_instructions_that_look_like_bytes(self):
        for text, first in {"daa": "27", "ccf": "3F", "cc": "11ccc100 NN", "cc 10": "DC 0A 00",
                            "dad b": "09", "add a": "87", "adc b": "88", "dec c": "0D"}.items():
            self.assertEqual(self.field("bytes", text)[0], first)
        for text in ("db", "db 3Eh"):
            self.assertIn("directives", self.trias("--explain", text, status=1).stderr)

    def test_wrong_bytes(self):
        for text in ("3E0", "0x3E,0x100", "C3 345", "ED B", "$3E 05"):
            self.assertIn("these are not bytes", self.trias("--explain", text, status=1).stderr)
        for text in ("dnjz", "cc 10,200", "adx 10"):
            self.assertNotIn("not bytes", self.trias("--explain", text, status=1).stderr)

    def test_half_an_operand(self):
        self.assertIn("inside an operand", self.field("note", "C3 34", "-mz80")[-1])
        for text in ("C3", "C3 34 12", "DD 36 05"):
            self.assertNotIn("inside an operand", str(self.field("note", text, "-mz80")))

    def test_each_cpu_has_its_reading(self):
        self.assertEqual(self.field("Intel", "20")[1:], ["rim"])
        self.assertEqual(self.field("runs as", "20"), ["nop"])
        self.assertEqual(self.field("cycles", "ED 63 00 80", "-mz80"), ["z80 20"])
        for text in ("0xDD", "DD CB 05"):
            self.assertIn("cut short", self.trias("--explain", text, "-mz80", status=1).stderr)

    def test_times(self):
        for options in (["-mz80", "--clock=4MHz"], ["-tz80@4MHz"]):
            self.assertRegex(self.field("time", "djnz $", *options)[0], "^z80 3.25 us / 2 us, ")
        # One clock of 7.16 MHz, and up to 27 more of refresh.
        self.assertIn("msx 1.397 us, turbor 139.7 ns to 3.911 us", self.field("time", "00")[0])
