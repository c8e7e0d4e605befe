"""What `expect` checks during a run, and what it says when that fails."""
from language import DIALECTS, LIKE_TRIAS
from support import ROOT, FolderTest

LOADED = """ org 8000h
 ld bc,1234h
 push bc
 pop af
 ex af,af'
 ld bc,5641h
 push bc
 pop af
 ld i,a
 ld de,789Ah
 ld hl,cell
 ld ix,0BCDEh
 ld iy,0F012h
 ld sp,9000h
{}
stop: halt
cell: db 11h,22h
"""


class Expect(FolderTest):
    def run_source(self, source, *words, status=0):
        self.write("t.asm", source)
        return self.trias("--run", "t.asm", *words, status=status).stderr

    def check(self, truths, *words):
        """Each holds, and its opposite does not."""
        lines = "\n".join(f" expect {truth}" for truth in truths)
        self.assertEqual(self.run_source(LOADED.format(lines), *words), "")
        for truth in truths:
            complaint = self.run_source(LOADED.format(f" expect ({truth}) = 0"), *words, status=1)
            self.assertIn("expectation failed", complaint, truth)

    def test_registers_in_every_spelling(self):
        self.check(["a = 56h", "F = 41h", "af = 5641h", "psw = 5641h", "af' = 1234h", "i = 56h",
                    ".af' = 1234h", "b*256+c = bc", ".de = 789Ah", "d = 78h", ".e = 9Ah",
                    "h*256+l = cell", "ixh = 0BCh", "xl = 0DEh", "ix = 0BCDEh", "iyl = 12h",
                    "iy = 0F012h", "sp = 9000h", "pc = stop", "$ = pc", "m = 11h"])

    def test_a_register_that_the_cpu_lacks(self):
        for cpu in "8080", "8085":
            for name in "ix", "iyl", "i", "af'":
                complaint = self.run_source(f" expect {name} = 0\n ret\n", "-m", cpu, status=1)
                self.assertIn("t.asm:1:9: error: the CPU has no such register", complaint)

    def test_memory_in_every_dialect(self):
        for dialect in DIALECTS:
            with self.subTest(dialect):
                self.check(["peek(hl) = 11h", "dpeek(cell) = 2211h", "PEEK (hl+1) = 22h",
                            "peek(hl+peek(hl)-10h) = 22h"], "-d", dialect, "-s", "zilog")

    def test_the_arithmetic_is_the_dialects(self):
        self.check(["(a = a) = -1", "de*256 = 789A00h"])
        self.check(["(a = a) = 1"], "-d", "z80asm")
        self.check(["de*256 = 9A00h", "iy = -0FEEh"], "-d", "m80", "-s", "zilog")

    def test_a_side_that_does_not_count_is_not_worked_out(self):
        self.check(["a || 1/(a-a)", "(a-a && 1/0) = 0", "(a ? 2 : 1/0) = 2", "(!a ? 1/0 : 3) = 3",
                    "(a && (!a ? 1/0 : a || 1/0) ? 4 : 1/0) = 4", "(!a && 1/0 && 1/0) || b"])

    def test_division_by_zero(self):
        complaint = self.run_source(" org 8000h\n expect 1/b\n ret\n", status=1)
        self.assertIn("t.asm:2:10: error: division by zero", complaint)
        self.assertIn("b is 0 (00h)", complaint)

    def test_a_failure_shows_the_text_and_what_was_read(self):
        source = LOADED.format(' expect a+a == peek(hl)+dpeek(hl)+de, "100%s odd"')
        complaint = self.run_source(source, status=1)
        self.assertIn("t.asm:15:9: error: expectation failed: 100%s odd\n", complaint)
        self.assertIn("a is 86 (56h), hl is 32799 (801Fh), de is 30874 (789Ah), "
                      "peek(801Fh) is 17 (11h), dpeek(801Fh) is 8721 (2211h)\n", complaint)

    def test_symbols_have_the_values_of_their_line(self):
        source = """ org 8000h
step macro
 ld hl,.here
 inc a
n = n+1
 expect a == n+{} && hl == .here
.here: nop
 endm
n = 0
 rept 3
 step
 endm
 module inner
 ld hl,later
 expect hl == later && hl != @later
later: ret
 endmodule
later: ret
"""
        self.assertEqual(self.run_source(source.format(0)), "")
        self.assertIn("t.asm:6:", self.run_source(source.format("(n == 3)"), status=1))

    def test_a_symbol_named_like_a_register(self):
        self.run_source(" org 8000h\n lxi h,5\n expect .hl == 5 && +hl == 8003h\nhl: ret\n")

    def test_it_comes_before_all_that_a_statement_makes(self):
        for statement in "delay 100,b", "ld bc,de", "jq $+2", "ldir":
            source = " org 8000h\n ld bc,3\n dec d\n expect bc == {}\n " + statement + "\n halt\n"
            self.run_source(source.format(3), "-d", "sjasmplus")
            self.assertIn("expectation failed",
                          self.run_source(source.format(4), "-d", "sjasmplus", status=1))

    def test_in_code_that_is_copied(self):
        source = """ org 8000h
 ld hl,stored
 ld de,0C000h
 ld bc,1
 ldir
 jp moved
stored: phase 0C000h
moved: expect pc == {}
 ret
 dephase
"""
        self.run_source(source.format("0C000h"))
        self.assertIn("t.asm:8:", self.run_source(source.format("stored"), status=1))

    def test_only_that_of_the_bank_that_runs(self):
        source = """ bank 0,4000h,4000h
 call two
 ret
 bank 1,8000h,4000h
one: expect 0
 ret
 bank 2,8000h,4000h
two: expect {}
 ret
"""
        self.run_source(source.format(1))
        self.assertIn("t.asm:8:", self.run_source(source.format(0), status=1))

    def test_the_multiplication_example_finds_a_fault(self):
        source = (ROOT / "examples/multiply.asm").read_text().replace("b,8", "b,7")
        self.write("t.asm", source)
        complaint = self.trias("--run=test", "t.asm", status=1).stderr
        self.assertIn("the product is wrong", complaint)

    def test_the_example_project_finds_a_fault(self):
        for name in "Makefile", "main.asm":
            self.write(name, (ROOT / "examples/project" / name).read_bytes())
        self.write("message.inc", "")
        self.assertIn("the message is empty", self.command("make", "check", status=2).stderr)

    def test_the_new_words_are_still_names(self):
        uses = {"expect db -1\n dw expect": "ff0000", "expect cp -1": "feff", "expect\n nop": "00",
                "expect: nop\n dw expect": "000000", "expect equ 3\n db expect": "03",
                "expect org 0\n nop": "00", "peek nop\ndpeek dw peek,dpeek": "0000000100"}
        for dialect in LIKE_TRIAS:
            for source, code in uses.items():
                image = self.assemble(f" org 0\n{source}\n", "-d", dialect, "-s", "zilog",
                                      "-Werror")
                self.assertEqual(image.hex(), code, (dialect, source))
