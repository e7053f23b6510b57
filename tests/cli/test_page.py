"""--svg and --html, without a browser."""

import json
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

from harness import ODD, ODD_NAMES, WINDOW, ProgramTest

IDLE = """mdp module M s : [0..3];
  [] s=0 -> (s'=1); [] s=1 -> (s'=2); [] s=2 -> (s'=1); [] s=2 -> (s'=3);
endmodule"""
DIGIT = {"kind": "bounded", "base": "int", "lower-bound": 0, "upper-bound": 2}
EDGES = [
    {
        "location": "l",
        "guard": {"exp": {"op": "=", "left": "x", "right": 0}},
        "destinations": [{"location": "l", "assignments": [{"ref": "x", "value": value}]}],
    }
    for value in (1, 2)
]
AUTOMATON = {"name": "Fork", "locations": [{"name": "l"}], "initial-locations": ["l"]}
FORK = {
    "jani-version": 1,
    "name": "fork",
    "type": "mdp",
    "variables": [{"name": "x", "type": DIGIT, "initial-value": 0}],
    "automata": [AUTOMATON | {"edges": EDGES}],
    "system": {"elements": [{"automaton": "Fork"}]},
}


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

    def test_a_rule_stands_below_its_line(self):
        self.onus(*WINDOW, "--backward", "--html", "page.html")
        below = self.read("page.html").split('id="line-23"')[1].split('id="line-24"')[0]
        self.assertIn("take line 23 (r'=1), not line 24 (r'=2)", "".join(Elements(below).texts))

    def test_rules_among_the_lines_tell_their_order(self):
        self.write(
            "match.prism",
            "mdp module A a : [0..2]; [] a=0 -> (a'=1);\n[] a=0 -> (a'=2); endmodule\n"
            "module B b : [0..2]; [] a>0 & b=0 -> 0.5 : (b'=1) + 0.5 : (b'=2); endmodule",
        )
        self.onus("analyze", "match.prism", "--bad", "a=b & a>0", "--html", "page.html")
        texts = "".join(Elements(self.read("page.html")).texts)
        self.assertIn("B rule 2 of 2 otherwise: at line 3 pick b'=1", texts)

    def test_no_folder_travels_with_the_page(self):
        (self.folder / "private place").mkdir()
        self.write("private place/w.prism", self.read("window.prism"))
        self.write("private place/w.props", 'label "broken" = w=3;\nA [ G !"broken" ]')
        files = [str(self.folder / "private place" / name) for name in ("w.prism", "w.props")]
        self.onus("analyze", *files, "--html", "page.html")
        page = self.read("page.html")
        self.assertIn(">w.prism<", page)
        self.assertNotIn("private", page)
        self.assertNotIn(self.folder.name, page)

    def test_the_property_comes_first_and_a_lasso_shows_its_loop(self):
        self.write("idle.prism", IDLE)
        self.onus("analyze", "idle.prism", "--property=A [ F s=3 ]", "--backward", "--html=p.html")
        page = Elements(self.read("p.html"))
        first = next(text for text in page.texts if "hold" in text)
        self.assertEqual(first, "A [ F s=3 ] does not hold")
        steps = {a["value"]: "data-loop" in a for tag, a in page.tags if "value" in a}
        self.assertEqual(steps, {"0": False, "1": True, "2": True, "3": True})

    def test_jani_is_listed_edge_by_edge(self):
        self.write("fork.jani", json.dumps(FORK))
        self.onus("analyze", "fork.jani", "--bad", "x=2", "--html", "page.html")
        listing = self.read("page.html").split('id="source"')[1].split("<script>")[0]
        self.assertNotIn("destinations", listing)
        first = "".join(Elements(listing.split('id="line-2"')[0]).texts)
        self.assertRegex(first, r"(?s)Fork.*x ?= ?0.*take Fork#1 \(x'=1\), not Fork#2")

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
