"""trias-lsp, and @FILE. The cycles are those of Zilog's and ASCII's data books."""
import os
import re
import urllib.parse

from editor import Editor, framed, point, span
from support import FolderTest

WHOLE = span(0, 0, 99999, 0)


def units(text):
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


class ServerTest(FolderTest):
    def setUp(self):
        super().setUp()
        self.editor = Editor()
        self.addCleanup(lambda: self.assertEqual(self.editor.close(), 0))
        self.texts = {}

    def uri(self, name="t.asm"):
        return (self.folder / name).as_uri()

    def name(self, uri):
        return os.path.relpath(urllib.parse.unquote(uri[len("file://"):]), self.folder)

    def open(self, text, name="t.asm"):
        self.texts[name] = text
        self.editor.open(self.uri(name), text)

    def lines(self, name):
        return re.split(r"\r\n|\r|\n", self.texts.get(name) or self.read(name).decode())

    def at(self, method, before, name="t.asm", **parameters):
        """Asks about the place that `before`, a part of a line, ends at."""
        number, line = next((n, line) for n, line in enumerate(self.lines(name)) if before in line)
        place = point(number, units(line[:line.index(before) + len(before)]))
        return self.editor.ask(method, self.uri(name), position=place, **parameters)

    def words(self, locations):
        """Each location as FILE:LINE:TEXT, with lines counted from 1."""
        found = []
        for location in locations:
            name, start, end = self.name(location["uri"]), *location["range"].values()
            line = self.lines(name)[start["line"]].encode("utf-16-le", "surrogatepass")
            text = line[2 * start["character"]:2 * end["character"]].decode("utf-16-le")
            found.append(f"{name}:{start['line'] + 1}:{text}".removeprefix("t.asm:"))
        return found

    def problems(self, name="t.asm"):
        self.editor.ask("documentSymbol", self.uri(name))
        uri = self.uri(name)
        return [(self.words([{"uri": uri, **problem}])[0], problem["message"])
                for problem in self.editor.problems.get(uri, [])]

    def references(self, before, name="t.asm"):
        return self.words(self.at("references", before, name)["result"])

    def definition(self, before, name="t.asm"):
        return self.words(self.at("definition", before, name)["result"])

    def hover(self, before):
        return self.at("hover", before)["result"]["contents"]["value"]

    def hints(self):
        hints = self.editor.ask("inlayHint", self.uri(), range=WHOLE)["result"]
        return [(hint["position"]["line"] + 1, hint["label"]) for hint in hints]

    def edited(self, edit):
        texts = {}
        for uri, changes in edit["changes"].items():
            lines = self.lines(self.name(uri))
            for change in sorted(changes, key=lambda c: -c["range"]["start"]["character"]):
                start, end = change["range"].values()
                line = lines[start["line"]]
                lines[start["line"]] = (line[:start["character"]] + change["newText"]
                                        + line[end["character"]:])
            texts[self.name(uri)] = "\n".join(lines)
        return texts

    def renamed(self, before, new, name="t.asm"):
        reply = self.at("rename", before, name, newName=new)
        return reply["error"]["message"] if "error" in reply else self.edited(reply["result"])

    def completions(self, before):
        return sorted(item["label"] for item in self.at("completion", before)["result"]["items"])


class Programs(ServerTest):
    def test_the_flags_name_the_program_and_buffers_hide_the_disk(self):
        self.write("trias-flags.txt", "src/main.asm\r\n\r\n-I lib\r\n-DSIZE=3\r\n")
        self.write("src/main.asm", ' include "a b.inc"\n ld a,value+SIZE\n')
        self.write("lib/a b.inc", "value equ 1\n")
        self.open("other equ SIZE\n", "lib/a b.inc")
        self.assertEqual(self.problems("lib/a b.inc"), [])
        self.assertEqual(self.problems("src/main.asm"),
                         [("src/main.asm:2:value", "undefined symbol 'value'")])
        self.editor.change(self.uri("lib/a b.inc"), "value", span(0, 0, 0, 5))
        self.assertEqual(self.problems("src/main.asm"), [])

    def test_closing_goes_back_to_the_disk(self):
        self.write("a.inc", " nop nop\n")
        self.open(' include "a.inc"\n')
        self.open(" nop\n", "a.inc")
        self.assertEqual(self.problems("a.inc"), [])
        self.editor.notify("textDocument/didClose", textDocument={"uri": self.uri("a.inc")})
        self.assertEqual(len(self.problems("a.inc")), 1)

    def test_an_include_belongs_to_the_open_file_that_includes_it(self):
        self.open(" jp start\n", "a.inc")
        self.assertEqual(len(self.problems("a.inc")), 1)
        self.open('start: include "sub/../a.inc"\n')
        self.write("sub/x", "")
        self.editor.notify("textDocument/didSave", textDocument={"uri": self.uri()})
        self.assertEqual(self.problems("a.inc"), [])

    def test_a_file_outside_the_program_gets_its_flags(self):
        self.write("trias-flags.txt", "-m\nr800\nmain.asm\n")
        self.write("main.asm", " nop\n")
        self.open(" mulub a,b\n")
        self.assertEqual((self.problems(), self.hints()), ([], [(1, "14")]))

    def test_wrong_flags_are_reported(self):
        self.write("trias-flags.txt", "--cpu=z81\n")
        self.open(" nop\n")
        self.assertIn("trias-flags.txt: unknown CPU 'z81'", self.problems()[0][1])

    def test_nothing_is_written_run_or_waited_for(self):
        os.mkfifo(self.folder / "pipe")
        self.write("trias-flags.txt", "t.asm\n-o t.bin\n-l t.lst\n--run\n")
        self.open(' output "own.bin"\n expect 0\n halt\n')
        self.assertEqual(self.problems(), [])
        self.open(' include "pipe"\n include "/dev/stdin"\n')
        self.assertEqual(len(self.problems()), 2)
        self.assertEqual(self.names(), ["pipe", "trias-flags.txt"])

    def test_a_buffer_has_the_bytes_of_the_named_encoding(self):
        self.write("trias-flags.txt", "--input-charset=shift_jis\n")
        self.open(' db "表示"\nafter: ret\n')
        self.assertIn("0004h", self.hover("aft"))

    def test_memory_stays_flat(self):
        self.open("m macro x\n ld a,x\n endm\n" + "".join(
            f"r{n}: m {n}\n.loop: djnz .loop\n jp r{n}\n" for n in range(20)))
        sizes = []
        for edit in range(1000):
            self.editor.change(self.uri(), " oops" if edit % 2 else " nop ", span(5, 0, 5, 99))
            self.editor.ask("inlayHint", self.uri(), range=WHOLE)
            self.editor.ask("references", self.uri(), position=point(3, 0))
            sizes.append(self.editor.megabytes())
        self.assertLess(max(sizes), max(sizes[:100]) + 0.3)


class Protocol(ServerTest):
    def test_malformed_messages_get_errors(self):
        for data, code in (
                (framed(b"{"), -32700), (framed(b""), -32700), (framed(b'"\xff"'), -32700),
                (framed(b"[" * 100000), -32700), (b"Content-Type: x\r\n\r\n", -32700),
                (b"Content-Length: 99999999999999999999\r\n\r\n{}", -32700),
                (framed([]), -32600), (framed({"id": 1}), -32600),
                (framed({"id": [], "method": "shutdown"}), -32600),
                (framed({"id": 1, "method": "initialize"}), -32600),
                (framed({"id": "x", "method": "none"}), -32601),
                (framed({"id": 1, "method": "textDocument/hover", "params": 3}), -32602)):
            self.editor.send(data)
            self.assertEqual(self.editor.reply()["error"]["code"], code, data[:60])
        self.assertIn("error", self.editor.ask("hover", self.uri(), position=point(-1, 0)))
        self.assertIsNone(self.editor.ask("hover", self.uri(), position=point(9, 9))["result"])

    def test_positions_in_any_text(self):
        for end in "\n", "\r\n", "\r", "\n\r", "\r\r\n":
            self.open(f'\ufeffgo: db "é😀\ud800",go{end}\tdw\u3000go ; go{end} db "😀",og{end}')
            step = len(re.findall(r"\r\n|\r|\n", end))
            self.assertEqual(self.references(",g"), ["1:go", "1:go", f"{1 + step}:go"], repr(end))
            self.assertEqual(self.problems()[0][0], f"{1 + 2 * step}:og")

    def test_changes_count_in_utf16(self):
        self.open(' db "😀",x\r\ny:\r\n')
        self.editor.change(self.uri(), "y", span(0, 9, 0, 99))
        self.assertEqual(self.problems(), [])

    def test_a_document_without_a_file(self):
        self.editor.open("untitled:1", " nop\n")
        hints = self.editor.ask("inlayHint", "untitled:1", range=WHOLE)["result"]
        self.assertEqual([hint["label"] for hint in hints], ["4"])


class Problems(ServerTest):
    def test_fixes(self):
        self.open("start: dnjz start\n jp strat\n ld a,ffh\n")
        actions = self.editor.ask("codeAction", self.uri(), range=WHOLE, context={})["result"]
        self.assertEqual([self.edited(action["edit"])["t.asm"].splitlines()[line]
                          for line, action in enumerate(actions)],
                         ["start: djnz start", " jp start", " ld a,0ffh"])

    def test_in_a_macro(self):
        self.open("m macro long\n ld long,nothing\n ld b,long\n endm\n m a\n m absent\n")
        places = [place for place, text in self.problems() if "undefined" in text]
        self.assertEqual(places, ["2:nothing", "5:m a", "6:absent"])


class Times(ServerTest):
    SOURCE = "wait: ld b,10\n.loop: nop\n djnz .loop\n ret\n"

    def test_hints(self):
        self.open(self.SOURCE)
        self.assertEqual(self.hints(), [(1, "7"), (2, "4"), (3, "13/8"), (4, "10"),
                                        (1, "routine: 182 cycles"),
                                        (3, "10 rounds, each: 17 cycles")])

    def test_hints_for_several_cpus(self):
        self.write("trias-flags.txt", "-t z80@4MHz,8080\n")
        self.open("go: ret z\n ld a,(ix+0)\n ret\n")
        self.assertEqual(self.hints(), [
            (1, "z80 11/5, 8080 11/5"), (2, "z80 19, 8080 -"), (3, "z80 10, 8080 10"),
            (1, "routine: z80 11 to 34 cycles = 2.75 to 8.5 µs, 8080 -")])

    def test_hints_of_expansions(self):
        self.open("m macro x\n nop\n ld a,x\n endm\n m b\n m 1\n rept 3\n inc hl\n endr\n"
                  " ret z : nop\n")
        self.assertEqual(self.hints(), [(2, "4"), (5, "8"), (6, "11"), (7, "18"), (8, "6"),
                                        (10, "11/5 : 4")])

    def test_no_proofs_with_errors(self):
        self.open(self.SOURCE.replace("nop", "npo"))
        self.assertEqual(self.hints(), [(1, "7"), (3, "13/8"), (4, "10")])
        self.assertIn("may be off", self.hover("wa"))

    def test_hover(self):
        self.open(" bank 3,8000h,4000h\n" + self.SOURCE)
        self.assertRegex(self.hover("wa"),
                         r"wait = 8000h \(32768\) in bank 3\nroutine of 6 bytes\n +z80 +182 cycles")
        self.assertIn(self.trias("--explain", "00").stdout, self.hover(": n"))


class Names(ServerTest):
    SCOPES = """\
 module game
main: jr .loop
.loop: call util.go
other: jr .loop
.loop: jp main.loop
 endmodule
 module util
go: jp game.main.loop
 endmodule
"""
    MACROS = """\
size equ 2
fill macro size,value
 local again
again: ld a,value+size
.x: djnz .x
 jr again
 endm
 fill size,limit
 fill 1,2
limit equ 3
again: ret
"""

    def test_local_labels_and_modules(self):
        self.open(self.SCOPES)
        self.assertEqual(self.definition("other: jr ."), ["5:.loop"])
        self.assertEqual(self.references("main: jr ."), ["2:.loop", "3:.loop", "5:loop", "8:loop"])
        self.assertEqual(self.definition("jp game.m"), ["2:main"])
        self.assertEqual(self.definition("call u"), ["7:util"])
        for before, old, new in ("module g", "game", "play"), ("jp m", "main", "first"):
            self.assertEqual(self.renamed(before, new), {"t.asm": self.SCOPES.replace(old, new)})
        for new in "on", ".on":
            self.assertEqual(self.renamed("other: jr .", new)["t.asm"].splitlines()[3:5],
                             ["other: jr .on", ".on: jp main.loop"])

    def test_macros(self):
        self.open(self.MACROS)
        self.assertEqual(self.references("siz"), ["1:size", "8:size"])
        self.assertEqual(self.references("value+s"), ["2:size", "4:size"])
        self.assertEqual(self.references("jr a"), ["3:again", "4:again", "6:again"])
        self.assertEqual(self.definition("djnz ."), ["5:.x"])
        self.assertEqual(self.definition(",lim"), ["10:limit"])
        self.assertEqual(self.references("fil"), ["2:fill", "8:fill", "9:fill"])

    def test_structs_defines_and_numbered_labels(self):
        self.open(" struct spot\nx byte\n ends\nhero spot\n define TOP hero.x\n"
                  "1: ld a,(TOP)\n ld a,(ix+spot.x)\n jr 1b\n")
        self.assertEqual(self.references("spot.x"), ["2:x", "5:x", "7:x"])
        self.assertEqual(self.references("hero s"), ["1:spot", "4:spot", "7:spot"])
        self.assertEqual(self.definition("(T"), ["5:TOP"])
        self.assertEqual(self.definition("jr 1"), ["6:1"])

    def test_lines_that_are_not_assembled(self):
        self.open('code: if 0\n jp code ; code\n endif\nidle macro\n dw code\n endm\n ld (code\n'
                  ' lx hl,code\n section code\n db "code"\n include "gone"\n')
        self.assertEqual(self.references("cod"), [f"{line}:code" for line in (1, 2, 5, 7, 8)])

    def test_linked_modules(self):
        self.write("trias-flags.txt", "--link\nt.asm\nb.asm\n")
        self.write("b.asm", " public go\ngo: jr own\nown: ret\n")
        self.open(" extern go\nown: call go\n")
        self.assertEqual(self.references("call g"), ["b.asm:1:go", "b.asm:2:go", "1:go", "2:go"])
        self.assertEqual(self.references("ow"), ["2:own"])

    def test_a_renaming_that_would_do_harm_is_refused(self):
        self.open("m macro n\n jp to##n\n endm\nto1: ld a,one\none equ 1\ntwo equ 2\n m 1\n")
        self.assertIn("has that name already", self.renamed("a,o", "two"))
        self.assertIn("undefined symbol 'to1'", self.renamed("to1", "go"))
        self.assertIn("is a register", self.renamed("a,o", "b"))
        self.assertIn("not a name", self.renamed("a,o", "1 x"))

    def rename_marked(self, source):
        """Renames the word at ^ to "new". A slash ends a line, and "if 0" opens a skipped one."""
        source = source.replace("/ ", "\n ").replace("|", "\n")
        before = source.partition("^")[0]
        self.open(source.replace("^", ""))
        place = point(before.count("\n"), len(before.rpartition("\n")[2]))
        reply = self.editor.ask("rename", self.uri(), position=place, newName="new")
        return reply["error"]["message"] if "error" in reply else self.edited(reply["result"])

    def test_renaming_reaches_what_is_not_assembled(self):
        """Each `old` must change, and nothing else."""
        for dialect, source in (
                ("trias", "^old: nop/ if 0|.x: nop/ endif|b1: ifexist old.x/ endif"),
                ("trias", " module ^old|f: if 0|g: nop/ endif/ endmodule/ if 0/ jp old.g/ endif"),
                ("trias", "^old: nop|m macro p=old/ jp p/ endm/ m"),
                ("trias", "^old macro/ endm/ if 0/ nop : old/ endif"),
                ("trias", " if 0|f: nop|.old: djnz .old/ else|f: nop|^.old: djnz .old/ endif"),
                ("trias", "^old: if 0/ module m|OLD: jp OLD/ endmodule/ jp m.OLD,old/ endif"),
                ("trias", "f: nop|.new: nop|g: nop|^.old: nop|m macro|.OLD: jr .OLD/ endm"),
                ("sjasmplus", "^old: nop| /*| call OLD| */ret| jp old //OLD"),
                ("sjasmplus", "^old: nop/ macro m p/ jp p/ endm/ m old //OLD"),
                ("sjasmplus", " macro m ^old/ db old /* a/* OLD*/OLD| OLD*/| endm/ m 1"),
                ("tniasm", "^old: if 0 {|jp OLD|}|jp old {OLD}|endif"),
                ("m80", "^old: nop/ .comment */ call OLD/ */ jp old")):
            with self.subTest(source):
                self.write("trias-flags.txt", f"-d {dialect}")
                self.editor.notify("workspace/didChangeWatchedFiles")
                wanted = source.replace("old", "new").replace("OLD", "old").replace("^", "")
                wanted = wanted.replace("/ ", "\n ").replace("|", "\n")
                self.assertEqual(self.rename_marked(source.replace("OLD", "old")),
                                 {"t.asm": wanted})

    def test_renaming_looks_at_other_configurations(self):
        for source in ("^foo equ 1|m macro new/ db foo,new/ endm",
                       "^foo equ 1/ module q|new equ 2/ if 0/ db foo/ endif/ endmodule",
                       "m macro ^p/ if 0/ db p,new/ endif/ endm|new equ 7/ m 3",
                       "^foo: if 0|new: nop/ endif", "^v = 1/ db v|new = 2/ db new"):
            self.assertIn("has that name already", self.rename_marked(source), source)
        for source in ("^p equ 1/ if 0/ ld a,p/ endif",
                       " struct s|^x byte/ ends/ if 0|g s/ ld a,(g.x)/ endif"):
            self.assertIn("is not assembled", self.rename_marked(source), source)

    def test_local_names_of_each_dialect_in_skipped_lines(self):
        for flags, name in (("", "@@x"), ("--underscore-locals", "_x"), ("-d ez80asm", "@x"),
                            ("-d sjasmplus", ".x")):
            with self.subTest(name):
                self.write("trias-flags.txt", flags)
                self.open(f"f: nop\n{name}: nop\n if 0\n jp {name}\ng: nop\n{name}: nop\n"
                          f" jp {name}\n endif\n")
                self.assertEqual(self.references(f"jp {name}"), [f"2:{name}", f"4:{name}"])
                new = name.replace("x", "y")
                self.assertEqual(self.renamed(f"jp {name}", new),
                                 {"t.asm": self.texts["t.asm"].replace(name, new, 2)})

    def test_nothing_is_offered_in_a_comment(self):
        self.write("trias-flags.txt", "-d sjasmplus")
        self.open("main: nop // to ma\n jp /* mai */ main\n")
        for method in "completion", "hover":
            for before in "to ma", "/* ma":
                self.assertIsNone(self.at(method, before)["result"])
        self.assertEqual(self.completions("*/ ma"), ["main"])

    def test_names_of_registers(self):
        self.open(" define D 5\nf: db D\n.l: if 0\n jp .l\n endif\n")
        self.assertEqual(self.references("db "), ["1:D", "2:D"])
        self.assertEqual(self.references("jp ."), ["3:.l", "4:.l"])

    def test_outline(self):
        def shape(symbols):
            return [(s["name"], s["range"]["start"]["line"] + 1, s["range"]["end"]["line"] + 1,
                     *shape(s["children"])) for s in symbols]
        self.open(self.SCOPES + "m macro\n nop\n endm")
        self.assertEqual(shape(self.editor.ask("documentSymbol", self.uri())["result"]), [
            ("game", 1, 6, ("main", 2, 3, (".loop", 3, 3)), ("other", 4, 6, (".loop", 5, 6))),
            ("util", 7, 12, ("go", 8, 12)), ("m", 10, 12)])

    def test_completion(self):
        self.open(self.SCOPES.replace("other: jr .loop", "other: jr .\n.lo: jp ma\n DJ\n jp ut"))
        self.assertEqual(self.completions("other: jr ."), [".lo", ".loop"])
        self.assertEqual(self.completions(".lo: jp ma"), ["main", "main.loop"])
        self.assertEqual(self.completions("jp ut"), ["util", "util.go"])
        self.assertEqual(self.completions(" DJ"), ["DJNZ"])


class ArgumentFiles(FolderTest):
    def test_one_argument_a_line(self):
        self.write("my file.asm", " db X\n")
        self.write("inner", "\ufeff-DX=5\r\n  my file.asm \r\n")
        self.write("outer", "-o out file.bin -w -m z80\n\n@inner\n--fill\n1\n")
        self.trias("@outer")
        self.assertEqual(self.read("out file.bin"), b"\5")

    def test_a_file_that_is_really_named_so(self):
        self.write("@t", " db 1\n")
        self.write("t", "--wrong\n")
        self.trias("@t", "-o", "@t.bin")
        self.assertEqual(self.read("@t.bin"), b"\1")

    def test_errors(self):
        self.write("loop", "@loop\n")
        self.assertIn("nested more than 8", self.trias("@loop", status=2).stderr)
        self.assertIn("cannot read '@gone'", self.trias("@gone", status=1).stderr)
        self.write("t.asm", " nop\n")
        self.write("flags", "t.asm\n")
        self.trias("@flags", "-o", "flags", status=1)
        self.assertEqual(self.read("flags"), b"t.asm\n")
