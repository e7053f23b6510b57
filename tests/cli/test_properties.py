"""Properties, luck, turns and automata, from the options to every output."""

import csv
import io
import json
import shlex
import shutil
from xml.etree import ElementTree

from harness import ONUS, ROOT, SAMPLES, WINDOW, ProgramTest

# The careful way costs 5 and fails with 1e-18; the quick one costs 2 and fails with 3e-8.
ROUTE_MODEL = """mdp
module Driver
  s : [0..2];
  [careful] s=0 -> 1e-18:(s'=1) + 1-1e-18:(s'=2);
  [quick] s=0 -> 3e-8:(s'=1) + 1-3e-8:(s'=2);
endmodule
label "crashed" = s=1;
rewards "cost" [careful] true : 5; [quick] true : 2; endrewards
"""
ROUTE_PROPERTIES = """
"risk": Pmax=? [ F "crashed" ];
"rare": P<=1e-9 [ F "crashed" ];
"steady": S=? [ s=2 ];
R{"cost"}min=? [ F s>0 ];
"""
ROUTES = ("analyze", "route.prism", "route.props")

CHANNEL_MODEL = """dtmc
module Channel
  s : [0..3];
  [] s=0 -> 0.25:(s'=3) + 0.75:(s'=1);
  [] s=1 -> 0.5:(s'=3) + 0.5:(s'=2);
endmodule
"""

# Its two ways differ by less than a double can tell.
TIE_MODEL = """mdp
module Chooser
  s : [0..3];
  [] s=0 -> 0.3:(s'=1) + 0.7:(s'=2);
  [] s=0 -> 0.3:(s'=1) + 1e-20:(s'=3) + 0.7-1e-20:(s'=2);
  [] s=3 -> (s'=1);
endmodule
"""

# Whoever moves first wins the race.
RACE_MODEL = """mdp
global w : [0..2];
module Ann [] w=0 -> (w'=1); endmodule
module Bob [] w=0 -> (w'=2); endmodule
label "lost" = w=2;
"""

IDLER_MODEL = """mdp
module Idler
  s : [0..3];
  [] s=0 -> (s'=1);
  [] s=1 -> (s'=2);
  [] s=1 -> (s'=3);
  [] s=2 -> (s'=1);
endmodule
label "done" = s=3;
"""
EVENTUALLY = """HOA: v1
States: 2
Start: 0
AP: 1 "done"
Acceptance: 1 Inf(0)
--BODY--
State: 0
[!0] 0
[0] 1
State: 1 {0}
[t] 1
--END--
"""

GAME_MODEL = """smg
player keeper [stay], [leave] endplayer
player guest [wait], [push] endplayer
module Door
  s : [0..3];
  [stay] s=0 -> (s'=1);
  [leave] s=0 -> (s'=3);
  [wait] s=1 -> (s'=3);
  [push] s=1 -> (s'=2);
  [stay] s>1 -> true;
endmodule
rewards "steps" true : 1; endrewards
"""


class PropertyTest(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("route.prism", ROUTE_MODEL)
        self.write("route.props", ROUTE_PROPERTIES)
        self.write("channel.prism", CHANNEL_MODEL)
        self.write("race.prism", RACE_MODEL)
        self.write("idler.prism", IDLER_MODEL)

    def rows(self, *arguments, **options):
        printed = self.onus(*arguments, "--format", "csv", **options).stdout
        return list(csv.DictReader(io.StringIO(printed)))

    def assert_brackets(self, bracket, value):
        self.assertLessEqual(float(bracket["low"]), value * (1 + 1e-12))
        self.assertGreaterEqual(float(bracket["high"]), value * (1 - 1e-12))
        self.assertLessEqual(float(bracket["high"]) - float(bracket["low"]), value * 2e-6)


class OneProperty(PropertyTest):
    def test_the_number_comes_first_with_its_digits(self):
        asked = (*ROUTES, "--property", "risk")
        result = self.json(*asked)
        self.assertEqual(list(result)[:2], ["schema", "property_value"])
        self.assert_brackets(result["property_value"], 3e-8)
        table = self.onus(*asked).stdout
        self.assertRegex(table, r'^risk: Pmax=\? \[ F "crashed" \] is ~?3e-8')
        self.assertRegex(table, r"Driver +~3e-8 ")
        (row, *_) = self.rows(*asked)
        self.assertEqual(",".join(row)[:47], "name,kind,value,exact,low,high,accuracy,answer,")
        self.assert_brackets({"low": row["property_low"], "high": row["property_high"]}, 3e-8)
        least = self.onus("analyze", "route.prism", "--property", "Pmin=? [ F s=1 ]").stdout
        self.assertRegex(least, "^Pmin.* is ~?1e-18")

    def test_holds_comes_first(self):
        asked = (*ROUTES, "--property", "rare")
        result = self.json(*asked)
        self.assertEqual(list(result.items())[1], ("holds", False))
        self.assertEqual(result["actors"][0]["exact"], "1")
        self.assertRegex(self.onus(*asked).stdout, "^rare: .* does not hold\n")
        self.assertEqual(self.rows(*asked)[0]["holds"], "false")
        safe = ("analyze", "route.prism", "--property", "P>=1 [ F s>0 ]", "--actors", "states")
        self.assertEqual([(row["name"], row["holds"]) for row in self.rows(*safe)], [("", "true")])

    def test_the_heading_says_what_the_actors_want(self):
        for formula, goal in (
            ("P<=1e-9 [ F s=1 ]", "a probability of at most 1e-9"),
            ("P<=0 [ F s=1 ]", "a probability of exactly 0"),
            ("P>0 [ X s=1 ]", "a probability of more than 0"),
            ("P>=1 [ s=0 U s=2 ]", "a probability of exactly 1"),
            ("R>=1 [ F s>0 ]", "an expected reward of at least 1"),
            ("T<2.5 [ F s>0 ]", "an expected time of less than 2.5"),
            ("A [ X s=2 ]", "meeting the formula on every path"),
            ("E [ G s!=1 ]", "meeting the formula on every path"),
            ("E [ F<=3 s=1 ]", "avoiding such a path"),
        ):
            table = self.onus("analyze", "route.prism", "--property", formula).stdout
            self.assertIn(f"responsibility for {goal}, by modules", table)
        for formula, goal in (
            ("E [ F s=1 ]", "the probability of avoiding s=1"),
            ("A [ X s=2 ]", "the probability of meeting the formula"),
            ("P>=1 [ F s=2 ]", "almost surely reaching s=2"),
        ):
            asked = ("analyze", "route.prism", "--property", formula, "--chance", "probability")
            self.assertIn(f"responsibility for {goal}, by", self.onus(*asked).stdout)

    def test_an_infinite_value(self):
        asked = ("analyze", "idler.prism", "--property", 'Tmax=? [ F "done" ]')
        self.assertEqual(self.json(*asked)["property_value"], {"infinite": True})
        self.assertRegex(self.onus(*asked).stdout, "^Tmax.* is infinite\n")
        self.assertIn("for a high expected time", self.onus(*asked).stdout)
        self.assertEqual(self.rows(*asked)[0]["property_low"], "inf")

    def test_the_aim_turns_the_game_but_not_the_number(self):
        asked = (*ROUTES, "--property", "4")
        for aim, words, none, everyone in (("low", (), 5, 2), ("high", ("--aim", "high"), 2, 5)):
            result = self.json(*asked, *words)
            self.assertEqual(result["query"]["aim"], aim)
            self.assert_brackets(result["property_value"], 2)
            self.assert_brackets(result["number_of_none"], none)
            self.assert_brackets(result["number_of_all"], everyone)
        self.refused("--aim: .*does not go with", *WINDOW, "--aim", "low")

    def test_luck_is_the_default_in_a_chain(self):
        asked = ("analyze", "channel.prism", "--property", "P=? [ F s=3 ]", "--actors", "actions")
        result = self.json(*asked)
        self.assertEqual(result["query"]["chance"], "luck")
        self.assertEqual(self.json(*asked, "--chance", "luck"), result)
        self.assert_brackets(result["property_value"], 0.625)
        values = {actor["name"]: round(actor["value"], 5) for actor in result["actors"]}
        self.assertEqual(values, {"Channel#1": 0.1875, "Channel#2": 0.4375})

    def test_an_unknown_verdict_rules_nothing_out(self):
        self.write("tie.prism", TIE_MODEL)
        check = {"name": "tie", "model": "tie.prism", "reach": "s=1", "chance": "probability"}
        asked = ("analyze", "tie.prism", "--reach", "s=1", "--chance", "probability")
        self.assertEqual(self.json(*asked)["verdict"], "unknown")
        self.assertIn(": unknown\n", self.onus(*asked).stdout)
        rules = ["the verdict is unknown", "the verdict is not avoidable"]
        self.write("suite.json", json.dumps({"schema": 1, "checks": [check | {"rules": rules}]}))
        (finding,) = self.json("record", "suite.json")["checks"][0]["findings"]
        self.assertIn("is not avoidable' is broken: it is unknown", finding["text"])

    def test_a_name_needs_its_file(self):
        self.refused("--props FILE", "analyze", "route.prism", "--property", "risk")
        self.refused(r"route\.props:4:\d+: .*S", *ROUTES, "--property", "steady")

    def test_a_misplaced_property_gets_advice(self):
        self.refused("goes after --property", "analyze", "route.prism", "Pmax=? [ F s=1 ]")
        self.refused("takes the place of --bad", *ROUTES, "--bad", "s=1")
        self.refused("'route.props' after onus info MODEL", "info", *ROUTES[1:])

    def test_an_old_plugin_is_refused(self):
        self.write(
            "old.c",
            "const struct { unsigned major, minor; void *rest[3]; } onus_entry = {1, 0};",
        )
        self.execute("cc", "-shared", "-o", "old.so", "old.c")
        self.refused("too old", *WINDOW, "--actors", "turns", "--plugin", "old.so")


class SeveralProperties(PropertyTest):
    def test_each_is_answered_as_if_alone(self):
        run = self.onus(*ROUTES, "--format", "json")
        self.assertRegex(run.stderr, r"steady is unsupported: route\.props:4:.*\n.*\n +\^")
        result = json.loads(run.stdout)
        self.assertEqual(result["summary"], {"answered": 3, "unsupported": 1, "stopped": 0})
        self.assertEqual([p["name"] for p in result["properties"]], ["risk", "rare", "steady", "4"])
        for entry in result["properties"]:
            if entry["status"] == "answered":
                alone = self.json(*ROUTES, "--property", entry["name"])
                for key in ("holds", "property_value", "verdict", "actors"):
                    self.assertEqual(entry.get(key), alone.get(key))

    def test_the_table_and_csv_sum_up(self):
        table = self.onus(*ROUTES).stdout
        self.assertRegex(
            table, r"^3 of 4 properties answered\n\n  risk +~?3e-8; avoidable; .*Driver"
        )
        self.assertRegex(table, r"\n  steady +unsupported: route\.props:4")
        self.assertLessEqual(max(map(len, table.splitlines())), 100)
        verdicts = {row["property"]: row["verdict"] for row in self.rows(*ROUTES)}
        self.assertEqual(verdicts["steady"], "unsupported")
        self.assertEqual(verdicts["4"], "avoidable")

    def test_a_file_of_unsupported_ones_fails(self):
        self.write("route.props", 'S=? [ s=2 ];\nR{"none"}=? [ F s>0 ];\n')
        self.assertEqual(self.json(*ROUTES, status=2)["summary"]["unsupported"], 2)

    def test_a_fault_of_the_options_is_said_once(self):
        self.edit("route.props", '"steady": S=? [ s=2 ];', "")
        self.refused("^onus: [^\n]*no variable 'z'[^\n]*\n$", *ROUTES, "--actors", "vars:z")

    def test_notes_are_said_once_and_fit(self):
        self.write("route.props", "A [ G s!=1 ];\nPmin=? [ F s=1 ];\nA [ X s=2 ];\nT=? [ F s>0 ];")
        notes = self.onus(*ROUTES, "--backward").stderr
        self.assertEqual(
            [line.split(": ")[1] for line in notes.splitlines() if line.startswith("note")],
            ["1, 3", "2, 4 are unsupported"],
        )
        self.assertIn("\n      ", notes)
        self.assertLessEqual(max(map(len, notes.splitlines())), 100)

    def test_a_jani_file_has_its_own(self):
        (model, *_) = sorted((ROOT / "examples").glob("*.jani"))
        names = self.json("info", model)["properties"]
        entries = self.json("analyze", model, "--precision", "1e-3")["properties"]
        self.assertEqual([entry["name"] for entry in entries], names)
        self.assertEqual(
            self.json("analyze", model, "--property", names[1])["query"], entries[1]["query"]
        )

    def test_the_aim_is_for_the_numbers(self):
        entries = self.json(*ROUTES, "--aim", "low")["properties"]
        self.assertEqual([e["query"].get("aim") for e in entries[:2]], ["low", None])

    def test_each_gets_its_pictures(self):
        self.onus(*ROUTES, "--dot", "all.dot", "--html", "a b.html", env={"PATH": "/nowhere"})
        self.assertEqual(self.read("all.dot").count("digraph"), 3)
        self.assertIn('<a href="a%20b-2-rare.html">rare</a>', self.read("a b.html"))
        pages = {path.name for path in self.folder.glob("a b-*")}
        self.assertEqual(pages, {"a b-1-risk.html", "a b-2-rare.html", "a b-4.html"})
        self.refused("a file for each", *ROUTES, "--svg", "-")

    def test_shards_merge(self):
        asked = (*ROUTES, "--engine", "enumerate")
        for number in (1, 2):
            self.onus(*asked, "--shard", f"{number}/2", "-o", "{shard}.part")
        for style in ("table", "json", "csv"):
            whole = self.onus(*asked, "--format", style)
            merged = self.onus("merge", "2.part", "1.part", "--format", style)
            self.assertEqual((merged.stdout, merged.stderr), (whole.stdout, whole.stderr))
        self.write(
            "few.part", self.read("1.part").splitlines()[0] + self.read("2.part").splitlines()[0]
        )
        self.refused("property 2 are missing", "merge", "few.part")


class NextQuestions(PropertyTest):
    def follow(self, *asked):
        command = self.json(*asked)["follow_up"]
        self.assertIn(command, self.onus(*asked).stdout.replace("\\\n      ", ""))
        run = self.execute("sh", "-c", f"{shlex.quote(str(ONUS.parent))}/{command} --format json")
        return {actor["name"]: actor["value"] for actor in json.loads(run.stdout)["actors"]}

    def test_the_scheduler_leads_to_turns(self):
        self.write("Bob's race.prism", RACE_MODEL)
        asked = ("analyze", "Bob's race.prism", "--bad", '"lost" & w>0', "--actors", "modules")
        self.assertEqual(self.follow(*asked, "--threads", "1"), {"Ann": 1, "Bob": 0})

    def test_chance_leads_to_luck(self):
        values = self.follow("analyze", "channel.prism", "--bad", "s=3", "--chance", "probability")
        self.assertAlmostEqual(values["Channel"], 0.625, 5)

    def test_overlapping_labels(self):
        self.write("two.prism", IDLER_MODEL + 'label "A" = s=1; label "B" = s>0;')
        actors = self.json("analyze", "two.prism", "--reach", "done", "--actors", "any:A,B")[
            "actors"
        ]
        self.assertEqual([(a["name"], a["exact"]) for a in actors], [("A", "1/2"), ("B", "1/2")])

    def test_a_game_has_its_players_for_actors(self):
        self.write("game.prism", GAME_MODEL)
        result = self.json("analyze", "game.prism", "--bad", "s=2")
        self.assertEqual(result["query"]["actors"], "players")
        self.assertEqual({(a["kind"], a["exact"]) for a in result["actors"]}, {("player", "1/2")})
        info = self.json("info", "game.prism")
        self.assertEqual((info["players"], info["rewards"]), (["keeper", "guest"], ["steps"]))


class Lassos(PropertyTest):
    def test_the_stem_and_the_loop_are_shown(self):
        self.write("done.hoa", EVENTUALLY)
        for objective in (("--reach", "done"), ("--automaton", "done.hoa")):
            asked = ("analyze", "idler.prism", *objective, "--backward")
            path = self.json(*asked)["counterexample"]
            self.assertEqual([step["state"] for step in path], ["(s=0)", "(s=1)", "(s=2)", "(s=1)"])
            self.assertEqual(["loop" in step for step in path], [False, True, True, True])
            self.assertIn(
                "Counterexample (1 step, then a loop of 2)\n"
                "  0  (s=0)\n"
                "  1  Idler#1  s=1\n"
                "  and then for ever:\n"
                "  2  Idler#2  s=2\n"
                "  3  Idler#4  s=1\n",
                self.onus(*asked).stdout,
            )
        self.assertIs(self.json(*asked)["holds"], False)
        self.edit("done.hoa", "States:", 'name: "it gets done"\nStates:')
        self.assertRegex(self.onus(*asked).stdout, '^"it gets done" does not hold\n')


class Suites(PropertyTest):
    def suite(self, **keys):
        check = {"name": "route", "model": "route.prism", "props": "route.props"} | keys
        self.write("suite.json", json.dumps({"schema": 1, "checks": [check]}))

    def findings(self, status=1):
        checks = self.json("check", "suite.json", status=status)["checks"]
        return [(c["name"], f["kind"], f.get("actor")) for c in checks for f in c["findings"]]

    def test_the_property_is_watched_first(self):
        self.suite(property="4", rules=["property_value <= 2.5", "Driver <= 3"])
        self.onus("record", "suite.json")
        self.assertEqual(self.findings(status=0), [])
        self.edit("route.prism", "true : 2;", "true : 3;")
        found = self.findings()
        self.assertEqual(found[0], ("route", "rose", "property_value"))
        self.assertEqual(found[-1], ("route", "rule", "property_value"))
        junit = ElementTree.parse(self.folder / "suite.report/junit.xml")
        self.assertRegex(junit.find(".//system-out").text, r"min=\? .* is ~?3")
        self.assertAlmostEqual(
            float(self.rows("check", "suite.json", status=1)[0]["property_low"]), 3, 5
        )

    def test_a_baseline_may_lack_them(self):
        for name, key in (("risk", "property_value"), ("rare", "holds")):
            self.suite(property=name)
            self.onus("record", "suite.json")
            baseline = json.loads(self.read("suite.baselines/route.json"))
            del baseline[key]
            self.write("suite.baselines/route.json", json.dumps(baseline))
            self.assertEqual(self.findings(status=0), [])

    def test_a_chain_keeps_the_chance_of_a_released_baseline(self):
        self.suite(model="channel.prism", props=None, property="Pmax=? [ F s=3 ]")
        shutil.copytree(SAMPLES / "chain.baselines", self.folder / "suite.baselines")
        self.assertEqual(self.findings(status=0), [])
        self.edit("channel.prism", "0.25:(s'=3) + 0.75", "0.5:(s'=3) + 0.5")
        self.assertEqual([found[2] for found in self.findings()], ["v(empty)", "v(all)"])

    def test_a_rule_must_fit_the_property(self):
        for name, rule, message in (
            ("risk", "the property holds", "needs a yes-or-no property"),
            ("rare", "property_value < 1", "asks for a number"),
            ("risk", "Driver <= 50", "from 0 to 1"),
        ):
            self.suite(property=name, rules=[rule])
            self.assertIn(message, self.onus("record", "suite.json", status=2).stderr)
        self.edit("route.props", "P<=1e-9", "Pmin=?")
        self.suite(rules=["the property holds"])
        self.assertIn("yes-or-no", self.onus("record", "suite.json", status=2).stderr)

    def test_each_of_several_has_its_own_outcome(self):
        self.edit("route.prism", "3e-8", "3e-10")
        self.suite(rules=["the property holds"])
        statuses = [c["status"] for c in self.json("record", "suite.json")["checks"]]
        self.assertEqual(statuses, ["recorded", "recorded", "skipped", "recorded"])
        self.assertEqual(self.findings(status=0), [])
        self.edit("route.prism", "3e-10", "3e-8")
        found = self.findings()
        self.assertEqual(found[0], ("route@risk", "rose", "property_value"))
        self.assertIn(("route@rare", "holds", None), found)
        self.assertIn(("route@rare", "rule", None), found)
        self.assertTrue((self.folder / "suite.report/route@rare.dot").exists())
        self.edit("route.props", "Pmax=? [ F", "S=? [")
        statuses = [c["status"] for c in self.json("check", "suite.json", status=2)["checks"]]
        self.assertEqual(statuses, ["broken", "regressed", "skipped", "passed"])

    def test_a_deleted_property_is_noticed(self):
        self.suite()
        self.onus("record", "suite.json")
        copy = self.folder / "suite.baselines/route@rare.old.json"
        shutil.copy(self.folder / "suite.baselines/route@rare.json", copy)
        self.edit("route.props", '"rare": P<=1e-9 [ F "crashed" ];', '"other": S=? [ s=1 ];')
        self.assertEqual(self.findings(), [("route@rare", "vanished", None)])
        self.assertIn("no longer asked", self.read("suite.report/junit.xml"))
        self.assertIn("route@rare.json", self.onus("record", "suite.json").stdout)
        self.assertEqual(self.findings(status=0), [])
        self.assertTrue(copy.exists())

    def test_one_property_is_checked_or_recorded_alone(self):
        self.suite()
        self.onus("record", "suite.json")
        self.edit("route.prism", "3e-8", "3e-10")
        (check,) = self.json("record", "suite.json", "--only", "route@risk")["checks"]
        self.assertEqual(check["name"], "route@risk")
        self.assertEqual({found[0] for found in self.findings()}, {"route@rare"})
        self.refused("no check 'route@x'", "check", "suite.json", "--only", "route@x")

    def test_no_report_replaces_a_baseline(self):
        self.suite()
        self.onus("record", "suite.json")
        baseline = "suite.baselines/route@risk.json"
        self.refused("would overwrite", "check", "suite.json", "--junit", baseline)

    def test_infinite_values_and_lassos_are_stored(self):
        self.suite(
            model="idler.prism",
            props=None,
            property='Tmax=? [ F "done" ]',
            rules="property_value < infinity",
        )
        self.onus("record", "suite.json")
        self.assertEqual(self.findings(), [("route", "rule", "property_value")])
        self.suite(model="idler.prism", props=None, reach="done", backward=True)
        self.onus("record", "suite.json")
        self.assertEqual(self.findings(status=0), [])
        self.edit("suite.baselines/route.json", '"loop_length": 2', '"loop_length": 3')
        self.assertEqual(self.findings(), [("route", "counterexample", None)])
