"""The HTML listing in Chromium. A script is appended to the page to report what was laid out."""
import html
import json
import os
import re

from support import ROOT, FolderTest

PROBE = """<script>
const rows = [...document.querySelectorAll("main section > div")];
const colour = (selector, property) => getComputedStyle(document.querySelector(selector))[property];
const ids = new Set([...document.querySelectorAll("[id]")].map(element => element.id));
document.documentElement.dataset.report = JSON.stringify({
  rows: rows.length,
  source: rows.slice(0, 40).map(row => row.querySelector("code").textContent),
  hovers: rows.slice(0, 40).map(row => row.title),
  shades: rows.slice(0, 40).map(row => getComputedStyle(row).backgroundColor),
  links: document.querySelectorAll("main a").length,
  broken: [...document.links].filter(link => !ids.has(link.getAttribute("href").slice(1))).length,
  foreign: document.querySelectorAll("script, img, link, iframe").length - 2,
  fetched: performance.getEntriesByType("resource").length,
  paper: colour("body", "backgroundColor"),
  inks: ["body", "a", "small"].map(selector => colour(selector, "color")),
  bar: colour("main span[style]", "backgroundImage"),
  map: document.querySelector("svg rect").getBoundingClientRect().width,
  seen: look(),
  overflow: document.documentElement.scrollWidth - innerWidth,
});
</script>"""

HELPERS = """
const all = selector => [...document.querySelectorAll(selector)];
const table = document.querySelector(".times");
const names = () => [...table.tBodies[0].rows].filter(row => !row.hidden)
  .map(row => row.cells[0].textContent).join(" ");
const sortBy = text => {
  [...table.querySelectorAll("button")].find(button => button.textContent == text).click();
  return names();
};
"""

ROUTINES = """ org 9FFEh
quick: ret
slow: ld b,200
.on: djnz .on
 ret
lost: nop
 jp (hl)
fair: ld b,3
.on: dec a
 jr z,.skip
 nop
.skip: djnz .on
 ret
"""


def luminance(colour):
    channels = [int(part) / 255 for part in re.findall(r"\d+", colour)]
    return sum(w * c ** 2.2 for w, c in zip((0.2126, 0.7152, 0.0722), channels))


def contrast(one, other):
    darker, lighter = sorted(map(luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


class Browser(FolderTest):
    def look_at(self, source, is_dark=False, options=(), look="return null"):
        self.assemble(source, "-m", "msx", "-t", "msx,zbk", "-l", "t.html", *options)
        probe = PROBE.replace("<script>", "<script>function look() {" + HELPERS + look + "}")
        page = self.write("probed.html", self.read("t.html") + probe.encode())
        flags = ("--headless --disable-gpu --disable-quic --no-first-run --disable-sync "
                 "--disable-background-networking --disable-component-update --dump-dom "
                 f"--window-size=1200,800 --blink-settings=preferredColorScheme={int(not is_dark)}")
        as_root = ["--no-sandbox"] * (os.geteuid() == 0)
        dom = self.command("chromium", *flags.split(), *as_root,
                           f"--user-data-dir={self.folder}/profile", page.as_uri()).stdout
        report = json.loads(html.unescape(re.search(r'data-report="([^"]*)"', dom)[1]))
        self.assertEqual([report[key] for key in ("broken", "foreign", "fetched")], [0, 0, 0])
        self.assertLessEqual(report["overflow"], 0)
        return report

    def test_a_small_program_in_light_and_dark(self):
        for is_dark in (False, True):
            report = self.look_at((ROOT / "examples/serial.asm").read_bytes(), is_dark)
            self.assertEqual(luminance(report["paper"]) < 0.5, is_dark)
            self.assertGreater(min(contrast(ink, report["paper"]) for ink in report["inks"]), 4.5)
            self.assertIn("Z80 bus: fetch 4, read 3, out 4", report["hovers"])
            self.assertIn("linear-gradient", report["bar"])
            self.assertGreater(report["map"], 1)
            self.assertGreater(report["links"], 15)

    def test_a_run_shades_its_hot_lines(self):
        source = " org 8000h\ntop: ld b,30\n.on: nop\n djnz .on\n ret\n jr top\n"
        for is_dark in (False, True):
            shades = self.look_at(source, is_dark, ["--run"])["shades"]
            opacities = [float(m[1]) if (m := re.search(r"(?:/|rgba.*,) ([\d.]+)\)", shade)) else 1
                         for shade in shades]
            self.assertEqual((opacities[3], opacities[5]), (1, 0))
            self.assertAlmostEqual(opacities[2], 150 / 415, delta=0.01)

    def test_routines_sort_and_filter(self):
        seen = self.look_at(ROUTINES, look="""
            const sorted = ["worst", "worst", "routine", "time", "addr"].map(sortBy);
            return sorted.concat(["S", "computed", "a00 fa", ""].map(text => {
              all("h2 input")[0].value = text;
              all("h2 input")[0].dispatchEvent(new Event("input"));
              return names();
            }));""")["seen"]
        self.assertEqual(seen, ["slow fair quick lost", "quick fair slow lost",
                                "fair lost quick slow", "slow fair quick lost",
                                "quick slow lost fair",
                                "slow lost", "lost", "fair", "quick slow lost fair"])

    def test_a_reason_links_to_its_line(self):
        seen = self.look_at(ROUTINES, look="""
            return all(".why a").map(link => (link.click(),
              document.querySelector(":target").parentNode.querySelector("code").textContent));""")
        self.assertEqual(seen["seen"], [" jp (hl)"])

    def test_the_margin_has_a_jump_inside_a_loop(self):
        seen = self.look_at(ROUTINES, look="""
            return all("section s").map(margin => [...margin.children].map(b => b.className));""")
        self.assertEqual(seen["seen"][3], ["f t l"])
        self.assertEqual(seen["seen"][7:], [[], ["", "d t l"], ["d f", "u d l"], ["u d", "u d l"],
                                            ["u t", "u f l"], []])

    def test_columns_switch_off_to_keep_the_source_in_view(self):
        every = "8085,z80,r800,turbor,kl5c8012,kc160"
        seen = self.look_at(ROUTINES, options=["-t", every], look="""
            const edges = () => new Set(all("main code").map(code => code.offsetLeft));
            const before = edges(), off = all("nav input:not(:checked)").length;
            all("nav input")[1].click();
            return {off, before: [...before], after: [...edges()],
                    shown: all(".c0").filter(cell => cell.offsetWidth).length};""")["seen"]
        self.assertEqual((seen["off"] > 0, seen["shown"]), (True, 0))
        (before,), (after,) = seen["before"], seen["after"]
        self.assertLess(after, before - 100)

    def test_source_text_stays_text(self):
        lines = ["top: nop ; </code><script>alert(1)</script> &amp; <!--",
                 ' db "<img src=x>",\'"\' ; é']
        self.assertEqual(self.look_at("\n".join(lines))["source"], lines)

    def test_thirty_thousand_lines(self):
        routines = "".join(f"r{n}: ld b,2\n.on: djnz .on\n ret\n" for n in range(10000))
        report = self.look_at(routines)
        self.assertEqual((report["rows"], report["links"]), (30000, 30000))
