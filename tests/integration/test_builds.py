"""Installing trias in each way, and using it from make, Ninja and CMake."""
import os
import re
import shlex
import shutil
import time

from support import ROOT, FolderTest


class Installed(FolderTest):
    def install(self):
        self.command("make", "-C", ROOT, "install", f"PREFIX={self.folder}/usr")
        self.environment["PATH"] = f"{self.folder}/usr/bin:{os.environ['PATH']}"

    def files_under(self, name):
        return [path for path in (self.folder / name).rglob("*") if path.is_file()]

    def check_installation(self, prefix, has_server=True):
        self.command(self.folder / prefix / "bin/trias", ROOT / "examples/cartridge.asm")
        self.assertEqual(self.read("cartridge.bin")[:4], b"AB\x10\x40")
        self.assertEqual(len(self.files_under(f"{prefix}/share/man")), 6 + has_server)
        self.assertEqual(len(list((self.folder / prefix).rglob("trias-lsp*"))), 2 * has_server)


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


class Release(Installed):
    """From a clone to a tarball to a package, with flags that let one build serve every step."""

    def test_from_a_clone_to_a_package(self):
        self.environment["DEB_CFLAGS_APPEND"] = "-O0 -g0"
        self.unpack_the_tarball_of_a_clone()
        self.hide_generators_and_headers()
        self.install_from_the_tarball()
        self.check_package("bare", has_server=False)
        (self.folder / "hidden/jansson.h").unlink()
        self.check_package("full", has_server=True)

    def make(self, *words):
        return self.command("make", "-j2", *words, cwd=self.folder / "tree")

    def unpack_the_tarball_of_a_clone(self):
        """The working tree is committed afresh, so this holds for a tarball's tree too."""
        shutil.copytree(ROOT, self.folder / "origin",
                        ignore=shutil.ignore_patterns(".git", "build"))
        for step in ("init", "add -A", "-c user.name=test -c user.email=test@localhost commit -mx"):
            self.command("git", "-C", "origin", *step.split())
        self.command("git", "clone", f"file://{self.folder}/origin", "clone")
        self.command("make", "-C", "clone", "-j2", "dist")
        tarball, = self.folder.glob("clone/build/trias-*.tar.gz")
        (self.folder / "tree").mkdir()
        self.command("tar", "-xzf", tarball, "-C", "tree", "--strip-components=1")
        self.assertEqual(self.command("diff", "-rq", "-x.git", "-xbuild", "clone", "tree",
                                      status=None).stdout, "")

    def hide_generators_and_headers(self):
        for tool in ("re2c", "bison"):
            self.write(f"hidden/{tool}", "#!/bin/sh\nexit 1\n").chmod(0o755)
        for header in ("jansson.h", "lua.h", "lauxlib.h", "lualib.h", "lua5.4/lua.h"):
            self.write(f"hidden/{header}", "#error missing\n")
        self.environment["PATH"] = f"{self.folder}/hidden:{os.environ['PATH']}"
        self.environment["CPATH"] = f"{self.folder}/hidden"

    def install_from_the_tarball(self):
        flags = self.command("env", "DEB_BUILD_MAINT_OPTIONS=hardening=+all", "dpkg-buildflags",
                             "--export=cmdline", cwd=self.folder / "tree").stdout
        self.make("clean")
        done = self.make("demo", "install", f"PREFIX={self.folder}/usr", "BUILD=build/deb",
                         *shlex.split(flags))
        self.assertIn("a bit takes 373 cycles", done.stderr)
        self.assertEqual(re.findall(".*trias-lsp.*", done.stdout),
                         ["  note      trias-lsp is left out: it needs jansson.h"])
        self.check_installation("usr", has_server=False)

    def check_package(self, root, has_server):
        self.assertNotIn("compile   everything", self.make("deb", "LTO=").stdout)
        package, = self.folder.glob("tree/build/trias_*.deb")
        self.write(f"{root}/var/lib/dpkg/status", "")
        (self.folder / root / "var/lib/dpkg/updates").mkdir()
        dpkg = ["dpkg", f"--root={self.folder}/{root}", "--log=/dev/null"]
        self.command(*dpkg, "--force-depends", "--force-not-root", "--force-bad-path",
                     "--path-include=*", "-i", package)
        self.check_installation(f"{root}/usr", has_server)
        for name in ("vim/addons/ftplugin/trias.vim", "doc/trias/examples/project/.vscode"):
            self.assertTrue((self.folder / root / "usr/share" / name).exists())
        self.check_fields(package, self.files_under(f"{root}/usr"), has_server)
        for program in self.files_under(f"{root}/usr/bin"):
            self.check_hardening(program)
        self.assertEqual(self.command(*dpkg, "--verify", "trias").stdout, "")
        self.write(f"{root}/usr/bin/trias", "changed")
        self.assertRegex(self.command(*dpkg, "--verify", "trias").stdout, r"5.* /usr/bin/trias\n")

    def check_fields(self, package, files, has_server):
        depends, size = (self.command("dpkg-deb", "--field", package, name).stdout
                         for name in ("Depends", "Installed-Size"))
        self.assertEqual(re.findall(r"(\S+) \(>= ", depends),
                         ["libc6"] + ["libjansson4"] * has_server)
        self.assertAlmostEqual(int(size), sum(file.stat().st_size for file in files) / 1024,
                               delta=200)
        self.assertEqual(self.command("dpkg-deb", "--info", package, "md5sums").stdout.count("\n"),
                         len(files))

    def check_hardening(self, program):
        headers = self.command("readelf", "-W", "--dynamic", "--segments", "--dyn-syms", program)
        for mark in ("PIE", "GNU_RELRO", "BIND_NOW", "__stack_chk_fail"):
            self.assertIn(mark, headers.stdout)
        # Fortifying leaves no trace in code that is not optimised.
        self.assertIn(b"-D_FORTIFY_SOURCE=", self.read("tree/build/deb/settings"))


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


class CMakePackage(Installed):
    def setUp(self):
        super().setUp()
        self.install()

    def configure(self, text, *words):
        self.write("CMakeLists.txt",
                   "cmake_minimum_required(VERSION 3.20)\nproject(p NONE)\n" + text)
        return self.command("cmake", "-B", "out", *words)

    def test_versions(self):
        version = self.trias("--version").stdout.split()[1]
        major, minor, _ = map(int, version.split("."))
        wishes = {"": 1, f"{major}": 1, f"{major}.0": 1, f"{version} EXACT": 1,
                  f"{major}.{minor + 1}": 0, f"{major + 1}": 0, f"{major - 1}.9": 0,
                  f"0.1...{version}": 1, f"0.1...<{version}": 0, f"0.1...<{major + 1}": 1,
                  f"{major + 1}...{major + 2}": 0}
        done = self.configure("".join(
            f'set(trias_DIR "{self.folder}/usr/share/cmake/trias")\n'
            f'find_package(trias {wish} QUIET NO_DEFAULT_PATH)\n'
            f'message("{wish}: ${{trias_FOUND}}")\n' for wish in wishes))
        self.assertEqual(done.stderr.splitlines(),
                         [f"{wish}: {is_met}" for wish, is_met in wishes.items()])

    def check_folders(self, generator):
        """Includes count from the source folder and the build folder, here of a subdirectory."""
        self.write("game/CMakeLists.txt", """
            trias_add_image(game code/main.asm OUTPUT "a rom/game.bin" LISTING lists/game.lst
              MAP maps/game.map SYMBOLS names/game.sym DEBUG_INFO debug/deep/game.sld
              INCLUDE_DIRECTORIES first)""")
        self.write("game/code/main.asm", ' include "parts/a.inc"\n incbin "art/b.dat"\n'
                                         ' include "made.inc"\n include "twice.inc"\n')
        self.write("game/twice.inc", " db 0\n")
        inputs = {"game/parts/a.inc": ' db "a"\n', "game/art/b.dat": "b",
                  "out/game/made.inc": ' db "c"\n', "game/first/twice.inc": ' db "e"\n'}
        for name, text in inputs.items():
            self.write(name, text)
        self.configure("find_package(trias REQUIRED)\nadd_subdirectory(game)\n", "-G", generator)
        self.command("cmake", "--build", "out")
        for name in ("lists/game.lst", "maps/game.map", "names/game.sym", "debug/deep/game.sld"):
            self.assertTrue((self.folder / "out/game" / name).is_file())
        image = "abce"
        self.assertEqual(self.read("out/game/a rom/game.bin").decode(), image)
        for (name, text), letter in zip(inputs.items(), image):
            time.sleep(0.05)  # so that the change is later than the build
            self.write(name, text.replace(letter, letter.upper()))
            image = image.replace(letter, letter.upper())
            self.command("cmake", "--build", "out")
            self.assertEqual(self.read("out/game/a rom/game.bin").decode(), image)
        self.assertNotIn("Assembling", self.command("cmake", "--build", "out").stdout)

    def test_folders_with_make(self):
        self.check_folders("Unix Makefiles")
        time.sleep(0.05)
        self.write("game/code/main.asm", " nop\n")
        (self.folder / "game/parts/a.inc").unlink()
        for count in 1, 0:  # once a file is no longer included, it may be gone
            self.assertEqual(self.command("cmake", "--build", "out").stdout.count("Assem"), count)

    def test_folders_with_ninja(self):
        self.check_folders("Ninja")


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
