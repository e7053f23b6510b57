"""Oversized input under caps on memory and processor time, and the memory limit as the system
sees it. Needs prlimit and GNU time."""

import re

from harness import ONUS, WINDOW, ProgramTest

ENDLESS = "mdp module M n : int; [] true -> (n'=n+1); endmodule"

# Every state has four scattered successors.
TANGLE = """mdp
const int N;
module M
  s : [0..N-1];
  g : [0..29];
  [] true -> (s'=mod(s*7+1, N)) & (g'=mod(s*7+1, 30));
  [] true -> (s'=mod(s*11+5, N)) & (g'=mod(s*11+5, 30));
  [] true -> (s'=mod(s*13+3, N)) & (g'=mod(s*13+3, 30));
  [] true -> (s'=mod(s+1, N)) & (g'=mod(s+1, 30));
endmodule
label "bad" = mod(s, 97) = 96;
"""


class LimitsTest(ProgramTest):
    def capped(self, *arguments, megabytes, status):
        caps = ("prlimit", f"--as={megabytes << 20}", "--cpu=60")
        return self.execute(*caps, ONUS, *arguments, status=status).stderr

    def peak_megabytes(self, *arguments, status):
        errors = self.execute("time", "-f", "peak %M", ONUS, *arguments, status=status).stderr
        return int(re.search(r"peak (\d+)", errors)[1]) / 1024

    def test_headers_that_claim_billions_of_states_are_refused(self):
        self.write("huge.tra", "4000000000 4000000000 4000000000\n0 0 0 1\n")
        self.write("huge.drn", "@type: MDP\n@nr_states\n9000000000\n@model\nstate 0 init\n")
        for name in ("huge.tra", "huge.drn"):
            self.assertRegex(self.capped("info", name, megabytes=200, status=3), f"{name}.*limit")

    def test_a_header_within_the_limit_is_not_believed_either(self):
        self.write("large.drn", "@type: MDP\n@nr_states\n150000000\n@model\nstate 0 init\n")
        self.assertRegex(self.capped("info", "large.drn", megabytes=200, status=2), "150000000")

    def test_a_model_that_never_stops_growing_is_refused(self):
        self.write("endless.prism", ENDLESS)
        errors = self.capped("info", "endless.prism", megabytes=4000, status=3)
        self.assertRegex(errors, "endless.prism.*--max-states")
        self.assertRegex(self.capped("info", "endless.prism", megabytes=200, status=3), "memory")

    def test_the_memory_limit_holds_to_within_a_tenth(self):
        self.write("endless.prism", ENDLESS)
        self.write("tangle.prism", TANGLE)
        code = self.peak_megabytes(*WINDOW, status=0)
        tangle = ("analyze", "tangle.prism", "--bad", "bad", "--const")
        runs = (
            (("info", "endless.prism"), 3),
            ((*tangle, "N=3000", "--actors", "states", "--engine", "symbolic"), 3),
            ((*tangle, "N=600000", "--actors", "transitions", "--samples", "1"), 3),
            ((*tangle, "N=90000", "--actors", "states", "--samples", "16", "--dot", "t.dot"), 0),
        )
        for arguments, status in runs:
            for limit in (60, 100):
                peak = self.peak_megabytes(*arguments, "--memory-limit", f"{limit}M", status=status)
                self.assertLess(peak - code, 1.1 * limit, arguments)
