"""What the tests of the whole program share. `python3 -m support DIR` runs the tests in DIR."""
import os
import pathlib
import subprocess
import sys
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parent.parent
TRIAS = os.environ.get("TRIAS", str(ROOT / "build/trias"))


class FolderTest(unittest.TestCase):
    """Each test works in an empty folder of its own, with trias on its PATH."""

    def setUp(self):
        holder = tempfile.TemporaryDirectory()
        self.addCleanup(holder.cleanup)
        self.folder = pathlib.Path(holder.name)
        # A make that a test starts must not inherit the settings of the one that started the test.
        self.environment = {name: value for name, value in os.environ.items()
                            if name not in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS", "NO_COLOR")}
        self.environment["PATH"] = os.path.dirname(TRIAS) + os.pathsep + os.environ["PATH"]

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return path

    def read(self, name):
        return (self.folder / name).read_bytes()

    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def command(self, *words, status=0, **options):
        """Runs a command, and checks its exit status unless `status` is None."""
        options = {"cwd": self.folder, "env": self.environment, "timeout": 240,
                   "stdout": subprocess.PIPE, "stderr": subprocess.PIPE,
                   "text": True, "errors": "replace", **options}
        done = subprocess.run([str(word) for word in words], **options)
        if status is not None:
            self.assertEqual(done.returncode, status, f"{words}: {str(done.stderr)[-2000:]}")
        return done

    def trias(self, *words, **options):
        return self.command(TRIAS, *words, **options)

    def assemble(self, source, *words):
        self.write("t.asm", source)
        self.trias("t.asm", "-o", "t.bin", *words)
        return self.read("t.bin")


def main(folder):
    result = unittest.TextTestRunner().run(unittest.defaultTestLoader.discover(folder))
    failed = len(result.failures) + len(result.errors)
    print(f"{max(result.testsRun - failed, 0)} passed, {failed} failed")
    return bool(failed) or not result.testsRun


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
