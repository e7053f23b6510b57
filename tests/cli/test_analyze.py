"""What analyze, info and convert print. The JSON keys and exit statuses here are a contract."""

import csv
import io
from fractions import Fraction

from harness import ODD, ODD_NAMES, WINDOW, ProgramTest, chain

COMMON_KEYS = {
    *("schema", "query", "verdict", "engine", "accuracy"),
    *("actors", "actor_count", "deciding_count", "notes"),
}
RULE_KEYS = {"rules", "covered_count", "rules_checked"}


class Results(ProgramTest):
    def test_table(self):
        self.assertEqual(
            self.onus(*WINDOW, "--backward").stdout,
            "Backward Shapley responsibility for avoiding broken, by modules: avoidable\n\n"
            "  actor   exact   value\n"
            "  Rebeca    2/3  0.6667  ████████████████████████\n"
            "  Ada       1/6  0.1667  ██████\n"
            "  Julia     1/6  0.1667  ██████\n\n"
            "  Not responsible: (scheduler), Window, [a_throws], [install], [j_throws]\n",
        )

    def test_long_tables_and_fractions(self):
        table = self.onus(*chain(100), "--index", "banzhaf", "--top", "3").stdout
        self.assertIn("1.6e-30", table)
        self.assertIn("… and 97 more", table)
        self.assertNotIn(str(2**99), table)
        actors = self.json(*chain(100), "--index", "banzhaf")["actors"]
        self.assertEqual([Fraction(a["exact"]) for a in actors], [Fraction(1, 2**99)] * 100)

    def test_exact_json(self):
        result = self.json(*WINDOW, "--counterexample", "window.ce")
        self.assertEqual(set(result), COMMON_KEYS | {"counterexample"})
        self.assertEqual((result["schema"], result["verdict"]), (1, "avoidable"))
        self.assertEqual(
            result["query"],
            {"objective": "avoid", "target": "broken", "actors": "modules"}
            | {"direction": "backward", "chance": "choice", "index": "shapley"},
        )
        self.assertEqual(
            result["actors"][0],
            {"name": "Rebeca", "kind": "module", "value": 2 / 3, "exact": "2/3"},
        )
        self.assertEqual(
            result["counterexample"][0],
            {"state": "(w=0, r=0, a=0, j=0)", "move": "Rebeca#2", "actor": "Rebeca"},
        )

    def test_only_stats_make_the_bytes_vary(self):
        asked = (*WINDOW, "--engine", "sample", "--samples", "5000", "--format", "json")
        self.assertEqual(
            self.onus(*asked, "--threads", "1").stdout,
            self.onus(*asked, "--threads", "3", "--kernel", "portable").stdout,
        )
        self.assertEqual(set(self.json(*WINDOW, "--stats")["seconds"]), {"load", "compute"})

    def test_estimates_are_marked_everywhere(self):
        asked = (*WINDOW, "--engine", "sample", "--samples", "1e3")
        result = self.json(*asked)
        self.assertEqual(set(result), COMMON_KEYS | {"samples", "confidence", "unlisted_high"})
        self.assertEqual(set(result["actors"][0]), {"name", "kind", "value", "low", "high"})
        self.assertRegex(self.onus(*asked).stdout, r"(?s)~0\.\d+  +\[0.*from 1,000 samples")
        self.assertIn(",estimated,", self.onus(*asked, "--format", "csv").stdout)

    def test_probabilities(self):
        asked = ("analyze", "coin.prism", "--property", "Pmax=? [ F x=1 ]")
        result = self.json(*asked)
        self.assertEqual(result["query"]["chance"], "probability")
        self.assertIn("Pmax", result["query"]["property"])
        self.assertAlmostEqual(result["actors"][0]["value"], 0.5, 5)
        self.assertAlmostEqual(result["value_of_none"]["low"], 0.25, 5)
        self.assertAlmostEqual(result["value_of_all"]["high"], 0.75, 5)
        self.assertRegex(self.onus(*asked).stdout, r"(?s)bracket.*Pmax.*v\(empty\).*v\(all\)")

    def test_properties_by_name(self):
        self.write("w.props", '"whole": A [ G !"broken" ];\n"thrown": E [ F a=2 ];\n')
        result = self.json("analyze", "window.prism", "--props", "w.props", "--property", "whole")
        self.assertEqual(result["actors"], self.json(*WINDOW)["actors"])
        self.assertEqual(self.json("analyze", "window.prism", "w.props", "--property=1"), result)

    def test_explanations(self):
        why = self.json(*WINDOW, "--backward", "--explain")["actors"][1]["explanation"]
        self.assertEqual(set(why), {"text", "coalition", "decisions", "decision_count"} | RULE_KEYS)
        self.assertEqual(
            (why["rules"][0]["take_lines"], why["rules"][0]["avoid_lines"]), ([32], [31])
        )
        self.assertEqual(set(why["decisions"][0]), {"state", "take", "avoid", "text"})
        self.assertEqual(why["coalition"], ["Julia"])
        self.assertIn(
            "take line 23 (r'=1), not line 24 (r'=2)", self.onus(*WINDOW, "--explain").stdout
        )

    def test_results_that_say_little_explain_themselves(self):
        asked = ("analyze", "coin.prism", "--bad", "x>0")
        result = self.json(*asked)
        self.assertEqual(set(result), COMMON_KEYS | {"remark", "unavoidable_path"})
        self.assertRegex(self.onus(*asked).stdout, r"(?s): unavoidable\n.*0  \(x=0\)")

    def test_decisions_set_the_exit_status(self):
        for status, answer, *question in (
            (0, "yes", "--positive", "Ada"),
            (0, "yes", "--positive"),
            (1, "no", "--positive=Window"),
            (0, "yes", "--threshold", "Rebeca >= 2/3"),
            (1, "no", "--threshold", "Rebeca>=0.67"),
            (3, "unknown", "--positive", "Ada", "--time-limit", "1e-9"),
        ):
            with self.subTest(question):
                self.assertEqual(self.json(*WINDOW, *question, status=status)["answer"], answer)
                self.assertIn(f"? {answer}\n", self.onus(*WINDOW, *question, status=status).stdout)

    def test_positive_does_not_swallow_the_model(self):
        actors = self.json("analyze", "--positive", "window.prism", "--bad", "broken")["actors"]
        responsible = {actor["name"] for actor in actors if actor["positive"] == "yes"}
        self.assertEqual(responsible, {"Rebeca", "Ada", "Julia"})

    def test_names_stay_text(self):
        names = [actor["name"] for actor in self.json(*ODD)["actors"]]
        self.assertEqual(names[:2], list(ODD_NAMES))
        self.assertNotIn("\x1b", self.onus(*ODD, "--explain").stdout)
        rows = list(csv.reader(io.StringIO(self.onus(*ODD, "--format", "csv").stdout)))
        self.assertEqual(",".join(rows[0]), "name,kind,value,exact,low,high,accuracy,answer")
        self.assertEqual(rows[2][:4], ["'=cmd|'x',\"y\"\\x1b\\N", "action", "0.5", "1/2"])

    def test_lightning_is_the_default(self):
        self.edit("window.prism", 'label "broken"', 'label "lightning"')
        self.assertEqual(self.json("analyze", "window.prism")["actors"][0]["exact"], "2/3")

    def test_info(self):
        info = self.json("info", "window.prism")
        self.assertEqual(
            list(info),
            [
                *("schema", "kind", "states", "choices", "transitions", "initial_states"),
                *("modules", "actions", "variables", "labels", "label_states"),
            ],
        )
        self.assertEqual((info["states"], info["variables"]), (50, ["w", "r", "a", "j"]))
        self.assertRegex(self.onus("info", "window.prism").stdout, "modules +Window, Rebeca, Ada")
        self.assertIn("states,50\n", self.onus("info", "window.prism", "--format=csv").stdout)

    def test_converted_and_piped_models(self):
        expected = self.json(*WINDOW)
        self.onus("convert", "window.prism", "window.onus")
        self.assertEqual(self.json("analyze", "window.onus", "--bad", "broken"), expected)
        piped = self.json("analyze", "-", "--bad", "broken", input=self.read("window.prism"))
        self.assertEqual(piped, expected)


class Faults(ProgramTest):
    def test_a_counterexample_is_blamed_by_its_line(self):
        self.write("gap.ce", "\n" + self.read("window.ce").replace("(w=0, r=2, a=0, j=0)\n", ""))
        self.refused(r"^gap\.ce:3: ", *WINDOW, "--counterexample", "gap.ce")

    def test_the_model_is_named(self):
        self.refused(r"^onus: window\.prism: .*'Rebeca'", *WINDOW, "--positive", "Rebecca")
        self.refused(r"odd\.drn: .*module", "analyze", "odd.drn", "--bad", "bad")
        self.refused("--threshold: ", *WINDOW, "--threshold", "Ada>=half")
        self.refused("--bad EXPR.*labels broken", "analyze", "window.prism")

    def test_parser_errors_keep_their_caret(self):
        self.edit("window.prism", "(w'=r)", "(w'=\x1b)")
        self.refused(r"^window\.prism:13:\d+: [^\x1b]*\n[^\x1b]*\n +\^\n$", "info", "window.prism")

    def test_limits(self):
        self.refused("memory limit", *chain(10**6), "--memory-limit", "1M", status=3)
        self.refused("time limit", *chain(10**7), "--time-limit", "1ms", status=3)
        self.refused("states", *chain(100), "--max-states", "50", status=3)

    def test_an_estimate_may_use_all_the_time(self):
        result = self.json(*WINDOW, "--engine", "sample", "--time-limit", "0.7")
        self.assertEqual(result["accuracy"], "estimated")
