"""The words that bash and zsh complete, and those that Vim colours."""
import re

from language import DIRECTIVES, MNEMONICS, REGISTERS
from support import ROOT, FolderTest

# zsh's terminal module types into either shell. There, `note` writes down a completed line.
TYPIST = """
    zmodload zsh/zpty
    zpty shell $1
    zpty -w shell 'note() { echo "$*" >>completed; }'
    shift
    for line in "$@" exit; do
        zpty -w shell "$line"
        while zpty -rt shell seen; do :; done
    done
    while zpty -r shell seen; do :; done"""
LINES = {"--dial\ttn\t-Wno-ga\t": "--dialect tniasm -Wno-gap",
         "--cpu=ez80a\t-dsd\t-f sr\t": "--cpu ez80adl -dsdas -f srec",
         "-t z80,r8\t --color=n\t--translate i\t": "-t z80,r800 --color never --translate intel",
         "--syntax a\t--listing-format h\t-Wer\t": "--syntax auto --listing-format html -Werror",
         "@fl\t@fo\tm\tga\t": "@flags.txt @folder/more flags.txt game.asm",
         "--map\tga\t": "--map game.asm",
         "-I f\t --output-root=f\t -If\t": "-I folder --output-root folder -Ifolder",
         "--deb\tga\t--nam\tfl\t--dat\tga\t": "--debug-info game.asm --names flags.txt --data ga"}


class Completion:
    def completed(self, lines):
        """The shells may differ in the = after an option and the / after a folder."""
        self.environment.update(HOME=str(self.folder), TERM="dumb", INPUTRC="/dev/null")
        self.command("zsh", "-f", "-c", TYPIST, "typist",
                     self.SHELL, self.SETUP, *(f"trias {line}\x01note " for line in lines),
                     status=None, timeout=60)
        return [" ".join(re.sub(r"=|/(?= |$)", " ", line).split()[1:])
                for line in self.read("completed").decode().splitlines()]

    def test_values_and_files(self):
        for name in ("flags.txt", "folder/more flags.txt", "game.asm"):
            self.write(name, "")
        self.assertEqual(self.completed(LINES), list(LINES.values()))

    def test_every_long_option(self):
        options = re.findall(r"^ +(?:-., |trias )?(--[a-z-]+)", self.trias("--help").stdout, re.M)
        self.assertIn("--debug-info", options)
        options.remove("--map")  # "--ma" begins another too, so it is in LINES
        self.assertEqual(self.completed(f"{option[:-1]}\t" for option in options), options)


class Bash(Completion, FolderTest):
    SHELL = "bash --norc -i"
    SETUP = f"source '{ROOT}/src/share/trias.bash'"


class Zsh(Completion, FolderTest):
    SHELL = "zsh -f -i"
    SETUP = f"bindkey -e; fpath=('{ROOT}/src/share' $fpath); autoload compinit; compinit -Du"


class Vim(FolderTest):
    def check_groups(self, expected):
        """Each line has a ^ before the character to look at."""
        self.write("t.asm", "".join(line.replace("^", "") + "\n" for line in expected))
        places = [[number, line.index("^") + 1] for number, line in enumerate(expected, 1)]
        self.write("try.vim", f"""
            source {ROOT}/src/share/trias.vim
            let groups = map({places}, {{_, at -> synIDattr(synID(at[0], at[1], 1), 'name')}})
            call writefile(groups, 'groups')
            quit""")
        self.command("vim", "-Nes", "-u", "NONE", "-i", "NONE", "t.asm", "-S", "try.vim")
        groups = self.read("groups").decode().replace("trias", "").splitlines()
        self.assertEqual(dict(zip(expected, groups)), expected)

    def test_the_parts_of_a_line(self):
        self.check_groups({
            "^top: ld hl,0FFh": "Label", "^top nop": "Label", " ^top: nop": "IndentedLabel",
            " ^top equ 1": "IndentedLabel", "top:^=1": "Operation", " ld hl,^0FFh": "Number",
            " cp ^'x'": "String", " ex af,af' ^; it's": "Comment", " db ^sizeof(s)": "Function",
            " ld.^lil hl,0": "Operation", "^org 100h": "Operation", "^ld a,b": "Operation",
            "^#include x": "Operation", " nop : ^djnz $": "Operation", " db s ? t : ^u": ""})

    def test_every_operation(self):
        self.check_groups({f"{before} ^{word}": "Operation"
                           for word in MNEMONICS + DIRECTIVES for before in ("", "top:")})

    def test_every_register(self):
        self.check_groups({f" push ^{word}": "Register" for word in REGISTERS})
