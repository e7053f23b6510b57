"""Output files, signals and terminals."""

import contextlib
import os
import pty
import resource
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

from harness import ONUS, WINDOW, ProgramTest

# Endless, but for a limit that ends it if a test fails to.
ENDLESS = (*WINDOW, "--engine", "sample", "--samples", "1e15", "--threads=1", "--time-limit=50")


class Files(ProgramTest):
    def test_a_file_is_replaced_through_its_link_and_keeps_its_mode(self):
        self.write("old.dot", "old")
        (self.folder / "old.dot").chmod(0o640)
        (self.folder / "link").symlink_to("old.dot")
        (self.folder / "dangling").symlink_to("new.txt")
        with open(self.folder / "old.dot") as reader:
            self.onus(*WINDOW, "--dot", "link", "-o", "dangling")
            self.assertEqual(reader.read(), "old")
        self.assertIn("digraph", self.read("old.dot"))
        self.assertIn("Rebeca", self.read("new.txt"))
        self.assertEqual((self.folder / "old.dot").stat().st_mode & 0o777, 0o640)

    def test_standard_output_takes_the_diagram_alone(self):
        dot = self.onus(*WINDOW, "--dot", "-").stdout
        self.assertTrue(dot.startswith("digraph"))
        self.write("log", "before\n")
        with open(self.folder / "log", "a") as log:
            self.onus(*WINDOW, "--dot", "/dev/stdout", stdout=log)
        self.assertEqual(self.read("log"), "before\n" + dot)

    def test_a_fifo_stays_one(self):
        os.mkfifo(self.folder / "fifo")
        with ThreadPoolExecutor() as threads:
            received = threads.submit(self.read, "fifo")
            self.onus(*WINDOW, "--dot", "fifo")
            self.assertIn("digraph", received.result())
        self.assertTrue((self.folder / "fifo").is_fifo())

    def test_inputs_are_never_overwritten(self):
        os.link(self.folder / "window.prism", self.folder / "twin")
        self.write("m.lab", "")
        self.refused("overwrite the input window.prism", *WINDOW, "--dot", "twin")
        self.refused("overwrite", *WINDOW, "--counterexample", "window.ce", "-o", "./window.ce")
        self.refused("overwrite", "convert", "window.prism", "window.prism")
        self.refused("overwrite", "convert", "m.tra", "m.lab")
        self.refused("would both write", *WINDOW, "--dot", "x", "--svg", "./x")

    def test_a_bad_path_is_refused_before_the_work(self):
        self.refused("cannot write no/x.dot", *ENDLESS, "--dot", "no/x.dot")
        self.refused("directory", *ENDLESS, "--dot", ".")

    def test_a_failed_write_leaves_the_old_file(self):
        self.write("old.dot", "old")
        before = set(self.folder.iterdir())
        run = self.onus(
            *(*WINDOW, "--dot", "old.dot"),
            status=2,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)),
        )
        self.assertIn("cannot write old.dot", run.stderr)
        self.assertEqual((self.read("old.dot"), set(self.folder.iterdir())), ("old", before))

    def test_a_full_disk_and_a_closed_pipe_are_reported(self):
        with open("/dev/full", "w") as full:
            self.refused("No space left", *WINDOW, stdout=full)
        reading, writing = os.pipe()
        os.close(reading)
        self.refused("Broken pipe", *WINDOW, stdout=writing)
        os.close(writing)

    def test_a_signal_cancels_and_leaves_nothing(self):
        os.mkfifo(self.folder / "model")
        before = set(self.folder.iterdir())
        in_background = ("sh", "-c", 'trap "" INT; exec "$@"', "sh")
        for number, shell in (
            (signal.SIGINT, ()),
            (signal.SIGINT, in_background),
            (signal.SIGTERM, ()),
        ):
            command = (*shell, ONUS, "analyze", "model", *ENDLESS[2:], "--dot", "x.dot")
            with subprocess.Popen(command, cwd=self.folder, stderr=subprocess.PIPE) as process:
                self.write("model", self.read("window.prism"))  # Waits until onus reads it.
                process.send_signal(number)
                self.assertIn(b"cancelled", process.communicate(timeout=60)[1])
                self.assertEqual(process.returncode, 3)
        self.assertEqual(set(self.folder.iterdir()), before)


class Terminals(ProgramTest):
    def on_terminal(self, *arguments, interrupt_at=None, **variables):
        near, far = pty.openpty()
        environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables}
        shown = b""
        with subprocess.Popen(
            (ONUS, *arguments), cwd=self.folder, stdout=far, stderr=far, env=environment
        ) as process:
            os.close(far)
            with contextlib.suppress(OSError):  # How a terminal ends.
                while chunk := os.read(near, 4096):
                    shown += chunk
                    if interrupt_at and interrupt_at.encode() in shown:
                        process.terminate()
                        interrupt_at = None
        os.close(near)
        return shown.decode()

    def test_colour(self):
        self.assertIn("\x1b[", self.on_terminal(*WINDOW))
        self.assertNotIn("\x1b", self.on_terminal(*WINDOW, NO_COLOR="1"))

    def test_progress_is_shown_and_erased(self):
        shown = self.on_terminal(*ENDLESS, interrupt_at="░", NO_COLOR="1")
        self.assertRegex(shown, r"░.*\r +\ronus: cancelled")

    def test_a_saved_model_is_kept_off_it(self):
        self.assertIn("binary", self.on_terminal("convert", "window.prism"))
