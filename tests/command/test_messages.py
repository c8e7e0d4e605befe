"""Messages and listings that are too long to spell out in a source case."""
from support import FolderTest

MANY_WARNINGS = " rept 20000,n\n warning \"number \",n\n endm\n"


class Messages(FolderTest):
    def test_warnings_have_a_cap_that_hides_no_error(self):
        self.write("t.asm", MANY_WARNINGS + " db 300\n")
        messages = self.trias("t.asm", status=1).stderr
        self.assertEqual(messages.count(": warning: "), 100)
        self.assertIn("only the first 100 warnings are shown", messages)
        self.assertIn("error: 300 does not fit", messages)

    def test_capped_warnings_fail_only_as_errors(self):
        self.write("t.asm", MANY_WARNINGS + " nop\n")
        self.trias("t.asm")
        self.trias("t.asm", "-Werror", status=1)

    def test_a_delay_is_the_same_code_in_each_syntax(self):
        source = "".join(f" delay {count}\n" for count in (61, 77, 900, 9001, 10**6, 10**9))
        for cpu, syntax, push in (("8080", "intel", "push psw"), ("z80", "intel", "push psw"),
                                  ("r800", "r800", "push .af"), ("msx", "r800", "push .af")):
            with self.subTest(cpu=cpu):
                self.assertEqual(self.assemble(source, "-m", cpu, "-s", "zilog"),
                                 self.assemble(source, "-m", cpu, "-s", syntax, "-l", "t.lst"))
                self.assertIn(push, self.read("t.lst").decode())
