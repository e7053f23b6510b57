"""Runs the `console` blocks of the README and of docs/, and compares what they print.

A page's commands run in order, in a fresh folder with a copy of examples/. A line "..." in a block
stands for any lines, and inexact numbers need agree only to five digits. A block after the line "<!-- not run -->" is passed over. With
ONUS_REWRITE=docs/PAGE.md, that page gets the output that differs instead of failing.
"""

import math
import os
import re
import shutil
import subprocess

from harness import ONUS, ROOT, ProgramTest

BLOCK = re.compile(r"(?<!<!-- not run -->\n)^```console\n(.*?)^```$", re.MULTILINE | re.DOTALL)
# A command, with its continued lines or its here-document, and then its output.
COMMAND = re.compile(
    r"^\$ (?P<command>.*<<'END'\n(?:.*\n)*?END\n|(?:.*\\\n)*.*\n)(?P<output>(?:(?!\$ ).*\n)*)",
    re.MULTILINE,
)
NUMBER = re.compile(r"\d+(?:\.\d+)?(?:e-?\d+)?")


def same_line(shown, printed):
    """In a line with an inexact value, the last digits are the solver's own business."""
    if "~" not in shown:
        return shown.split() == printed.split()
    numbers = zip(NUMBER.findall(shown), NUMBER.findall(printed), strict=True)
    return NUMBER.sub("0", shown).split() == NUMBER.sub("0", printed).split() and all(
        math.isclose(float(one), float(other), rel_tol=1e-5) for one, other in numbers
    )


def matches(shown, printed):
    lines = printed.splitlines()
    reached = {0}  # How many printed lines those shown so far can stand for.
    for line in shown.splitlines():
        if line.strip() == "..." and reached:
            reached = set(range(min(reached), len(lines) + 1))
        else:
            reached = {at + 1 for at in reached if at < len(lines) and same_line(line, lines[at])}
    return len(lines) in reached


class Manual(ProgramTest):
    def run_command(self, command):
        """Like a shell, it keeps the folder and the status from one command to the next."""
        run = subprocess.run(
            (
                "bash",
                "-c",
                f"trap 'pwd > \"$0\"' EXIT; (exit {self.status})\n{command}",
                self.trace,
            ),
            cwd=self.trace.read_text().rstrip("\n"),
            env={**os.environ, "PATH": f"{ONUS.parent}:{os.environ['PATH']}"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=120,
            check=False,
        )
        self.status = run.returncode
        return run.stdout

    def check_command(self, found, rewrite):
        printed = self.run_command(found["command"])
        self.commands += 1
        if matches(found["output"], printed):
            return found[0]
        if not rewrite:
            self.assertEqual(found["output"], printed, found["command"])
        return f"$ {found['command']}{printed}"

    def check_page(self, page):
        root = self.folder / page.stem
        shutil.copytree(ROOT / "examples", root / "examples")
        (root / "build").symlink_to(ONUS.parents[1])
        self.trace, self.status = self.folder / "folder", 0
        self.trace.write_text(str(root))
        rewrite = os.environ.get("ONUS_REWRITE") == str(page.relative_to(ROOT))

        def check_block(block):
            commands = COMMAND.sub(lambda found: self.check_command(found, rewrite), block[1])
            return f"```console\n{commands}```"

        text = BLOCK.sub(check_block, page.read_text(encoding="utf-8"))
        if rewrite:
            page.write_text(text, encoding="utf-8")

    def test_the_pages_show_what_their_commands_print(self):
        self.commands = 0
        for page in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))):
            with self.subTest(page.name):
                self.check_page(page)
        self.assertGreater(self.commands, 10)

    def test_a_difference_is_noticed(self):
        self.assertTrue(matches("a\n  ...\nd\n", "a\nb\nc\nd\n"))
        self.assertFalse(matches("a\n...\nd\n", "a\nb\n"))
        self.assertTrue(matches("~0.1604134 [0.37, 1]\n", "~0.1604135  [0.3699999, 1]\n"))
        self.assertFalse(matches("~0.1604\n", "~0.1605\n"))
        self.assertFalse(matches("line 1000000\n", "line 1000001\n"))
