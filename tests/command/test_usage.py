"""The command line: names, streams, exit statuses and colour."""
import json
import os
import pty

from support import FolderTest


class Usage(FolderTest):
    def setUp(self):
        super().setUp()
        self.write("src/game.asm", " org 8000h\nstart: ret\n")

    def test_success_is_silent_and_names_the_output_after_the_source(self):
        for options, name in [([], "game.bin"), (["-f", "hex"], "game.hex"),
                              (["-fsrec"], "game.s19"), (["--format=tap"], "game.tap")]:
            done = self.trias("src/game.asm", *options)
            self.assertEqual(done.stdout + done.stderr, "")
            self.assertIn(name, self.names())

    def test_the_extension_picks_the_format(self):
        self.trias("src/game.asm", "-o", "a.IHX", "-l", "a.json")
        self.assertTrue(self.read("a.IHX").startswith(b":01800000C9"))
        self.assertEqual(json.loads(self.read("a.json"))["symbols"], {"start": 0x8000})

    def test_several_files_and_standard_input_are_one_program(self):
        done = self.trias("src/game.asm", "-", "-o", "-", input=b" dw start\n print 1\n",
                          text=False, errors=None)
        self.assertEqual((done.stdout, done.stderr), (b"\xc9\x00\x80", b"1\n"))

    def test_check_writes_no_image(self):
        self.trias("-n", "src/game.asm")
        self.assertEqual(self.names(), ["src"])

    def test_wrong_usage_is_status_2(self):
        for line in ["", "--cpu z81 a", "--lsiting x a", "a -o", "-Wnothing a", "--fill 256 a",
                     "-t z80@fast a", "--entry 0 a", "--translate intel a b", "-D 1x a",
                     "--explain nop --disassemble", "--string-charset klingon a", "--check=1 a",
                     "-MD a", "-MMD a", "-nMP a", "-MG a", "-MF a.d a"]:
            self.assertIn("trias: error: ", self.trias(*line.split(), status=2).stderr, line)

    def test_a_make_rule_may_have_any_name(self):
        self.trias("-n", "src/game.asm", "-M", "D")
        self.trias("-n", "src/game.asm", "-MDeps.d")
        self.assertEqual(self.names(), ["D", "Deps.d", "src"])

    def test_every_format_is_known_by_its_contents(self):
        self.write("t.asm", " org 8000h\n nop\ngo: ret\n end go\n")
        for name in ("hex", "srec", "msx", "tap"):
            self.trias("t.asm", "-f", name, "-o", name)
        self.write("wide", ("; notes\r\n" + self.read("hex").decode()).encode("utf-16"))
        for name in ("hex", "srec", "msx", "tap", "wide"):
            done = self.trias("--disassemble", name)
            lines = [line.split(";")[0].split() for line in done.stdout.splitlines()[2:]]
            self.assertEqual((lines, done.stderr),
                             ([["org", "8000h"], ["nop"], ["ret"], ["end", "8001h"]], ""), name)
        self.assertIn("BLOAD", self.trias("--disassemble", "msx", "--origin", "0").stderr)

    def test_the_headings_of_the_data_books(self):
        for heading, patterns in {
                "LD r,(HL)": ["01rrr110"], "LD r, r'": ["010mm0mm", "01rrrrrr", "01rrrsss"],
                "BIT b,(HL)": ["CB 01bbb110"], "JR e": ["18 E"], "JR C,e": ["001jj000 E"],
                "ADD A,s": ["10000rrr", "C6 N", "86", "11x11101 86 D"], "PUSH qq": ["11qq0101"],
                "MVI r,data": ["00rrr110 N"], "LXI rp,data 16": ["00pp0001 NN"],
                "MOV r,M": ["01rrr110"], "Jcondition addr": ["11ccc010 NN"],
                "LD R,A": ["ED 4F"], "LD B,E": ["43"]}.items():
            lines = self.trias("--explain", heading).stdout.splitlines()
            self.assertEqual([line[10:] for line in lines if line.startswith("  bytes")], patterns)

    def test_an_unreadable_file_is_status_1(self):
        self.assertIn("cannot read 'gone.asm'", self.trias("gone.asm", status=1).stderr)
        self.assertIn("cannot read 'src'", self.trias("src", status=1).stderr)

    def test_include_names_as_windows_users_write_them(self):
        self.write("Lib/value.inc", " db 3\n")
        self.assertEqual(self.assemble(' include "LIB\\Value.INC"\n'), b"\x03")

    def test_at_most_fifty_errors_in_source_order(self):
        self.write("t.asm", " db later\n" * 30 + " db 300\n" * 30)
        lines = self.trias("t.asm", status=1).stderr.splitlines()
        numbers = [int(line.split(":")[1]) for line in lines if ": error: " in line]
        self.assertEqual(numbers, list(range(1, 51)))

    def on_a_terminal(self, *words, **variables):
        reader, writer = pty.openpty()
        self.trias("gone.asm", *words, status=1, stderr=writer,
                   env={**self.environment, "TERM": "xterm", **variables})
        shown = os.read(reader, 4096)
        os.close(reader)
        os.close(writer)
        return shown

    def test_colour_only_on_a_terminal(self):
        self.assertIn(b"\033[", self.on_a_terminal())
        self.assertNotIn(b"\033[", self.on_a_terminal(NO_COLOR="1"))
        self.assertNotIn(b"\033[", self.on_a_terminal("--color=never"))
        self.assertNotIn("\033[", self.trias("gone.asm", status=1).stderr)
        self.assertIn("\033[", self.trias("gone.asm", "--color", "always", status=1).stderr)

    def test_symbols_can_be_included(self):
        self.write("a.asm", "top:\n.on: ret\nbig equ 0F000h\nless equ -2\n")
        self.trias("a.asm", "--symbols", "a.sym")
        self.assertEqual(self.assemble(" include a.sym\n dw top.on,big,less\n"),
                         bytes.fromhex("0000 00f0 feff"))

    def test_a_large_file_is_read_whatever_its_last_page_holds(self):
        for size in (65535, 65536, 65537):
            self.assertEqual(self.assemble(";" * (size - 5) + "\n ret"), b"\xc9")

    def test_translation_keeps_utf16(self):
        self.write("t.asm", "\ufeff cpl ; é\r\n".encode("utf-16-le"))
        self.trias("--translate", "intel", "t.asm", "-o", "u.asm")
        self.assertEqual(self.read("u.asm").decode("utf-16-le"), "\ufeff cma ; é\r\n")
