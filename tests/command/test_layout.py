"""The rules of src/README.md: who may use whom, and how large a file and a struct may be."""
import re
import unittest

from support import ROOT

SOURCES = [*ROOT.glob("src/**/*.[ch]"), *ROOT.glob("grammar/*")]
TABLES = re.findall(r"(?:^\|.*\n)+", (ROOT / "src/README.md").read_text(), re.M)
FOLDERS, PARTS = (re.findall(r"^\| `(\w+)/`", table, re.M) for table in TABLES[:2])
FACE_OF_ASM = {"asm/assemble.h", "asm/probe.h", "asm/settings.h"}
ISO_HEADERS = """assert errno inttypes limits setjmp stdarg stdbool stddef stdint stdio stdlib
                 string time"""


def place(path):
    """The folders of a file below src/. The grammar is a part of the front end."""
    parts = path.relative_to(ROOT).parts
    return ("syntax",) if parts[0] == "grammar" else parts[1:-1]


def includes(folders):
    for path in SOURCES:
        if place(path)[0] in folders:
            for used in re.findall(r'^#include "(\w+/.*)"', path.read_text(), re.M):
                if not used.startswith("embedded/"):
                    yield path, used


class Layout(unittest.TestCase):
    def test_every_folder_is_described(self):
        for listed, folder in (FOLDERS + ["make", "share"], "src"), (PARTS, "src/asm"):
            self.assertCountEqual(listed, [p.name for p in (ROOT / folder).iterdir() if p.is_dir()])

    def test_no_folder_uses_one_above_it(self):
        for path, used in includes(FOLDERS):
            self.assertIn(used.split("/")[0], FOLDERS[FOLDERS.index(place(path)[0]):], path)

    def test_no_part_of_the_assembler_uses_one_above_it(self):
        for path, used in includes(["asm"]):
            if len(place(path)) > 1 and used.startswith("asm/") and used != "asm/settings.h":
                self.assertIn(used.split("/")[1], PARTS[PARTS.index(place(path)[1]):], path)

    def test_what_reads_the_program_knows_nothing_of_parsing(self):
        for path, used in includes(["listing", "output", "timing", "machine", "program"]):
            self.assertNotIn(used.split("/")[0], ["asm", "syntax"], path)

    def test_others_use_only_the_face_of_the_assembler(self):
        for path, used in includes(set(FOLDERS) - {"asm"}):
            self.assertTrue(used in FACE_OF_ASM or not used.startswith("asm/"), (path, used))
        for header in FACE_OF_ASM:
            used = re.findall(r'"(asm/.*)"', (ROOT / "src" / header).read_text())
            self.assertLessEqual(set(used), FACE_OF_ASM)

    def test_the_operating_system_is_behind_one_header(self):
        for path in SOURCES:
            if not path.name.startswith("system_"):
                for used in re.findall(r"^#include <(.*)\.h>", path.read_text(), re.M):
                    allowed = ISO_HEADERS.split() + ["jansson"] * (place(path) == ("server",))
                    self.assertIn(used, allowed, path)

    def test_files_and_structs_are_small(self):
        for path in SOURCES:
            self.assertLessEqual(path.read_text().count("\n"), 450, path)
            code = re.sub(r"//.*|\(.*\)", "", path.read_text())
            for fields in re.findall(r"^(?:typedef )?struct \w* ?\{$(.*?)^\}", code, re.M | re.S):
                self.assertLessEqual(len(re.findall("[,;]", fields)), 30, path)
