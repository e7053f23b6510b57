"""The page in headless Chromium, which a script at the page's end uses as a reader would."""

import html
import json
import os
import re
import shutil
import unittest

from harness import ODD, ODD_NAMES, WINDOW, ProgramTest

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = (
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--window-size=1600,900"),
    *(("--no-sandbox",) if os.geteuid() == 0 else ()),
)
READER = """<script>
const click = (selector) =>
  document.querySelector(selector).dispatchEvent(new MouseEvent("click", { bubbles: true }));
const ids = (selector) => all(selector).map((element) => element.id);
const seen = {};
try { %s } catch (error) { seen.error = String(error); }
document.body.dataset.seen = JSON.stringify(seen);
</script></body>"""


@unittest.skipUnless(CHROMIUM, "needs Chromium")
class Browser(ProgramTest):
    def browse(self, asked, script):
        self.onus(*asked, "--backward", "--html", "page.html")
        self.edit("page.html", "</body>", READER % script)
        profile = f"--user-data-dir={self.folder / 'profile'}"
        page = (self.folder / "page.html").as_uri()
        dump = self.execute(CHROMIUM, *FLAGS, profile, "--dump-dom", page).stdout
        return json.loads(html.unescape(re.search('data-seen="([^"]*)"', dump)[1]))

    def test_picking_stepping_and_zooming(self):
        script = """
            click("#ranking .actor-0 button");
            seen.panels = ids("section:has(.picked)");
            seen.lines = ids(".line.picked");
            click("#diagram .node.actor-0");
            seen.unpicked = all(".picked").length;
            click("#forward");
            seen.move = ids(".line.move");
            seen.nodes = all("svg .current").length;
            click("#why .rule");
            seen.advice = [...ids(".line.take"), ...ids(".line.avoid")];
            const panel = diagram.getBoundingClientRect();
            const drawn = diagram.querySelector(".graph").getBoundingClientRect();
            seen.fills = drawn.width * drawn.height > 0.6 * panel.width * panel.height;
            seen.legend = all("svg .legend").filter((node) => node.getClientRects()[0]).length;
            const whole = diagram.viewBox.baseVal.width;
            click("#zoom-in");
            seen.zoomed = diagram.viewBox.baseVal.width < whole;
            click("#fit");
            seen.fitted = diagram.viewBox.baseVal.width === whole;
        """
        self.assertEqual(
            self.browse(WINDOW, script),
            {"panels": ["ranking", "why", "path", "diagram", "source"]}
            | {"lines": ["line-20", "line-23", "line-24"], "unpicked": 0}
            | {"move": ["line-24"], "nodes": 1, "advice": ["line-23", "line-24"]}
            | {"fills": True, "legend": 1, "zoomed": True, "fitted": True},
        )

    def test_odd_names(self):
        script = """
            click("#ranking .actor-0 button");
            seen.name = document.querySelector("tr.picked th").textContent;
            seen.inDiagram = all("svg .picked").length > 0;
            seen.images = document.images.length;
        """
        expected = {"name": ODD_NAMES[0], "inDiagram": True, "images": 0}
        self.assertEqual(self.browse(ODD, script), expected)
