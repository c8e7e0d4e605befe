"""Every example in the README and the manual runs as shown, and the manual leaves nothing out."""
import re
import shutil

from support import ROOT, FolderTest


def plain(roff):
    return roff.replace("\\e", "\\").replace("\\&", "")


def blocks():
    """Each display in the docs, with the options that a comment before it may give."""
    for block in re.findall(r"^```\w*\n(.*?)^```", (ROOT / "README.md").read_text(), re.M | re.S):
        yield "", block
    for page in sorted(ROOT.glob("man/*.[157]")):
        pattern = r'(?:^\.\\" example: ([^\n]*)\n)?^\.Bd -literal[^\n]*\n(.*?)^\.Ed'
        for options, block in re.findall(pattern, page.read_text(), re.M | re.S):
            yield options, plain(block)


class Manual(FolderTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples", self.folder / "examples")

    def check_session(self, block):
        """A line "..." stands for any lines."""
        for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            done = self.command("sh", "-c", f"({command}) 2>&1", status=None)
            pattern = "".join(r"(.*\n)*" if line == "...\n" else re.escape(line)
                              for line in shown.splitlines(keepends=True))
            self.assertRegex(done.stdout, rf"\A{pattern}\Z", command)
            self.assertEqual(done.returncode != 0, ": error: " in shown, command)

    def test_sessions(self):
        sessions = [block for _, block in blocks() if block.startswith("$ ")]
        self.assertGreater(len(sessions), 3)
        for block in sessions:
            self.check_session(block)

    def test_sources(self):
        sources = [(options, block) for options, block in blocks()
                   if not block.startswith(("$ ", "make ", "sudo ")) and options != "not assembly"]
        self.assertGreater(len(sources), 5)
        for options, block in sources:
            with self.subTest(block):
                self.assemble(block, "-Werror", *options.split())

    def test_every_example_assembles_as_its_comment_says(self):
        for example in ROOT.glob("examples/*.asm"):
            commands = re.findall(r"^; (trias .*)", example.read_text(), re.M)
            self.assertTrue(commands, example)
            for command in commands:
                self.assertEqual(self.command("sh", "-c", command).stderr, "")

    def test_options_and_warnings_are_in_the_manual_and_options_in_zsh(self):
        options = set(re.findall(r"--([a-z-]+)", self.trias("--help").stdout)) - {"alocal"}
        names = set(options)
        for wrong in ("-Wx", "-dx", "-fx"):
            complaint = self.trias(wrong, status=2).stderr
            names |= set(re.search(r"choose from: (.*)", complaint)[1].split())
        self.assertGreater(len(names), 50)
        for file, wanted in (("man/trias.1", names), ("src/share/_trias", options)):
            text = (ROOT / file).read_text()
            self.assertEqual([name for name in wanted if name not in text], [], file)

    def test_directives_are_in_the_manual(self):
        table = (ROOT / "src/syntax/directive.c").read_text()
        spellings = " ".join(re.findall(r'"([^"]*)"', table.partition("directives[")[2])).split()
        manual = "".join((ROOT / "man" / page).read_text()
                         for page in ("trias.5", "trias-dialects.7", "trias-sjasmplus.7"))
        words = set(re.findall(r"[\w=:#]+", manual))
        self.assertGreater(len(spellings), 100)
        self.assertEqual([word for word in spellings if word not in words], [])
