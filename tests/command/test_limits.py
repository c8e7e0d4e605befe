"""Past a limit comes a clear error, and below one there is none: all under caps on memory and time.

The caps are far above what is needed. They catch work that explodes, and measure nothing.
"""
import resource

from support import FolderTest


def capped(megabytes):
    def apply():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
    return apply


class Limits(FolderTest):
    def refused(self, source, words, *options):
        self.write("t.asm", source)
        done = self.trias("t.asm", *options, status=1, preexec_fn=capped(2048))
        self.assertIn(words, done.stderr)
        self.assertLess(len(done.stderr), 100000)

    def accepted(self, source, *options, megabytes=1024):
        self.write("t.asm", source)
        self.trias("t.asm", "-o", "t.out", *options, preexec_fn=capped(megabytes))
        return self.read("t.out")

    def test_file_size(self):
        with open(self.folder / "big", "wb") as big:
            big.truncate((256 << 20) + 1)
        self.refused(" include big\n", "256 MiB")
        self.refused(' incbin "/dev/zero"\n', "256 MiB")

    def test_image_size(self):
        self.refused(" rept 300\n org 0\n ds 65536\n endm\n", "16 MiB", "-d", "z80asm")
        self.refused(" bank 1024,0,4000h\n", "from 0 to 1023")

    def test_memory_follows_the_bytes_written(self):
        image = self.accepted(" db 1\n org 0FFFFFFh\n db 2\n", "-mkc160", "-fhex", megabytes=12)
        self.assertEqual(len(image.split()), 4)

    def test_nested_includes(self):
        self.refused("x: include t.asm\n include t.asm\n", "includes are nested more than 256")

    def test_includes_that_multiply(self):
        for level in range(40):
            self.write(f"f{level}", f" include f{level + 1}\n" * 2 + "\n" * 50)
        self.write("f40", "\n")
        self.refused(" include f0\n", "20 million lines")

    def test_nested_macros(self):
        self.refused("m macro\n m\n m\n endm\n m\n", "expansions are nested more than 256")
        down = "m macro\nn = n-1\n if n\n m\n endif\n endm\nn = {}\n m\n ret\n"
        self.assertEqual(self.accepted(down.format(256)), b"\xc9")
        self.refused(down.format(257), "more than 256")

    def test_nested_conditionals(self):
        self.assertEqual(self.accepted(" if 1\n" * 256 + " ret\n" + " endif\n" * 256), b"\xc9")
        self.refused(" if 1\n" * 257 + " endif\n" * 257, "conditionals are nested more than 256")

    def test_nested_brackets(self):
        self.assertEqual(self.accepted(" db " + "(" * 256 + "1" + ")" * 256), b"\x01")
        self.refused(" db " + "(" * 257 + "1" + ")" * 257, "brackets are nested more than 256")
        self.refused(" db " + "-" * 100000 + "1", "nested too deeply")

    def test_expanded_lines(self):
        self.refused(" rept 100000\n rept 100000\nn = 1\n endm\n endm\n", "20 million lines")
        self.refused(" while 1\n endw\n", "20 million lines")

    def test_expanded_text(self):
        self.refused("m macro p\n m p p\n endm\n m xxxxxxxxxxxxxxxx\n", "1 GiB")

    def test_defines_that_multiply(self):
        defines = "".join(f" define d{n} d{n + 1}+d{n + 1}\n" for n in range(60))
        self.refused(defines + " db d0\n", "limit")

    def test_passes(self):
        self.refused(" ds fin+1\nfin:\n", "after 100 passes")

    def test_long_lines_and_names(self):
        name = "n" * 1000000
        self.assertEqual(self.accepted(f"{name} equ 1\n dword {name}" + "+1" * 999999 + "\n"),
                         (1000000).to_bytes(4, "little"))

    def test_a_long_list_of_unclosed_angles(self):
        source = " irp x," + "<," * 200000 + "<\n endm\n db 1\n"
        self.assertEqual(self.accepted(source), b"\x01")

    def test_a_long_chain_of_later_constants(self):
        chain = "".join(f"k{n} equ k{n + 1}+1\n" for n in range(200000))
        self.assertEqual(self.accepted(f" d24 k0\n{chain}k200000 equ 0\n"),
                         (200000).to_bytes(3, "little"))

    def test_each_jq_pushes_the_one_before_out_of_reach(self):
        links = "".join(f" jq to{n}\nto{n - 1}:\n ds 125\n" for n in range(1, 400))
        image = self.accepted(links + " nop\n nop\n nop\nto399:\n")
        self.assertEqual(image.count(b"\x00" * 125 + b"\xc3"), 398)

    def test_timing_does_not_follow_each_path(self):
        branches = " jr z,$+3\n nop\n" * 2000
        calls = "".join(f"c{n}: call c{n + 1}\n call c{n + 1}\n ret\n" for n in range(40))
        self.accepted(f"top:{branches} ret\n{calls}c40: ret\n"
                      " assert mincycles(top) == 22010 && maxcycles(top) == 24010\n"
                      " assert cycles(c0) == 54*(1<<40)-44\n")

    def test_a_web_of_jumps(self):
        web = "".join(f"w{n}: dec a\n jp nz,w{n * 769 % 2000}\n" for n in range(2000))
        self.accepted(web + " ret\n", "-l", "t.lst", megabytes=100)
        self.assertRegex(self.read("t.lst").decode(), r"\nw0 +0000 ")

    def test_routines_that_run_into_one_another(self):
        self.accepted("".join(f"r{n}: nop\n" for n in range(60000)) + " ret\n", "-l", "t.lst")
        self.assertRegex(self.read("t.lst").decode(), r"\nr0 +0000 +1 +z80 +240010 +240010\n")
