"""Installing trias in each way, and using it from make, Ninja, CMake, shells and Vim."""
import os
import shutil
import time

from support import ROOT, FolderTest


class Installed(FolderTest):
    def install(self):
        self.command("make", "-C", ROOT, "install", f"PREFIX={self.folder}/usr")
        self.environment["PATH"] = f"{self.folder}/usr/bin:{os.environ['PATH']}"

    def files_under(self, name):
        return [path for path in (self.folder / name).rglob("*") if path.is_file()]

    def check_installation(self, prefix):
        self.command(self.folder / prefix / "bin/trias", ROOT / "examples/cartridge.asm")
        self.assertEqual(self.read("cartridge.bin")[:4], b"AB\x10\x40")
        self.assertEqual(len(self.files_under(f"{prefix}/share/man")), 7)


class Packaging(Installed):
    def test_install_and_uninstall(self):
        place = [f"DESTDIR={self.folder}/a stage", "PREFIX=/opt"]
        self.command("make", "-C", ROOT, "install", *place)
        self.check_installation("a stage/opt")
        self.command("make", "-C", ROOT, "uninstall", *place)
        self.assertEqual(self.files_under("a stage"), [])

    def test_a_prefix_at_home(self):
        for shell in ("dash", "zsh", "bash"):
            with self.subTest(shell):
                home = self.write(f"{shell} home/.zshenv", "").parent
                self.environment["HOME"] = str(home)
                self.command(shell, "-c", 'make -C "$0" install PREFIX=~/.local', ROOT)
                self.check_installation(home / ".local")

    def test_the_package(self):
        self.command("make", "-C", ROOT, "deb")
        package = max(ROOT.glob("build/trias_*.deb"), key=os.path.getmtime)
        self.write("root/var/lib/dpkg/status", "")
        (self.folder / "root/var/lib/dpkg/updates").mkdir()
        self.command("dpkg", f"--root={self.folder}/root", "--log=/dev/null", "--force-depends",
                     "--force-not-root", "--force-bad-path", "--path-include=*", "-i", package)
        self.check_installation("root/usr")
        self.assertTrue(self.read("root/usr/share/vim/addons/ftplugin/trias.vim"))
        self.assertTrue(self.read("root/usr/share/doc/trias/examples/project/.vscode/tasks.json"))

    def test_the_tarball_needs_no_generator(self):
        self.command("make", "-C", ROOT, "dist")
        tarball = max(ROOT.glob("build/trias-*.tar.gz"), key=os.path.getmtime)
        self.command("tar", "-xzf", tarball, "--strip-components=1")
        self.assertTrue(self.read("examples/project/.vscode/tasks.json"))
        for tool in ("re2c", "bison"):
            self.write(f"broken/{tool}", "#!/bin/sh\nexit 1\n").chmod(0o755)
        self.environment["PATH"] = f"{self.folder}/broken:{os.environ['PATH']}"
        self.command("make", "clean")
        done = self.command("make", "-j2", "install", f"PREFIX={self.folder}/usr",
                            "CC=gcc", "CFLAGS=-O0", "LDFLAGS=-s", "V=1")
        self.assertIn("gcc -O0 -s -o build/trias", done.stdout)
        self.check_installation("usr")

    def test_a_clone(self):
        """The working tree is committed afresh, so this holds for a tarball's tree too."""
        shutil.copytree(ROOT, self.folder / "origin",
                        ignore=shutil.ignore_patterns(".git", "build"))
        for step in ("init", "add -A", "-c user.name=test -c user.email=test@localhost commit -mx"):
            self.command("git", "-C", "origin", *step.split())
        self.command("git", "clone", f"file://{self.folder}/origin", "clone")
        done = self.command("make", "-C", "clone", "-j2", "demo", "install", "CFLAGS=-O0",
                            f"PREFIX={self.folder}/usr")
        self.assertIn("a bit takes 373 cycles", done.stderr)
        self.check_installation("usr")


class Projects(Installed):
    def check_rebuilds(self, *build, output="main.com", include="message.inc"):
        def built():
            self.command(*build)
            time.sleep(0.05)  # so that the next change is later than this build
            return (self.folder / output).stat().st_mtime_ns

        first = built()
        self.assertIn(b"Change me", self.read(output))
        self.assertEqual(built(), first)
        self.write(include, ' db "Changed."\n')
        second = built()
        self.assertIn(b"Changed.", self.read(output))
        self.assertEqual(built(), second)

    def setUp(self):
        super().setUp()
        self.install()
        shutil.copytree(ROOT / "examples/project", self.folder, dirs_exist_ok=True)

    def rename_include(self, name):
        (self.folder / "message.inc").rename(self.folder / name)
        self.write("main.asm", self.read("main.asm").replace(b"message.inc", name.encode()))

    def test_make(self):
        self.check_rebuilds("make")

    def test_make_with_an_awkward_name(self):
        self.rename_include("a $1 #2.inc")
        self.check_rebuilds("make", include="a $1 #2.inc")

    def test_ninja_with_an_awkward_name(self):
        self.rename_include("a $1 #2.inc")
        self.check_rebuilds("ninja", include="a $1 #2.inc")

    def test_cmake_with_make(self):
        self.command("cmake", "-B", "out", "-G", "Unix Makefiles")
        self.check_rebuilds("cmake", "--build", "out", output="out/main.com")

    def test_cmake_with_ninja(self):
        self.command("cmake", "-B", "out", "-G", "Ninja")
        self.check_rebuilds("cmake", "--build", "out", output="out/main.com")


class Modules(Installed):
    def setUp(self):
        super().setUp()
        self.install()
        shutil.copytree(ROOT / "examples/modules", self.folder, dirs_exist_ok=True)

    def check_build(self, *build, folder="."):
        """A change to the last module, or to a file that it includes, reaches the image."""
        self.command(*build)
        self.assertEqual(self.read(f"{folder}/main.com")[:8], bytes.fromhex("113801 0E09 CD0500"))
        self.assertRegex(self.read(f"{folder}/main.map").decode(),
                         r"module .*multiply.asm +0111-0117")
        for name, old, new, found in (("print.asm", b"13,10", b"'!',10", b"!\n$"),
                                      ("cpm.inc", b"5", b"0F37Dh", b"\xC3\x7D\xF3")):
            time.sleep(0.05)  # so that the change is later than the build
            self.write(name, self.read(name).replace(old, new))
            self.command(*build)
            self.assertIn(found, self.read(f"{folder}/main.com"))

    def test_make(self):
        self.assertEqual(self.command("make", "-s", "check").stdout, "6 times 7 is 42\n")
        self.check_build("make")
        self.command("make", "--question")

    def test_cmake(self):
        self.command("cmake", "-B", "out", "-G", "Ninja")
        self.check_build("cmake", "--build", "out", folder="out")


class Editors(FolderTest):
    def completed_by_bash(self, line):
        script = (f"source {ROOT}/src/share/trias.bash; COMP_WORDS=(trias {line}); "
                  f"COMP_CWORD={len(line.split())}; _trias; echo ${{COMPREPLY[*]}}")
        return self.command("bash", "-c", script).stdout.strip()

    def test_bash_completion(self):
        for line, words in {"--cpu kc": "kc160z80 kc160", "-t a": "all", "-m 8": "8080 8085",
                            "--dialect = sj": "sjasmplus sjasm", "-f sr": "srec",
                            "-Wno-ga": "-Wno-gap", "--disa": "--disassemble",
                            "--listing": "--listing --listing-format"}.items():
            self.assertEqual(self.completed_by_bash(line), words)

    def test_zsh_completion(self):
        script = f"""
            zmodload zsh/zpty
            zpty shell zsh -f -i
            zpty -w shell 'fpath=({ROOT}/src/share $fpath); autoload compinit; compinit -Du'
            zpty -w shell 'trias() {{ print -r -- "$@" >completed }}'
            zpty -w shell $'trias --dial\\ttn\\t-Wno-ga\\t; exit'
            while zpty -r shell line; do :; done"""
        self.command("zsh", "-f", "-c", script, status=None, timeout=60)
        self.assertEqual(self.read("completed"), b"--dialect=tniasm -Wno-gap\n")

    def test_vim_syntax(self):
        self.write("t.asm", "top: ld hl,0FFh+'x' ; note\n")
        groups = "map([1, 6, 9, 12, 18, 23], {_, c -> synIDattr(synID(1, c, 1), 'name')})"
        self.command("vim", "-Nes", "-u", "NONE", "-i", "NONE", "t.asm",
                     "-c", f"source {ROOT}/src/share/trias.vim",
                     "-c", f"call writefile({groups}, 'groups')", "-c", "q")
        self.assertEqual(self.read("groups").decode().replace("trias", "").split(),
                         ["Label", "Operation", "Register", "Number", "String", "Comment"])
