"""trias-lsp in Neovim, set up by the lines in the manual."""
import json
import re

from support import ROOT, FolderTest


class Neovim(FolderTest):
    def test_every_feature(self):
        manual = (ROOT / "man/trias-lsp.1").read_text()
        self.write("init.lua", re.search(r"^local trias$.*?(?=^\.Ed)", manual, re.M | re.S)[0])
        self.write("trias-flags.txt", "main.asm\n--timing=z80,r800\n")
        self.write("main.asm", 'start: call wait\n ret\n include "wait.inc"\n')
        self.write("wait.inc", "wait: ld b,10\n.loop: dnjz .loop\n ret\n")
        self.environment |= {f"XDG_{part}_HOME": str(self.folder / "home")
                             for part in ("CACHE", "CONFIG", "DATA", "STATE")}
        self.command("nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua",
                     "-c", f"luafile {ROOT}/tests/integration/neovim.lua")
        seen = json.loads(self.read("seen"))
        self.assertIsNone(seen.get("failure"))
        self.assertRegex(seen.pop("instruction"), r"djnz[\s\S]*13/8")
        self.assertRegex(seen.pop("routine"), r"routine of 5 bytes\n +z80 +142 cycles")
        self.assertRegex(" | ".join(seen.pop("hints")),
                         r"^z80 7, r800 2 \| z80 13/8, .* routine: z80 142 "
                         r".* 10 rounds, each: z80 13 ")
        self.assertEqual(seen, {
            "included": ["wait.inc", 1, 7], "outline": ["wait"], "typed": "undefined symbol 'wa'",
            "completion": ["wait", "wait.loop"], "references": 3, "definition": ["wait.inc", 1],
            "renamed": ["start: call pause", " ret", ' db "😀é",pause & 0', ' include "wait.inc"']})
        self.assertEqual(self.read("wait.inc"), b"wait: ld b,10\n.loop: dnjz .loop\n ret\n")
