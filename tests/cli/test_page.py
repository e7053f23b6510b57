"""--svg and --html, without a browser."""

import re
from html.parser import HTMLParser
from xml.etree import ElementTree

from harness import ODD, ODD_NAMES, WINDOW, ProgramTest


class Elements(HTMLParser):
    def __init__(self, page):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(page)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append(data)


class Pages(ProgramTest):
    def test_svg(self):
        self.onus(*ODD, "--svg", "odd.svg")
        self.assertTrue(ElementTree.parse(self.folder / "odd.svg").getroot().tag.endswith("svg"))

    def test_the_source_has_the_colours_of_the_diagram(self):
        self.onus(*WINDOW, "--backward", "--html", "page.html", "--dot", "page.dot")
        lines = {a.get("id"): a for _, a in Elements(self.read("page.html")).tags}
        for line, actor in ((20, 0), (23, 0), (31, 1), (36, 2)):
            attributes = lines[f"line-{line}"]
            self.assertIn(f"actor-{actor}", attributes["class"].split())
            fill = re.search("--fill:(#[0-9a-f]{6})", attributes["style"])[1]
            self.assertIn(f'fillcolor="{fill}"', self.read("page.dot"))
        self.assertEqual(lines["line-8"]["class"], "line")

    def test_names_stay_text_and_nothing_is_fetched(self):
        self.onus(*ODD, "--backward", "--html", "page.html")
        page = Elements(self.read("page.html"))
        self.assertIn(ODD_NAMES[0], page.texts)
        self.assertEqual([tag for tag, _ in page.tags if tag in ("script", "img")], ["script"])
        self.assertFalse([a for _, a in page.tags if {"src", "href", "xlink:href"} & set(a)])

    def test_without_graphviz(self):
        nothing = {"PATH": str(self.folder)}
        self.assertIn(
            "graphviz", self.onus(*WINDOW, "--svg", "x.svg", env=nothing, status=2).stderr
        )
        self.assertIn("no diagram", self.onus(*WINDOW, "--html", "x.html", env=nothing).stderr)
        self.assertIn("Rebeca alone", self.read("x.html"))

    def test_a_failing_or_slow_dot_leaves_no_file(self):
        for status, message, script, limit in (
            (2, "dot failed: no luck", "echo no luck >&2; exit 1", "60"),
            (3, "time limit", "while :; do :; done", "0.5"),
        ):
            self.write("dot", f"#!/bin/sh\n{script}\n")
            (self.folder / "dot").chmod(0o755)
            asked = (*WINDOW, "--svg", "x.svg", "--time-limit", limit)
            run = self.onus(*asked, env={"PATH": str(self.folder)}, status=status)
            self.assertIn(message, run.stderr)
            self.assertFalse((self.folder / "x.svg").exists())
