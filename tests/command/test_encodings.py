"""However a source is saved, it gives the bytes that its text calls for, or a message."""
import language
from properties import PropertyTest

LINE_ENDS = ["\n", "\r", "\r\n", "\r\r\n", "\n\r"]
# Alone, these are ASCII's \ { | } @ A a ^ [ ], a no-break space, or LF, CR and Ctrl-Z plus 80h.
AWKWARD_BYTES = b"\\{|}@Aa^[]\xa0\x85\x8a\x8d\x9a\xff"
CONTROLS = "\x01\x07\x08\t\x0c\x10\x16\x1b\x7f"
WIDE_BLANKS = "\xa0\u2002\u3000"
# Chinese comes first, since Python and iconv differ on the other letters of Big5.
LETTERS = [chr(code) for code in [*range(0x4E00, 0x9FA0), *range(0xC0, 0x180), *range(0x410, 0x450)]
           if chr(code).isalpha()]

# iconv's name, a mark for the start of the file, and whether trias must be told the name.
ENCODINGS = [
    ("utf-8", "", False), ("utf-8", "\ufeff", False),
    ("utf-16le", "\ufeff", False), ("utf-16be", "\ufeff", False),
    ("shift_jis", "", True), ("euc-jp", "", True), ("gbk", "", True), ("big5", "", True),
    ("cp866", "", False), ("cp1251", "", False), ("latin1", "", False),
]


def awkward_letters(encoding):
    """For each awkward byte, a letter that ends in it; and one that may be harmless."""
    endings = {letter.encode(encoding, "ignore")[-1:]: letter for letter in reversed(LETTERS)}
    endings.pop(b"", None)
    return [letter for ending, letter in endings.items() if ending in AWKWARD_BYTES] + [
        max(endings.values())]


def places(dialect):
    """Lines with @ for a text, and whether the text's bytes are emitted or else one byte 1."""
    yield "a comment", " db 1 ;@", False
    yield "a line of comment", ";@\n db 1", False
    yield "a string", ' db "@"', True
    yield "a string in single quotes", " db '@' ;@", True
    yield "a skipped string", ' if 0\n db "@"\n else\n db 1\n endif', False
    yield "a string in a macro", 'say macro A,a1\n db "@" ;@\n endm\n say 1,2', True
    if dialect != "glass":  # whose arguments are values
        yield "a string as an argument", 'say macro t,u\n db t\n endm\n say "@",2', True
        yield "an argument", "say macro t\n ifidn <t>,<@>\n db 1\n endif\n endm\n say @", False
    if dialect in ("m80", "dri"):
        yield "a pasted argument", "say macro t\n db '&t'\n endm\n say @", True
    if dialect in ("sjasm", "sjasmplus"):
        yield "a block comment", " /*@*/ db 1 //@", False
    if dialect == "tniasm":
        yield "a block comment", "{@}\n db 1", False


class Encodings(PropertyTest):
    def text(self, place, letters, encoding):
        others = [] if place in ("an argument", "a pasted argument") else [
            other for other in CONTROLS + WIDE_BLANKS if other.encode(encoding, "ignore")]
        middle = self.random.choices(letters + others, k=2)
        return "".join([self.random.choice(letters), *middle, self.random.choice(letters)])

    def try_place(self, dialect, encoding, mark, needs_name, letters, place, lines, is_emitted):
        text = self.text(place, letters, encoding)
        options = ["--input-charset", encoding]
        # Strings keep the file's bytes, but those of UTF-16 become UTF-8.
        emitted = "utf-8" if mark else encoding
        choice = self.random.randrange(3)
        if choice == 0 and (not needs_name or place in ("a comment", "a line of comment")):
            options = []
        elif choice == 1:
            options, emitted = options + ["--string-charset", "utf-8"], "utf-8"
        line_end = self.random.choice(LINE_ENDS)
        source = mark + f" db 2\n{lines}\n db 3\n".replace("\n", line_end).replace("@", text)
        code = b"\2" + (text.encode(emitted) if is_emitted else b"\1") + b"\3"
        self.expect(code, f"{place} in {encoding}", source.encode(encoding), dialect, *options,
                    groups=[encoding, place, repr(line_end)])

    def test_awkward_characters(self):
        for encoding, mark, needs_name in ENCODINGS:
            letters = awkward_letters(encoding)
            for dialect in language.WITH_STRINGS:
                for place in places(dialect):
                    self.try_place(dialect, encoding, mark, needs_name, letters, *place)
        self.conclude(share=0.9)
