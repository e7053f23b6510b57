"""Sharded runs under GNU parallel and mpirun, on this machine alone."""

import os
import shutil
import unittest

from harness import ONUS, ProgramTest, chain

ASKED = (*chain(16), "--engine", "enumerate")


class Launchers(ProgramTest):
    @unittest.skipUnless(shutil.which("parallel"), "needs GNU parallel")
    def test_parallel(self):
        parts = self.execute(
            *("parallel", "--quote", ONUS, *ASKED, "--shard", "{}/3", ":::", "1", "2", "3"),
            env={"PARALLEL_HOME": str(self.folder)},
        )
        self.assertEqual(
            self.onus("merge", "-", input=parts.stdout).stdout, self.onus(*ASKED).stdout
        )

    @unittest.skipUnless(shutil.which("ompi_info"), "needs Open MPI")
    def test_mpirun(self):
        as_root = ("--allow-run-as-root",) if os.geteuid() == 0 else ()
        launcher = ("mpirun", *as_root, "--oversubscribe", "-n", "3")
        self.execute(*launcher, ONUS, *ASKED, "--shard", "auto", "-o", "{shard}.part")
        self.assertEqual(self.json("merge", "1.part", "2.part", "3.part"), self.json(*ASKED))
