"""The build's own rules, tried on a copy of them with a tiny program in place of trias."""
import shutil
import time

from support import ROOT, FolderTest

MAIN = """#include <stdio.h>
#include "embedded/a-note.txt.h"
const char *compiler(void);
int main(void) { return printf("%s %s", compiler(), a_note_txt) < 0; }
"""
COMPILER = """const char *compiler(void) {
#ifdef __clang__
    return "clang";
#elif defined __OPTIMIZE__
    return "gcc";
#else
    return "slow";
#endif
}
"""
NOTE = 'a "\\ ??/ \u00e9\n'


class Rules(FolderTest):
    def setUp(self):
        super().setUp()
        for name in ("CC", "CFLAGS", "BUILD", "V"):
            self.environment.pop(name, None)
        shutil.copytree(ROOT / "src/make", self.folder / "src/make")
        for name in ("Makefile", "tests/tests.mk", "src/cli/usage.h"):
            self.write(name, (ROOT / name).read_bytes())
        self.write("grammar/none", "")
        self.write("src/cli/main.c", MAIN)
        self.write("src/one/two/compiler.c", COMPILER)
        self.write("src/share/a-note.txt", NOTE)

    def make(self, *words):
        time.sleep(0.05)  # so that this build is later than the last change
        done = self.command("make", "-j2", "build/trias", "GENERATED=$(EMBEDDED)", *words)
        self.assertEqual(done.stderr, "")
        time.sleep(0.05)
        return done.stdout

    def steps(self, *words):
        return [line.split()[0] for line in self.make(*words).splitlines() if line[0] == " "]

    def output(self):
        return self.command("build/trias").stdout

    def test_another_compiler_or_other_flags_rebuild(self):
        for words, built_by in (([], "gcc"), (["CC=clang"], "clang"), ([], "gcc"),
                                (["CFLAGS=-O0"], "slow"), ([], "gcc")):
            self.make(*words)
            self.assertEqual(self.output(), f"{built_by} {NOTE}")
            self.assertEqual(self.steps(*words), [])

    def test_a_line_a_step(self):
        self.assertEqual([line.split()[0] for line in self.make().splitlines()],
                         ["train", "compile", "link"])
        self.assertEqual(self.make("-s", "CFLAGS=-O1"), "")
        self.assertIn("-O0 -MMD", self.make("V=1", "CFLAGS=-O0"))

    def test_an_embedded_file_is_followed(self):
        self.make("CFLAGS=-O0")
        self.write("src/share/a-note.txt", "changed")
        self.assertEqual(self.steps("CFLAGS=-O0"), ["compile", "link"])
        self.assertEqual(self.output(), "slow changed")

    def test_old_counts_are_never_used_in_silence(self):
        self.make()
        self.write("src/cli/main.c", MAIN + "\n")
        self.assertEqual(self.steps(), ["compile", "link", "note"])
        (self.folder / "src/one/two/compiler.c").rename(self.folder / "src/one/compiler.c")
        self.assertEqual(self.steps(), ["train", "compile", "link"])
        self.assertTrue((self.folder / "build/objects/src/one/compiler.gcda").exists())
