"""Options, help, the man page and the completion."""

import re
import shlex
import shutil

from harness import BUILD, ONUS, ROOT, WINDOW, ProgramTest

COMMANDS = ("analyze", "info", "convert", "merge", "record", "check")


class Usage(ProgramTest):
    def options_of(self, command):
        help_text = self.onus(command, "--help").stdout
        return re.findall(r"^  (?:-\w, )?(--[\w-]+)", help_text, re.MULTILINE)

    def test_version(self):
        self.assertRegex(self.onus("--version").stdout, r"^onus \d+\.\d+\.\d+\n$")

    def test_typos_get_suggestions(self):
        self.refused("'analyze'", "analyse", "window.prism")
        self.refused("'onus analyze window.prism'", "window.prism")
        self.refused("did you mean '--backward'", *WINDOW, "--backwards")
        self.refused("did you mean '--counterexample'", *WINDOW, "--counter", "x")
        self.refused("did you mean '--const'", *WINDOW, "--constants", "N=1")
        self.refused("any:NAMES or players, not 'any:'\n", *WINDOW, "--actors", "any:")
        self.refused("did you mean 'banzhaf'", *WINDOW, "--index", "banzaf")

    def test_bad_values(self):
        for line in (
            *("--samples -5", "--samples 1.5", "--seed 18446744073709551616", "--threads 0"),
            *("--epsilon 0", "--epsilon nan", "--epsilon 0,1", "--time-limit inf"),
            *("--memory-limit 3X", "--memory-limit 0x10", "--actors vars", "--actors vars:r,"),
            *("--shard 0/2", "--shard 3/2", "--shard 1", "--threshold Ada", "--threshold Ada>1"),
            *("--backward=no", "--dot", "--dot --explain", "--dot=", "--bad w=1"),
        ):
            with self.subTest(line):
                self.refused(re.match(r"[-\w]+", line)[0], *WINDOW, *line.split())

    def test_contradictions(self):
        for line in (
            *("--reach broken", "--positive --threshold Ada>=1", "--samples 5 --epsilon 0.1"),
            *("--samples 5 --engine enumerate", "--precision 0.1 --chance choice"),
            *("--view arena", "--precision 0.1", "--top 3 --format csv"),
        ):
            with self.subTest(line):
                self.refused("does not go with|does nothing without", *WINDOW, *line.split())
        unread = ("analyze", "absent.prism", "--bad", "x")  # The plugin sees these without it.
        for line in (
            *("--backward --chance probability", "--helpers w=0", "--shard 1/2 --dot x"),
            *("--html x --positive", "--engine sample --positive"),
        ):
            with self.subTest(line):
                self.refused(f"{line.split()[0]}: .*does not go with", *unread, *line.split())
        self.refused("does not apply to onus info", "info", "window.prism", "--backward")
        self.refused("standard input", "analyze", "-", "--counterexample", "-")
        self.refused("unexpected argument '&'", *WINDOW, "&", "w=1")
        self.refused("a command is missing")
        self.refused("a file is missing", "merge")

    def test_the_examples_in_the_help_work(self):
        for model in (ROOT / "examples").glob("*.prism"):
            shutil.copy(model, self.folder)
        shutil.copytree(ROOT / "examples" / "nightly", self.folder / "nightly")
        for command in COMMANDS:
            examples = re.findall("^    onus (.*)", self.onus("help", command).stdout, re.MULTILINE)
            self.assertTrue(examples)
            for example in examples:
                self.onus(*shlex.split(example))

    def test_every_option_is_in_the_manuals(self):
        man_page = (BUILD / "host" / "onus.1").read_text().replace("\\&", "").replace("\\-", "-")
        reference = (ROOT / "docs" / "command-line.md").read_text(encoding="utf-8")
        for command in COMMANDS:
            for option in self.options_of(command):
                self.assertIn(option, man_page)
                self.assertRegex(reference, f"`{option}[ `]")

    def test_completion(self):
        def complete(*words):
            script = (
                'source "$0"; COMP_WORDS=(onus "$@"); COMP_CWORD=$#; _onus; echo ${COMPREPLY[*]}'
            )
            return self.execute("bash", "-c", script, BUILD / "host" / "onus.bash", *words).stdout

        self.assertEqual(complete("c"), "convert check\n")
        self.assertEqual(complete("analyze", "--engine", "s"), "symbolic sample\n")
        for command in COMMANDS:
            self.assertEqual(complete(command, "--").split(), self.options_of(command))

    def test_the_plugin_is_found_from_the_real_path(self):
        (self.folder / "link").symlink_to(ONUS)
        self.execute("./link", *WINDOW)
        (self.folder / "bin").mkdir()
        shutil.copy(ONUS, self.folder / "bin")
        self.assertIn("--plugin", self.execute("bin/onus", *WINDOW, status=2).stderr)
        self.execute("bin/onus", *WINDOW, "--plugin", BUILD / "lib" / "libonus.so")
        self.refused("cannot load the plugin", *WINDOW, "--plugin", "window.prism")
