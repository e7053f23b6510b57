"""onus record and onus check."""

import json
import shutil
from xml.etree import ElementTree

from harness import ODD_NAMES, ROOT, SAMPLES, ProgramTest

WINDOW = {"name": "window", "model": "window.prism", "bad": "broken", "backward": True}
ODD = {"name": "../<odd> | name", "model": "odd.drn", "bad": "bad", "actors": "actions"}


class Nightly(ProgramTest):
    def suite(self, *checks):
        self.write("suite.json", json.dumps({"schema": 1, "checks": checks}))

    def record(self, *checks):
        self.suite(*checks)
        self.onus("record", "suite.json")

    def baselines(self):
        files = (self.folder / "suite.baselines").iterdir()
        return {file.name: (file.read_text(), file.stat().st_mtime_ns) for file in files}

    def findings(self, status=1):
        (check,) = self.json("check", "suite.json", status=status)["checks"]
        keys = ("kind", "actor", "old", "new")
        return [tuple(found[key] for key in keys if key in found) for found in check["findings"]]

    def make_ada_and_julia_throw(self):
        self.edit("window.prism", "[] a=0 -> (a'=2);", "")

    def test_a_regression_is_reported_everywhere(self):
        self.record(WINDOW)
        recorded = self.baselines()
        self.assertEqual(self.findings(status=0), [])
        model = self.read("window.prism")
        self.make_ada_and_julia_throw()
        self.assertEqual(
            self.findings(),
            [
                ("rose", "Rebeca", "2/3", "1"),
                ("fell", "Ada", "1/6", "0"),
                ("fell", "Julia", "1/6", "0"),
            ],
        )
        printed = self.onus("check", "suite.json", status=1).stdout
        self.assertIn("Rebeca rose: 2/3 → 1 (window.prism:23-24)", printed)
        self.assertIn("whose commands changed: Ada, Julia\n", printed)
        self.assertIn("- Rebeca rose: 2/3 → 1", self.read("suite.report/summary.md"))
        self.assertIn("+0.333", self.read("suite.report/window.dot"))
        junit = ElementTree.parse(self.folder / "suite.report/junit.xml")
        self.assertIn("Ada fell", junit.find("testsuite/testcase[@name='window']/failure").text)
        self.assertEqual(junit.find(".//testcase").get("classname"), "suite")
        rows = self.onus("check", "suite.json", "--format", "csv", status=1).stdout
        self.assertIn("\nwindow,regressed,rose,Rebeca,2/3,1,", rows)
        self.assertEqual(self.baselines(), recorded)

        self.write("window.prism", model)
        self.onus("check", "suite.json")
        self.assertFalse((self.folder / "suite.report/window.dot").exists())

    def test_actors_appear_and_vanish(self):
        self.record(WINDOW | {"rules": ["no new responsible actor"]})
        self.edit("window.prism", "module Julia", "module Jane")
        self.assertEqual(
            self.findings(),
            [
                ("appeared", "Jane", "0", "1/6"),
                ("vanished", "Julia", "1/6", "0"),
                ("rule", "Jane", "0", "1/6"),
            ],
        )

    def test_verdicts_and_counterexamples_change(self):
        self.record(WINDOW | {"ignore": ["values"]})
        self.edit("window.prism", "[] r=0 -> (r'=PLAIN);", "")
        self.assertEqual(
            self.findings(),
            [("verdict", "avoidable", "safe"), ("counterexample", "(a=0, j=0, r=0, w=0)", "none")],
        )

    def test_reordering_and_comments_change_nothing(self):
        schemes = ("modules", "actions", "states", "transitions", "vars:w,r")
        self.record(*(WINDOW | {"name": s, "actors": s} for s in schemes))
        recorded = {name: text for name, (text, _) in self.baselines().items()}
        head, *modules = self.read("window.prism").split("\nmodule ")
        modules[0], modules[1] = modules[1].replace("->", "// why\n ->"), modules[0]
        self.write("window.prism", "\n// Now first:\nmodule ".join((head, *modules)))
        self.onus("check", "suite.json")
        self.onus("record", "suite.json")
        self.assertEqual({name: text for name, (text, _) in self.baselines().items()}, recorded)

    def test_renumbering_changes_nothing(self):
        self.record(
            *(ODD | {"name": s, "actors": s, "backward": True} for s in ("states", "transitions"))
        )
        head, *states = self.read("odd.drn").split("state ")
        swapped = [states[0], "1" + states[3][1:], states[2], "3" + states[1][1:]]
        text = "state ".join((head, *swapped))
        self.write(
            "odd.drn",
            text.replace("\t1 :", "\tx :").replace("\t3 :", "\t1 :").replace("\tx :", "\t3 :"),
        )
        self.onus("check", "suite.json")

    def test_tolerances_are_exact(self):
        self.record(WINDOW)
        self.make_ada_and_julia_throw()
        self.suite(WINDOW | {"tolerance": "1/3"})
        self.assertEqual(self.findings(status=0), [])
        self.suite(WINDOW | {"tolerance": 0.3333333333333333})
        self.assertEqual(self.findings(), [("rose", "Rebeca", "2/3", "1")])

    def test_estimates_compare_by_their_intervals(self):
        sampled = WINDOW | {"engine": "sample", "samples": 2000, "rules": "Rebeca <= 2/3"}
        self.record(sampled)
        for seed in range(1, 4):
            self.suite(sampled | {"seed": seed})
            self.assertEqual(self.findings(status=0), [])
        self.make_ada_and_julia_throw()
        self.assertEqual(self.findings()[0][:2], ("rose", "Rebeca"))

    def test_probabilities_are_watched(self):
        self.record(
            {"name": "coin", "model": "coin.prism", "reach": "x=1", "chance": "probability"}
        )
        self.edit("coin.prism", "0.25:(x'=1) + 0.75", "0.5:(x'=1) + 0.5")
        self.edit("coin.prism", "0.75:(x'=1) + 0.25:(x'=2)", "(x'=1)")
        self.assertEqual(
            [f[:2] for f in self.findings()], [("rose", "v(empty)"), ("rose", "v(all)")]
        )

    def test_rules_fail_without_a_change(self):
        self.record(WINDOW | {"rules": ["Rebeca <= 1/2", "Ada < 0.2", "the verdict is safe"]})
        self.assertEqual(self.findings(), [("rule", "Rebeca", "2/3", "2/3"), ("rule", "avoidable")])

    def test_a_broken_entry_stops_no_other(self):
        broken = {
            "did you mean 'Rebeca'": {"rules": ["Rebecca <= 1"]},
            "no baseline": {},
            "did you mean 'backward'": {"backwards": True},
            "true or false": {"backward": "yes"},
            "does not apply to a suite": {"dot": "x.dot"},
            "cannot read the rule": {"rules": ["be good"]},
            "does not go with": {"reach": "broken"},
            "same name": {"name": "C0"},
        }
        self.record(WINDOW, WINDOW | {"name": "c0"})
        entries = [WINDOW | {"name": f"c{at}"} | keys for at, keys in enumerate(broken.values())]
        self.suite(*entries, WINDOW)
        *faulty, last = self.json("check", "suite.json", status=2)["checks"]
        self.assertEqual(last["status"], "passed")
        for message, check in zip(broken, faulty, strict=True):
            self.assertIn(message, check["error"])
        junit = ElementTree.parse(self.folder / "suite.report/junit.xml").getroot()
        self.assertEqual(junit.get("errors"), str(len(broken)))
        self.onus("check", "suite.json", "--only", "window")

    def test_limits_are_per_check(self):
        walk = {"name": "walk", "model": "chain.prism", "const": {"N": 10**6}, "bad": "s=N"}
        self.suite(walk | {"memory-limit": "1M"}, walk | {"name": "short", "const": "N=50000"})
        checks = self.json("record", "suite.json", status=3)["checks"]
        self.assertEqual([check["status"] for check in checks], ["stopped", "recorded"])

    def test_bad_files(self):
        self.record(WINDOW)
        self.refused("overwrite", "check", "suite.json", "--junit", "suite.baselines/window.json")
        self.refused("did you mean 'window'", "check", "suite.json", "--only", "widnow")
        self.edit("suite.baselines/window.json", '"2/3"', '"2/0"')
        self.assertIn("window.json: '2/0'", self.onus("check", "suite.json", status=2).stderr)
        for message, text in (
            (r"^suite\.json:2:\d+: ", '{"schema": 1,\n"checks": [,]}'),
            ("has schema 2", '{"schema": 2, "checks": []}'),
            ("no checks", '{"schema": 1, "checks": []}'),
            ('"schema": 1', "[]"),
        ):
            self.write("suite.json", text)
            self.refused(message, "check", "suite.json")

    def test_names_stay_text_and_inside_the_folder(self):
        self.record(ODD | {"rules": [f"{name} = 0" for name in ODD_NAMES]})
        self.assertEqual(list(self.baselines()), ["%2E.%2F%3Codd%3E%20%7C%20name.json"])
        self.onus("check", "suite.json", "--report", "out/night", status=1)
        case = ElementTree.parse(self.folder / "out/night/junit.xml").find(".//testcase")
        self.assertEqual(case.get("name"), ODD["name"])
        self.assertIn(ODD_NAMES[0], case.find("failure").text)
        self.assertNotRegex(self.read("out/night/summary.md"), r"[^\\]<")

    def test_stored_suites_still_run(self):
        checks = self.json("check", SAMPLES / "suite.json", "--report", "out", status=1)["checks"]
        self.assertEqual([check["status"] for check in checks], ["passed", "passed", "regressed"])

    def test_the_example_catches_its_change(self):
        shutil.copytree(ROOT / "examples", self.folder / "examples")
        self.onus("check", "examples/nightly/suite.json")
        self.execute("git", "apply", "examples/nightly/always-throw.patch")
        self.onus("check", "examples/nightly/suite.json", status=1)
