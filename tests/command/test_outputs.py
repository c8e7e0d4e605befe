"""Outputs are all or nothing."""
import functools
import os
import resource
import signal
import stat
import subprocess

from support import ROOT, TRIAS, FolderTest


class Outputs(FolderTest):
    def setUp(self):
        super().setUp()
        self.write("t.asm", " ds 5000,1\n")
        self.write("t.bin", "old")

    def assert_untouched(self):
        self.assertEqual((self.names(), self.read("t.bin")), (["t.asm", "t.bin"], b"old"))

    def test_an_error_in_the_source(self):
        self.write("t.asm", " nop\n rte\n")
        self.trias("t.asm", "-l", "t.lst", status=1)
        self.assert_untouched()

    def test_a_missing_folder_for_another_output(self):
        self.assertIn("'gone/t.lst'", self.trias("t.asm", "-l", "gone/t.lst", status=1).stderr)
        self.assert_untouched()

    def test_the_map_fails_and_is_held_back_with_the_rest(self):
        self.trias("t.asm", "--map", "gone/t.map", status=1)
        self.trias("t.asm", "--map", "t.map", "-l", "gone/t.lst", status=1)
        self.assert_untouched()

    def test_no_room_for_the_file(self):
        self.trias("t.asm", "--symbols", "t.sym", status=1,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
        self.assert_untouched()

    def test_no_memory_for_the_listing(self):
        """A row is held whole, and each of these characters takes five."""
        try:
            os.close(os.open(self.folder, os.O_TMPFILE | os.O_WRONLY))
        except (AttributeError, OSError):
            self.skipTest("every file needs a name here")
        self.write("t.asm", " nop ;" + "<" * (8 << 20))
        limits = ({"preexec_fn": functools.partial(resource.setrlimit, resource.RLIMIT_AS,
                                                   (megabytes << 20,) * 2)}
                  for megabytes in range(16, 200, 4))
        limit = next(limit for limit in limits  # the least that is enough to assemble and prove
                     if not self.trias("t.asm", "-n", "-l", "/dev/null", status=None,
                                       **limit).returncode)
        self.assertIn("out of memory", self.trias("t.asm", "-l", "t.htm", status=1, **limit).stderr)
        self.assert_untouched()

    def test_a_full_device(self):
        self.trias("t.asm", "-l", "/dev/full", status=1)
        self.assert_untouched()

    def test_a_name_that_is_too_long(self):
        self.trias("t.asm", "-l", "x" * 300, status=1)
        self.assert_untouched()

    def test_a_later_rename_fails(self):
        """The listing fills a pipe, and meanwhile a folder takes the name of the last output."""
        self.write("t.asm", " nop\n" * 20000)
        with subprocess.Popen([TRIAS, "t.asm", "-l", "-", "--symbols", "new", "-M", "late"],
                              cwd=self.folder, stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE) as process:
            process.stdout.peek(1)
            (self.folder / "late").mkdir()
            self.assertIn(b"cannot write 'late'", process.communicate(timeout=60)[1])
        (self.folder / "late").rmdir()
        self.assert_untouched()

    def test_no_backup_is_left(self):
        self.trias("t.asm", "-l", "t.lst")
        self.assertEqual(self.names(), ["t.asm", "t.bin", "t.lst"])

    def test_an_open_log_is_appended_to(self):
        self.write("t.asm", "x equ 1\n")
        with open(self.write("log", "before\n"), "a") as log:
            self.trias("-n", "t.asm", "--symbols", "/dev/stderr", stderr=log)
            self.trias("-n", "t.asm", "--symbols", f"/dev/fd/{log.fileno()}",
                       pass_fds=[log.fileno()])
        self.assertEqual(self.read("log"), b"before\n" + b"x: equ 0001h\n" * 2)

    def test_prints_are_neither_mixed_in_nor_lost(self):
        self.write("t.asm", " db 'A'\n print 1\n")
        done = self.trias("t.asm", "-o", "/dev/fd/1")
        self.assertEqual((done.stdout, done.stderr), ("A", "1\n"))
        with open("/dev/full", "w") as full:
            self.assertIn("prints", self.trias("t.asm", stdout=full, status=1).stderr)
        self.assert_untouched()

    def test_a_closed_pipe(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.trias("t.asm", "-l", "-", stdout=writer, status=1)
        os.close(writer)
        self.assert_untouched()

    def test_a_signal_while_a_pipe_is_full(self):
        self.write("t.asm", " nop\n" * 20000)
        with subprocess.Popen([TRIAS, "t.asm", "-l", "-"], cwd=self.folder,
                              stdout=subprocess.PIPE) as process:
            process.stdout.read(1)
            process.terminate()
            self.assertEqual(process.wait(30), -signal.SIGTERM)
        self.assert_untouched()

    def test_a_signal_while_files_are_written(self):
        def arrive_already():
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
            os.kill(os.getpid(), signal.SIGTERM)
        self.trias("t.asm", "-l", "t.lst", preexec_fn=arrive_already, status=1)
        self.assert_untouched()

    def test_an_output_that_is_an_input_or_another_output(self):
        self.write("t.asm", ' incbin "t.bin"\n')
        for line in ["", "-o ./t.asm", "-o a -l ./a", "-o - -l -"]:
            self.assertIn("it is also", self.trias("t.asm", *line.split(), status=1).stderr)
            self.assert_untouched()

    def test_the_mode_is_kept_and_a_link_followed(self):
        (self.folder / "t.bin").chmod(0o750)
        (self.folder / "link").symlink_to("t.bin")
        (self.folder / "dangling").symlink_to("t.lst")
        self.trias("t.asm", "-o", "link", "-l", "dangling")
        self.assertTrue((self.folder / "link").is_symlink())
        self.assertEqual(stat.S_IMODE((self.folder / "t.bin").stat().st_mode), 0o750)
        self.assertEqual(self.read("t.bin"), b"\x01" * 5000)
        self.assertIn(b"ds 5000", self.read("t.lst"))

    def test_a_named_pipe_is_written_into(self):
        os.mkfifo(self.folder / "pipe")
        reader = os.open(self.folder / "pipe", os.O_RDONLY | os.O_NONBLOCK)
        self.trias("t.asm", "-o", "pipe")
        self.assertEqual(os.read(reader, 9000), b"\x01" * 5000)
        os.close(reader)

    def test_the_same_bytes_in_any_folder_locale_and_time_zone(self):
        outputs = []
        for folder, locale, zone in [("a", "C", "UTC"), ("b/c", "C.UTF-8", "Asia/Tokyo")]:
            self.write(f"{folder}/s.asm", (ROOT / "examples/serial.asm").read_bytes())
            for listing in ("l.lst", "l.json", "l.html"):
                self.trias("s.asm", "-m", "msx", "-o", "s.tap", "-l", listing, "--symbols", "y",
                           "-M", "d", cwd=self.folder / folder,
                           env={"LC_ALL": locale, "TZ": zone})
            outputs.append({f.name: f.read_bytes() for f in (self.folder / folder).iterdir()})
        self.assertEqual(outputs[0], outputs[1])
        self.assertEqual(len(outputs[0]), 7)

    def test_a_snapshot_can_print(self):
        """The ROM leaves 5B00h in PR_CC. A device has sjasmplus's bytes, which are swapped."""
        self.write("t.asm", " org 8000h\n ret\n end 8000h\n")
        self.trias("t.asm", "-f", "sna")
        self.assertEqual(self.read("t.sna")[27 + 0x5C80 - 0x4000:][:2], b"\0\x5B")
        self.write("t.asm", ' device zxspectrum48\n savebin "two",5C80h,2\n')
        self.trias("t.asm", "-d", "sjasmplus")
        self.assertEqual(self.read("two"), b"\x5B\0")

    def test_the_make_rule(self):
        self.write("a b$#.inc", ' incbin "t.bin"\n')
        self.write("t.asm", ' include "a b$#.inc"\n include "a b$#.inc"\n')
        self.trias("t.asm", "-D", "X", "-o", "o ut", "-M", "t.d")
        self.assertEqual(self.read("t.d").decode(),
                         "o\\ ut: t.asm \\\n a\\ b$$\\#.inc \\\n t.bin\na\\ b$$\\#.inc:\nt.bin:\n")

    def test_the_make_rule_names_every_saved_file(self):
        self.write("t.asm", ' dw 1\n savebin "a",0,1\n savebin "b",1,1\n')
        self.trias("t.asm", "-d", "sjasmplus", "-M", "t.d")
        self.assertEqual(self.read("t.d"), b"a b: t.asm\n")


class HtmlMap(FolderTest):
    def test_it_gives_run_addresses_and_banks(self):
        self.write("t.asm", " bank 5,8000h,4000h\ngo: ret\n")
        page = self.trias("t.asm", "-n", "-l", "-", "--listing-format", "html").stdout
        for part in ('<rect class="bank" x="32768" width="16384"', "<td>5:8000-BFFF",
                     "<td>014000-017FFF", "<td>16383<td>", "<span>5:8000</span>"):
            self.assertIn(part, page)
