"""The zip for Windows, under Wine, to which the whole file system is drive Z."""
import os
import pathlib
import pty
import re
import select
import signal
import subprocess
import sys
import tempfile
import time
import tty
import unittest
import zipfile

from support import ROOT, FolderTest

ZIP = pathlib.Path(os.environ["TRIAS_ZIP"])
UNPACKED = tempfile.TemporaryDirectory()
with zipfile.ZipFile(ZIP) as packed:
    packed.extractall(UNPACKED.name)
RELEASE, = pathlib.Path(UNPACKED.name).iterdir()
EVERY_BYTE = bytes(range(256)) + b"\r\n\n\x1a\r"


def setUpModule():
    """The overrides keep Wine from offering downloads, adding menus, and starting its services."""
    os.environ.pop("DISPLAY", None)
    os.environ.update(WINEDEBUG="-all", LC_ALL="C.UTF-8", WINEDLLOVERRIDES=(
        "mscoree,mshtml,winemenubuilder.exe,winedbg.exe="))
    os.makedirs(os.environ["WINEPREFIX"], exist_ok=True)
    quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL,
             "stderr": subprocess.DEVNULL, "timeout": 240}
    for option in "-w", "-k":
        unittest.addModuleCleanup(subprocess.run, ["wineserver", option], **quiet)
    subprocess.run(["wineserver", "-p60"], **quiet)
    subprocess.run(["wine", "wineboot"], check=True, **quiet)


def on_z(path):
    return "Z:" + str(path).replace("/", "\\")


class WineTest(FolderTest):
    def trias(self, *words, **options):
        return self.command("wine", RELEASE / "trias.exe", *words, **options)

    def refused(self, message, *words, status=1):
        self.assertIn(message, self.trias(*words, status=status).stderr)


class Release(WineTest):
    def test_the_source_cases(self):
        done = self.command("wine", ZIP.parent / "cases.exe", cwd=ROOT, status=None)
        print("\n" + done.stdout, end="", file=sys.stderr)
        self.assertEqual(done.returncode, 0)
        self.assertRegex(done.stdout, r"source cases: [1-9]\d* passed, 0 failed")

    def test_it_needs_only_windows_and_has_its_stack(self):
        headers = self.command("x86_64-w64-mingw32-objdump", "-p", RELEASE / "trias.exe").stdout
        self.assertCountEqual(re.findall(r"DLL Name: (.*)", headers),
                              ["KERNEL32.dll", "msvcrt.dll"])
        self.assertRegex(headers, r"SizeOfStackReserve\s+0+800000\n")

    def test_the_manual_is_whole_and_its_links_lead_somewhere(self):
        pages = {path.name: path.read_text() for path in (RELEASE / "manual").iterdir()}
        self.assertCountEqual(pages, [path.name.removesuffix(".in") + ".html"
                                      for path in (ROOT / "man").iterdir()])
        self.assertIn('href="trias.5.html"', pages["trias.1.html"])
        for name, page in pages.items():
            self.assertNotRegex(page, r">trias[-a-z]*</b>\(\d\)", name)
            for target, anchor in re.findall(r'href="(?!https?:)([^"#]*)#?([^"]*)"', page):
                self.assertIn(target or name, pages, name)
                self.assertTrue(not anchor or f'id="{anchor}"' in pages[target or name], anchor)

    def test_an_example_assembles(self):
        self.trias("-m", "msx", on_z(RELEASE / "examples/serial.asm"))
        self.assertEqual(self.names(), ["serial.bin"])

    def test_lua_without_its_dll_is_an_error(self):
        self.write("t.asm", " lua\n x = 1\n endlua\n")
        self.environment["TRIAS_LUA"] = "absent.dll"
        self.refused("lua54.dll", "-d", "sjasmplus", "t.asm")


class Bytes(WineTest):
    def test_files_and_pipes_keep_every_byte(self):
        self.write("all.bin", EVERY_BYTE)
        self.assertEqual(self.assemble(' incbin "all.bin"\n'), EVERY_BYTE)
        raw = {"text": False, "errors": None}
        source = self.trias("--disassemble", "-", input=EVERY_BYTE, **raw).stdout
        self.assertEqual(self.trias("-", "-o", "-", input=source, **raw).stdout, EVERY_BYTE)

    def test_a_program_that_is_run_reads_and_writes_its_console(self):
        self.write("t.asm", " org 100h\n" + " ld c,1\n call 5\n" * 4 + " ret\n")
        done = self.trias("--run", "t.asm", input=b"a\x1abc", text=False, errors=None)
        self.assertIn(b"bc", done.stdout)


class Console(WineTest):
    def shown(self, *words, typed=b""):
        """What a terminal gets, without the codes that move its cursor."""
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        tty.setraw(theirs)
        os.write(ours, typed)
        self.trias(*words, stdin=theirs, stdout=theirs, stderr=theirs, status=None, timeout=60)
        shown = b""
        while select.select([ours], [], [], 0.5)[0]:
            shown += os.read(ours, 4096)
        return re.sub(r"\x1b\[[?\d]*[hlKC]", "", shown.decode(errors="replace"))

    def test_messages_keep_their_characters(self):
        self.assertIn("'жук.asm'", self.shown("--color=never", "жук.asm"))

    def test_a_program_that_polls_gets_all_of_a_typed_line(self):
        self.write("t.asm", """ org 100h
            rept 3
            local wait
wait:       ld c,11
            call 5
            or a
            jr z,wait
            ld c,1
            call 5
            xor 20h
            ld e,a
            ld c,2
            call 5
            endm
            ret\n""")
        self.assertRegex(self.shown("--run", "t.asm", typed=b"xyz\r"), "X.*Y.*Z")


class Names(WineTest):
    def test_drives_and_backslashes(self):
        self.write("src.d/game.asm", ' include "near.inc"\n include "sub\\far.inc"\n')
        self.write("src.d/near.inc", " db 1\n")
        self.write("lib/sub/far.inc", " db 2\n")
        for source, folder in [(on_z(self.folder / "src.d/game.asm"), on_z(self.folder / "lib")),
                               ("z:src.d\\game.asm", "z:lib\\"),
                               ("\\\\?\\" + on_z(self.folder / "src.d/game.asm"), ".\\lib")]:
            self.trias(source, "-I", folder)
            self.assertEqual(self.read("game.bin"), b"\1\2")
            (self.folder / "game.bin").unlink()

    def test_a_drive_alone_is_a_folder(self):
        self.write("t.asm", ' include "a.inc"\n')
        self.write("a.inc", " db 3\n")
        self.trias("z:t.asm")
        self.assertEqual(self.read("t.bin"), b"\3")

    def test_names_and_arguments_beyond_ascii(self):
        self.write("игра/日本.asm", ' include "é😀.inc"\n')
        self.write("игра/é😀.inc", " db 4\n")
        self.trias("игра\\日本.asm")
        self.assertEqual(self.read("日本.bin"), b"\4")
        self.refused("'нет.asm'", "нет.asm")

    def test_a_make_rule_has_slashes_and_plain_drives(self):
        self.write("src/t.asm", " nop\n")
        self.trias("z:src\\t.asm", "-o", ".\\a b", "--depfile", "t.d")
        self.assertEqual(self.read("t.d"), b"./a\\ b: z:src/t.asm\n")

    def test_a_make_rule_has_one_encoding(self):
        self.write("é.asm", b' include "\xe8.inc"\n')
        self.write("è.inc", " nop\n")
        self.trias("é.asm", "--depfile", "t.d")
        self.assertEqual(self.read("t.d").decode(), "é.bin: é.asm \\\n è.inc\nè.inc:\n")

    def test_long_paths(self):
        folder = "/".join(["f" * 100] * 4)
        self.write(folder + "/t.asm", " db 5\n")
        self.trias(folder + "/t.asm", "-o", folder + "/t.bin")
        self.assertEqual(self.read(folder + "/t.bin"), b"\5")

    def test_a_source_writes_only_within_the_root(self):
        outside = ["..\\x", "sub\\..\\..\\x", "\\x", "C:\\x", "c:x", on_z(self.folder) + "x\\x",
                   "x:stream", "\\\\?\\C:\\x"]
        devices = ["NUL", "sub\\con.txt", "Com9", "\\\\.\\NUL"]
        inside = ["x", "sub\\x", "sub\\..\\y", on_z(self.folder / "z").upper()]
        self.write("sub/kept", "")
        for names, status in (outside + devices, 1), (inside, 0):
            self.write("t.asm", " device zxspectrum48\n" +
                       "".join(f" savebin '{name}',0,1\n" for name in names))
            errors = self.trias("-d", "sjasmplus", "t.asm", status=status).stderr
            self.assertEqual(errors.count("lies outside"), len(outside) * status, errors)
            self.assertEqual(errors.count("names a device"), len(devices) * status, errors)
        self.assertEqual([self.read(name) for name in ("x", "sub/x", "y", "Z")], [b"\0"] * 4)


class Outputs(WineTest):
    def setUp(self):
        super().setUp()
        self.write("t.asm", " db 6\n")
        self.write("t.bin", "older")

    def assert_unchanged(self, *others):
        self.assertEqual(self.read("t.bin"), b"older")
        self.assertCountEqual(self.names(), ["t.asm", "t.bin", *others])

    def test_they_are_replaced_and_nothing_is_left(self):
        self.write("t.lst", "older")
        self.trias("t.asm", "-l", "t.lst", "--symbols", "NUL")
        self.assertEqual(self.read("t.bin"), b"\6")
        self.assertEqual(self.names(), ["t.asm", "t.bin", "t.lst"])

    def test_one_file_under_two_names(self):
        os.link(self.folder / "t.asm", self.folder / "link")
        for name in "T.ASM", "link":
            self.refused("it is also an input", "t.asm", "-o", name)
        self.refused("it is also another output", "t.asm", "-o", "é", "-l", ".\\É")
        self.assert_unchanged("link")

    def test_a_name_that_windows_would_shorten(self):
        for name in "t.hex.", "t.hex ":
            self.refused("Invalid argument", "t.asm", "-o", name)
        self.assert_unchanged()

    def test_the_name_of_a_device_with_an_extension(self):
        for name in "nul.lst", ".\\Con.lst":
            self.refused(f"to the device '{name}': this system keeps", "t.asm", "-l", name)
        self.assert_unchanged()

    def test_all_or_none(self):
        self.refused("No such file", "t.asm", "-l", "absent\\t.lst")
        self.refused("Is a directory", "t.asm", "-l", ".\\")
        self.assert_unchanged()

    def test_a_file_that_is_in_use_undoes_the_others(self):
        self.write("t.lst", "older")
        self.command("wine", "cmd", "/c", on_z(RELEASE / "trias.exe"), "t.asm", "-l", "t.lst",
                     "<t.lst", status=1)
        self.assert_unchanged("t.lst")

    def test_ctrl_c_leaves_nothing_behind(self):
        self.write("t.asm", " rept 400000\n nop\n org 0\n endm\n")
        words = ["wine", RELEASE / "trias.exe", "t.asm", "-l", "t.lst"]
        with subprocess.Popen(words, cwd=self.folder, stderr=subprocess.DEVNULL) as running:
            while running.poll() is None and len(self.names()) == 2:
                time.sleep(0.002)
            running.send_signal(signal.SIGINT)
        self.assertEqual([name for name in self.names() if name.startswith(".")], [])
        self.assertEqual(self.read("t.bin") == b"older", "t.lst" not in self.names())
        self.assertTrue(running.returncode or "t.lst" in self.names())


class CodePages(WineTest):
    def test_strings_are_recoded_as_python_does(self):
        for name, text in {"shift_jis": "日本ｱ\\~", "euc-jp": "日本ｱ", "ISO-8859-2": "łő",
                           "cp437": "é░", "windows-1251": "Жё", "koi8-r": "Жё",
                           "utf-16be": "é😀", "utf-32le": "é😀"}.items():
            self.assertEqual(self.assemble(f" db '{text}'\n", "--string-charset", name),
                             text.encode(name), name)

    def test_jis_and_windows_have_two_wave_dashes(self):
        self.assertEqual(self.assemble(" db '\u301c\uff5e'\n", "--string-charset", "shift_jis"),
                         b"\x81\x60" * 2)

    def test_no_character_is_replaced_in_silence(self):
        for name, text in {"cp1252": "ā∞\x81", "cp932": "é😀\uf8f0", "euc-jp": "\ue000"}.items():
            self.write("t.asm", "".join(f" db '{c}'\n" for c in text))
            errors = self.trias("t.asm", "--string-charset", name, status=1).stderr
            self.assertEqual(errors.count("cannot be recoded"), len(text), errors)

    def test_an_unknown_name_is_refused(self):
        self.refused("unknown character set", "t.asm", "--input-charset", "cp1", status=2)
