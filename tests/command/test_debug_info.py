"""--debug-info. The forms of the entries are those that sjasmplus 1.23 writes."""
from support import ROOT, FolderTest

SPECTRUM_128 = "pages.size:16384,pages.count:8,slots.count:4,slots.adr:0,16384,32768,49152"
ANY_MACHINE = "pages.size:65536,pages.count:32,slots.count:1,slots.adr:0"
NEXT = ("pages.size:8192,pages.count:224,slots.count:8,"
        "slots.adr:0,8192,16384,24576,32768,40960,49152,57344")
MEGAROM = """\
CHPUT   equ 0A2h
        bank 0,4000h,4000h
main:   call far
        bank 2,8000h,4000h
far:    ret
second  equ far+1
        phase 0C000h
copied: ret
        dephase
WIDE    equ 10000h
MINUS   equ -1
count   defl 1
"""


class DebugInfoTest(FolderTest):
    def lines(self, source, *words, name="t.sld"):
        self.assemble(source, "--debug-info", name, *words)
        return self.read(name).decode().splitlines()

    def entries(self, kind, source, *words):
        """Those of one type, without it."""
        return [line.replace(f"|{kind}|", " ").strip()
                for line in self.lines(source, *words)[2:] if line.split("|")[6] == kind]

    def geometry(self, source, *words):
        return self.entries("Z", source, *words)[0].split()[1]

    def test_a_whole_file(self):
        self.assertEqual(self.lines("N equ -2\n org 100h\ngo: ld a,N\n.x: db 1\n", name="T.SLD"), [
            "|SLD.data.version|1", "||K|KEYWORDS|WPMEM,LOGPOINT,ASSERTION",
            "t.asm|1||0|-1|-1|Z|" + ANY_MACHINE, "t.asm|1||0|-1|-2|L|,N,,+equ",
            "t.asm|3||0|0|256|L|,go,", "t.asm|3||0|0|256|T|", "t.asm|4||0|0|258|L|,go,x"])

    def test_macros_repeats_and_includes(self):
        self.write("lib/m,1.inc", "inner macro\n nop\n endm\n scf\n")
        source = (' include "lib/m,1.inc"\nouter macro\n inner\n rept 1\n ccf\n endm\n endm\n'
                  " outer\n rept 2\n xor a\n inner\n endm\n inc a \\ ret\n")
        self.assertEqual(self.entries("T", source), [
            "lib/m,1.inc|4||0|0|0", "t.asm|8|lib/m,1.inc|2|0|1", "t.asm|8||5|0|2",
            "t.asm|10||0|0|3", "t.asm|11|lib/m,1.inc|2|0|4",
            "t.asm|10||0|0|5", "t.asm|11|lib/m,1.inc|2|0|6", "t.asm|13||0|0|7", "t.asm|13||0|0|8"])

    def test_code_that_trias_writes(self):
        entries = self.entries("T", " delay 8\n jq far\n ds 200\nfar: ret\n", "-m", "z80")
        self.assertEqual(entries, ["t.asm|1||0|0|0", "t.asm|1||0|0|1", "t.asm|2||0|0|2",
                                   "t.asm|4||0|0|205"])

    def test_virtual_blocks_have_labels_and_no_code(self):
        source = " virtual 0FFFEh\nflag: ds 1\n nop\ntop:\n endvirtual\n ret\n"
        self.assertEqual(self.entries("L", source),
                         ["t.asm|2||0|0|65534 ,flag,", "t.asm|4||0|-1|65536 ,top,,+equ"])
        self.assertEqual(self.entries("T", source), ["t.asm|6||0|0|0"])

    def test_modules_and_structs(self):
        source = (" struct pt\nx db 0\n ends\n module m\ngo nop\n.x nop\n module n\na.b nop\n"
                  "@top nop\n endmodule\np pt\n endmodule\nend_ nop\n")
        names = [entry.split()[1] for entry in self.entries("L", source, "-d", "sjasmplus")]
        self.assertEqual(names, [",pt,,+equ", ",pt,x,+equ", "m,go,", "m,go,x", "m.n,a.b,", ",top,",
                                 "m,p,", "m,p,x", ",end_,"])

    def test_linked_modules(self):
        self.write("u.asm", " public sub\nsub: nop\nloop: nop\n.x: ret\n")
        self.assertEqual(self.entries("L", " extern sub\nloop: jp sub\n", "--link", "u.asm"), [
            "t.asm|2||0|0|0 t,loop,", "u.asm|2||0|0|3 ,sub,", "u.asm|3||0|0|4 u,loop,",
            "u.asm|4||0|0|5 ,loop,x"])

    def test_banks(self):
        self.assertEqual(self.geometry(MEGAROM), ANY_MACHINE)
        self.assertEqual(self.entries("T", MEGAROM),
                         ["t.asm|3||0|0|16384", "t.asm|5||0|2|32768", "t.asm|8||0|3|49152"])

    def test_banks_of_a_spectrum(self):
        self.assertEqual(self.geometry((ROOT / "examples/spectrum128.asm").read_text()),
                         SPECTRUM_128)
        source = " bank 6,0C000h,4000h\n nop\n phase 6000h\n nop\n dephase\n"
        self.assertEqual(self.entries("T", source), ["t.asm|2||0|6|49152", "t.asm|4||0|5|24576"])
        self.assertEqual(self.geometry(" bank 20,0E000h,2000h\n mul d,e\n", "-m", "z80n"), NEXT)

    def test_devices(self):
        for device, geometry, pages in [
                ("zxspectrum48", SPECTRUM_128.replace("count:8", "count:4"), "23"),
                ("zxspectrum128", SPECTRUM_128, "23"), ("zxspectrum512", SPECTRUM_128, "23"),
                ("zxspectrumnext", NEXT, "40"), ("noslot64k", ANY_MACHINE, "03"),
                ("amstradcpc6128", ANY_MACHINE, "23")]:
            with self.subTest(device):
                source = f" device {device}\n org 8000h\n nop\n org 0C000h,3\n nop\n"
                self.assertEqual(self.geometry(source, "-d", "sjasmplus"), geometry)
                self.assertEqual(self.entries("T", source, "-d", "sjasmplus"), [
                    f"t.asm|3||0|{pages[0]}|32768", f"t.asm|5||0|{pages[1]}|49152"])

    def test_comments_for_the_debugger(self):
        source = """\
check   macro
        ; ASSERTION in
        nop ; LOGPOINT in
        endm
        org 10
        ; ASSERTION first
        db "; WPMEM" ; plain
        if 0
        ; ASSERTION skipped
        nop ; ASSERTION skipped
        endif
        check ; LOGPOINT call
        ds 2 ; WPMEM,2
N       equ 1 ; WPMEM N
        org 50
        ret
        ; ASSERTION last
"""
        self.assertEqual(self.entries("K", source), [
            "t.asm|6||0|0|10 ; ASSERTION first", "t.asm|12||0|0|17 ; LOGPOINT call",
            "t.asm|12||2|0|17 ; ASSERTION in", "t.asm|12||3|0|17 ; LOGPOINT in",
            "t.asm|13||0|0|18 ; WPMEM,2", "t.asm|14||0|0|20 ; WPMEM N",
            "t.asm|17||0|0|51 ; ASSERTION last"])

    def test_keywords_of_the_source(self):
        source = " sldopt comment WPMEM, MINE ; OTHER\n nop ; MINE\n nop ; OTHER\n"
        self.assertIn("||K|KEYWORDS|WPMEM,LOGPOINT,ASSERTION,MINE", self.lines(source))
        self.assertIn("t.asm|2||0|0|0 ; MINE", self.entries("K", source))
        self.assertNotIn("t.asm|3||0|0|1 ; OTHER", self.entries("K", source))

    def test_noice(self):
        self.assertEqual(self.lines(MEGAROM, name="t.Noi"), [
            "DEF CHPUT 0x00A2", "DEF copied 0xC000", "DEF far 0x028000", "DEF main 0x004000",
            "DEF second 0x028001"])

    def test_refusals_write_nothing(self):
        self.write("wide.asm", " .assume adl=1\n org 40000h\n ret\n")
        self.write("a|b.asm", " ret\n")
        self.write("t.sld", " ret\n")
        before = self.names()
        for words, status, message in [
                ("t.sld --debug-info t.sym", 2, "takes a .sld file"),
                ("t.sld --debug-info -", 2, "takes a .sld file"),
                ("t.sld --debug-info t.sld", 1, "t.sld"),
                ("a|b.asm --debug-info u.sld", 1, "cannot name 'a|b.asm'"),
                ("-m ez80 wide.asm --debug-info u.sld", 1, ":3:2: error: this is at 040000h"),
                ("-m ez80 wide.asm --debug-info u.noi", 1, "only addresses up to FFFFh")]:
            with self.subTest(words):
                self.assertIn(message, self.trias(*words.split(), status=status).stderr)
                self.assertEqual((self.names(), self.read("t.sld")), (before, b" ret\n"))
