"""Runs the built program in a folder of each test's own."""

import json
import os
import shutil
import signal
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = Path(__file__).with_name("samples")
BUILD = Path(os.environ.get("ONUS_BUILD", ROOT / "build"))
ONUS = BUILD / "bin" / "onus"
SECONDS_PER_TEST = 240
WINDOW = ("analyze", "window.prism", "--bad", "broken")

# Its actions' names are syntax in HTML, CSV, Markdown and on a terminal.
ODD_NAMES = ("</script><img/src=x/onerror=alert(1)>&amp;", "=cmd|'x',\"y\"\x1b\\N")
ODD_MODEL = f"""@type: MDP
@parameters

@reward_models

@nr_states
4
@nr_choices
6
@model
state 0 init
\taction {ODD_NAMES[0]}
\t\t3 : 1
\taction on
\t\t1 : 1
state 1
\taction {ODD_NAMES[1]}
\t\t3 : 1
\taction on
\t\t2 : 1
state 2 bad
\taction stay
\t\t2 : 1
state 3
\taction stay
\t\t3 : 1
"""
ODD = ("analyze", "odd.drn", "--bad", "bad", "--actors", "actions")

# Any of its states with s < N can step aside, so by states each has the value 1/N.
CHAIN_MODEL = """mdp
const int N;
module Walker
  s : [0..N+1];
  [] s<N -> (s'=s+1);
  [] s<N -> (s'=N+1);
endmodule
"""

COIN_MODEL = """mdp
module Player
  x : [0..2];
  [] x=0 -> 0.25:(x'=1) + 0.75:(x'=2);
  [] x=0 -> 0.75:(x'=1) + 0.25:(x'=2);
endmodule
"""


def chain(length):
    return (
        "analyze",
        "chain.prism",
        "--const",
        f"N={length}",
        "--bad",
        "s=N",
        "--actors",
        "states",
    )


class ProgramTest(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        signal.signal(signal.SIGALRM, lambda *_: self.fail("the test's time is up"))
        signal.alarm(SECONDS_PER_TEST)
        self.addCleanup(signal.alarm, 0)
        self.folder = Path(tempfile.mkdtemp(prefix="onus test "))
        self.addCleanup(shutil.rmtree, self.folder)
        for name in ("window.prism", "window.ce"):
            shutil.copy(ROOT / "examples" / name, self.folder)
        self.write("odd.drn", ODD_MODEL)
        self.write("chain.prism", CHAIN_MODEL)
        self.write("coin.prism", COIN_MODEL)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def edit(self, name, old, new):
        self.assertIn(old, self.read(name))
        self.write(name, self.read(name).replace(old, new))

    def execute(self, *command, status=0, env=None, **options):
        options.setdefault("stdout", subprocess.PIPE)
        run = subprocess.run(
            command,
            cwd=self.folder,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            env={**os.environ, **(env or {})},
            timeout=120,
            check=False,
            **options,
        )
        self.assertEqual(run.returncode, status, f"{command}\n{run.stdout}\n{run.stderr}")
        return run

    def onus(self, *arguments, **options):
        return self.execute(ONUS, *arguments, **options)

    def json(self, *arguments, **options):
        return json.loads(self.onus(*arguments, "--format", "json", **options).stdout)

    def refused(self, message, *arguments, status=2, **options):
        run = self.onus(*arguments, status=status, **options)
        self.assertRegex(run.stderr, message)
        self.assertFalse(run.stdout)
