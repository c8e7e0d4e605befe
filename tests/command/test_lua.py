"""What a Lua script may not do, its limits, and what it takes from outside the source."""
from support import FolderTest


class Lua(FolderTest):
    def run_script(self, script, *options, status=0):
        self.write("t.asm", f" nop\n lua allpass\n{script}\n endlua\n")
        return self.trias("-d", "sjasmplus", "t.asm", "-o", "t.bin", *options, status=status)

    def refused(self, script, words):
        with self.subTest(script):
            self.assertIn(words, self.run_script(script, status=1).stderr)
            self.assertNotIn("t.bin", self.names())

    def test_without_the_library_only_lua_fails(self):
        self.environment["TRIAS_LUA"] = str(self.folder / "absent.so")
        self.refused("x = 1", "t.asm:2:2: error: Lua needs its library")
        self.refused("x = 1", "liblua5.4-0")
        self.assertEqual(self.assemble(" nop\n"), b"\0")

    def test_nothing_is_run_or_changed(self):
        self.write("mine", "kept")
        for call in ('os.execute("touch new")', 'io.popen("touch new")', 'os.remove("mine")',
                     'sj.shellexec("touch new")', 'os.rename("mine", "new")', 'io.output("mine")',
                     'io.open("mine", "w")', 'io.open("mine", "r+")', 'io.open("new", "a")',
                     'require("os").remove("mine")', 'package.loadlib("./mine", "*")'):
            self.refused(call, "is refused: a script may")
        self.run_script('assert(os.getenv("PATH") == nil)')
        self.run_script('assert(not io.open("mine"):write("x") and not debug and not string.dump)')
        self.assertEqual(self.names(), ["mine", "t.asm", "t.bin"])
        self.assertEqual(self.read("mine"), b"kept")

    def test_code_is_loaded_only_as_text(self):
        self.write("binary.lua", b"\x1bLuaT\0")
        for call in ('assert(load("\\27Lua", "x", "b"))', 'dofile("binary.lua")',
                     'require("binary")', '_pc("includelua binary.lua")'):
            self.refused(call, "attempt to load a binary chunk")

    def test_files_are_read_and_named_in_the_make_rule(self):
        self.write("data", b"ab\n12 \xff")
        self.write("lib/two.lua", "return 2")
        self.run_script("""if sj.pass == 1 then two = require("lib.two") end
            local file = io.open("data", "rb")
            local line, number, _, last, beyond = file:read("l", "n", 1, 1, 1)
            assert(not beyond and not sj.file_exists("absent"))
            _pc(("db '%s',%d,%d,%d,%d"):format(line, number, last:byte(), file:seek("end"), two))
            """, "--depfile", "t.d")
        self.assertEqual(self.read("t.bin"), b"\0ab\x0c\xff\x07\x02")
        self.assertLessEqual({b"data", b"lib/two.lua"}, set(self.read("t.d").split()))

    def test_an_output_is_not_read_in_its_older_state(self):
        self.write("out", "old")
        self.write("t.asm", ' device zxspectrum48\n savebin "out",0,1\n'
                            ' lua\n io.open("out")\n endlua\n')
        self.assertIn("is an output", self.trias("-d", "sjasmplus", "t.asm", status=1).stderr)

    def test_time_and_chance_are_the_same_in_every_pass(self):
        self.environment.update(SOURCE_DATE_EPOCH="86400", TZ="XXX-5")
        done = self.run_script("""local drawn = math.random(1 << 40)
            assert(drawn == (first or drawn))
            first = drawn
            print(os.time(), os.date("%Y-%m-%d %H"))""")
        self.assertRegex(done.stdout + done.stderr, r"^86400\s1970-01-02 00\n$")

    def test_limits_cannot_be_caught(self):
        for work, words in (("while true do end", "million steps"),
                            ("local s = ('x'):rep(1 << 30)", "256 MiB"),
                            ("('a'):rep(99):find(('a*'):rep(99) .. 'b')", "2 seconds")):
            self.refused(f"while true do coroutine.wrap(xpcall)(function() {work} end, print) end",
                         words)

    def test_exit_leaves_no_output(self):
        self.refused("pcall(sj.exit, 3) while true do end", "t.asm:3:1: error: the script ends")
