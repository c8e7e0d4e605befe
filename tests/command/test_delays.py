"""Delays that make up the time since one label, as for the scan lines of a screen."""
import random

from support import FolderTest

LINES, LINE = 312, 224
WAIT = "w{i}: delay {end}-cycles(top,w{i}),b"
# The code of a line, with {wait} for the delay that ends it.
KINDS = {
    "straight": " out (254),a\n{wait}",
    "loops": " ld b,1+{i}%7\n djnz $\n{wait}",
    "jumps": " jq over{i}\n ds {i}%5*40\nover{i}: jr w{i}\n db 0\n{wait}",
    "a jump over the delay": " in a,(254)\n rra\n jr c,other{i}\n{wait}\n jp done{i}\n"
                             "other{i}: delay {end}-maxcycles(top,other{i})\n jp done{i}\ndone{i}:",
    "through a variable": "time = cycles(top,w{i})\nw{i}: delay {end}-time",
    "a delay in a subroutine": " call pause\n call pause\n{wait}",
    "a delay in a loop": " ld c,2\nagain{i}: delay ({end}-cycles(top,again{i}))/2-40\n"
                         " dec c\n jp nz,again{i}\n{wait}",
}
PAUSE = "pause: delay 50-cycles(bare)\nbare: ret\n"


def line(kind, i):
    numbers = {"i": i, "end": LINE * (i + 1)}
    return f"line{i}:\n" + KINDS[kind].format(wait=WAIT.format(**numbers), **numbers) + "\n"


class Delays(FolderTest):
    def check(self, body, cycles):
        """A run, which knows nothing of the proof, has the last word."""
        self.write("t.asm", f" org 4000h\n{body}line{LINES}: halt\n{PAUSE}")
        self.trias("t.asm", "--run=top", "-l", "t.lst")
        self.assertIn(f"in {cycles + 4} cycles on z80", self.read("t.lst").decode())

    def test_each_kind_of_line(self):
        for kind in KINDS:
            with self.subTest(kind):
                after = 10 if kind == "a jump over the delay" else 0
                self.check("top:\n" + "".join(line(kind, i) for i in range(LINES)),
                           LINES * LINE + after)

    def test_lines_in_any_order(self):
        lines = [line("loops", i) + f" jp line{i + 1}\n" for i in range(LINES)]
        for order in (lines[::-1], random.Random(1).sample(lines, LINES)):
            self.check("top: jp line0\n" + "".join(order), LINES * LINE + 10)

    def test_only_the_line_that_is_too_short_is_reported(self):
        lines = [line("straight", i) for i in range(LINES)]
        lines[100] = " nop\n" * 52 + lines[100]
        self.write("t.asm", "top:\n" + "".join(lines))
        messages = self.trias("-n", "t.asm", status=1).stderr
        self.assertEqual(messages.count("error:"), 1, messages)
        self.assertIn("exactly 5 cycles", messages)
