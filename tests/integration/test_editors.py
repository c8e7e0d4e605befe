"""The settings for VS Code in examples/project, and those for Vim."""
import json
import re
import shutil

from support import ROOT, FolderTest


class Project(FolderTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "examples/project", self.folder, dirs_exist_ok=True)
        self.tasks = {task["label"]: task
                      for task in json.loads(self.read(".vscode/tasks.json"))["tasks"]}

    def run_task(self, label, **options):
        task = self.tasks[label]
        if "dependsOn" in task:
            self.run_task(task["dependsOn"])
        return self.command(task["command"], *task["args"], **options)

    def test_the_flags_are_a_command_line(self):
        listing = self.trias("@trias-flags.txt", "-l", "-").stdout
        self.assertIn("r800", listing.lower())

    def test_the_problem_matchers(self):
        self.write("message.inc", ' db "x:1:1: error: no",nowhere\n')
        for label in ("build", "check"):
            pattern = self.tasks[label]["problemMatcher"]["pattern"]
            lines = self.run_task(label, status=1).stderr.splitlines()
            found = [[match[pattern[part]] for part in ("file", "line", "column", "severity")]
                     for line in lines if (match := re.search(pattern["regexp"], line))]
            self.assertEqual(found, [["message.inc", "1", "24", "error"],
                                     ["main.asm", "12", "9", "note"]])

    def test_the_launch_gets_its_files_and_labels(self):
        launch, = json.loads(self.read(".vscode/launch.json"))["configurations"]
        self.run_task(launch["preLaunchTask"])
        entries = b"".join(self.read(file["path"]) for file in launch["sjasmplus"]).decode()
        for setting in ("execAddress", "topOfStack"):
            self.assertIn(f"|L|,{launch[setting]},", entries)
        for file, instruction in zip(launch["loadObjs"], ("cpm.asm|9", "main.asm|6")):
            self.assertTrue(self.read(file["path"]))
            self.assertIn(f"{instruction}||0|0|{int(file['start'], 0)}|T|", entries)

    def test_vim(self):
        self.write("vim/ftplugin/trias.vim", (ROOT / "src/share/ftplugin.vim").read_bytes())
        self.write("message.inc", " jp far?\nfar?: db nowhere\n")
        self.write("main.asm", ' include "message.inc"\n jp far?\n')
        self.write("try.vim", """
            set runtimepath^=vim
            filetype plugin on
            set filetype=trias
            normal! 2G$
            let found = [printf(&commentstring, 'x'), expand('<cword>'), execute('dsearch far?')]
            set makeprg=trias
            silent make! main.asm
            let found += map(getqflist(), {_, e -> join([bufname(e.bufnr), e.lnum, e.col, e.type])})
            call writefile(map(found, {_, text -> trim(text)}), 'found')
            quit""")
        self.command("vim", "-Nes", "-u", "NONE", "-i", "NONE", "main.asm", "-S", "try.vim")
        self.assertEqual(self.read("found").decode().splitlines(), [
            "; x", "far?", "far?: db nowhere", "message.inc 2 10 e", "main.asm 1 2 n"])
