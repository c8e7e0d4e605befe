"""-f rel on the command line. tests/cases/rel.cases has what an object holds."""
from support import FolderTest


class Objects(FolderTest):
    def setUp(self):
        super().setUp()
        self.write("t.asm", " public one\none: ld hl,one\n ret\n")

    def test_only_the_option_chooses_the_format(self):
        self.trias("t.asm", "-f", "rel")
        self.assertTrue(self.read("t.rel").startswith(b"XL3\n"))
        self.trias("t.asm", "-o", "t.rel")
        self.assertEqual(self.read("t.rel"), bytes.fromhex("21 00 00 C9"))

    def test_what_needs_addresses_is_refused(self):
        for option in ("--run", "--link", "--map=t.map", "--disassemble"):
            self.assertIn("-f rel", self.trias("t.asm", "-f", "rel", option, status=2).stderr)
        self.assertEqual(self.names(), ["t.asm"])

    def test_a_listing_says_why_it_has_no_figure(self):
        self.write("u.asm", " extern far\ntwo:: jp far\n")
        for name in ("t.html", "t.json", "t.lst"):
            self.trias("t.asm", "u.asm", "-f", "rel", "-l", name, "-t", "z80,turbor")
        self.assertRegex(self.read("t.lst").decode(),
                         r"one .* z80 +20 +20\n +turbor +>= .*where the linker puts the code\n"
                         r"two .* z80 +>= 10 .*leaves the program")
