"""--shard and onus merge."""

import json

from harness import SAMPLES, WINDOW, ProgramTest, chain


class Shards(ProgramTest):
    def shard(self, asked, count):
        for number in range(1, count + 1):
            self.onus(*asked, "--shard", f"{number}/{count}", "-o", "{shard}.part")
        return [f"{number}.part" for number in range(count, 0, -1)]

    def test_merging_gives_the_unsharded_output(self):
        for asked in (
            (*WINDOW, "--counterexample", "window.ce", "--engine", "enumerate"),
            (*chain(14), "--index", "banzhaf", "--engine", "enumerate"),
            (*chain(40), "--engine", "sample", "--samples", "5000", "--seed", "3"),
            ("analyze", "window.prism", "--bad", "w=0"),
        ):
            parts = self.shard(asked, 3)
            for style in ("table", "json", "csv"):
                with self.subTest(asked=asked, style=style):
                    whole = self.onus(*asked, "--format", style)
                    merged = self.onus("merge", *parts, "--format", style)
                    self.assertEqual((merged.stdout, merged.stderr), (whole.stdout, whole.stderr))

    def test_parts_may_share_a_stream_or_be_laid_out(self):
        first, second = map(self.read, self.shard(WINDOW, 2))
        stream = json.dumps(json.loads(first), indent=2) + "\r\n" + second
        self.assertEqual(self.json("merge", "-", input=stream)["actors"][0]["exact"], "2/3")

    def test_wrong_parts_are_refused(self):
        self.shard(WINDOW, 2)
        self.write("copy.part", self.read("1.part"))
        self.write("cut.part", self.read("2.part")[:-20])
        self.write("damaged.part", self.read("2.part")[:-11] + '00000000"}')
        self.write("future.part", self.read("2.part").replace('"schema": 1', '"schema": 2'))
        self.write("empty.part", "")
        self.onus(*WINDOW, "--format", "json", "-o", "result.part")
        self.onus(*WINDOW, "--backward", "--shard", "2/2", "-o", "question.part")
        self.edit("window.prism", "[] a=0 -> (a'=2);", "")
        self.onus(*WINDOW, "--shard", "2/2", "-o", "model.part")
        self.refused("missing: 2/2", "merge", "1.part")
        self.refused(r"copy\.part: .*repeated", "merge", "1.part", "2.part", "copy.part")
        for name in ("cut", "damaged", "future", "empty", "result", "question", "model"):
            with self.subTest(name):
                self.refused(rf"{name}\.part:", "merge", "1.part", f"{name}.part")

    def test_launchers(self):
        array = {"SLURM_ARRAY_TASK_ID": "30", "SLURM_ARRAY_TASK_COUNT": "4"}
        array |= {"SLURM_ARRAY_TASK_MIN": "10", "SLURM_ARRAY_TASK_STEP": "10"}
        script = {"SLURM_PROCID": "0", "SLURM_NTASKS": "4"}
        tasks = script | {"SLURM_PROCID": "1", "SLURM_STEP_NUM_TASKS": "2"}
        for expected, variables in (
            ((3, 5), {"OMPI_COMM_WORLD_RANK": "2", "OMPI_COMM_WORLD_SIZE": "5", **tasks}),
            ((1, 3), {"PMI_RANK": "0", "PMI_SIZE": "3"}),
            ((2, 2), tasks),
            ((3, 4), array),
            ((3, 4), array | script),
            ((6, 8), array | tasks),
            ((1, 1), script | {"SLURM_NTASKS": "1"}),
        ):
            part = self.json(*WINDOW, "--shard", "auto", env=variables)
            self.assertEqual((part["shard"], part["shard_count"]), expected)
        gaps = array | {"SLURM_ARRAY_TASK_ID": "90"}
        self.refused("SLURM_ARRAY_TASK_ID=90", *WINDOW, "--shard", "auto", env=gaps)
        self.refused("needs mpirun", *WINDOW, "--shard", "auto")
        self.refused("put srun in front", *WINDOW, "--shard", "auto", env=script)
        self.refused("is for a Slurm array", *WINDOW, "--shard", "auto/4", env=tasks)

    def test_resubmitted_tasks_keep_their_numbers(self):
        def variables(task, *array):
            values = {"ID": task, "COUNT": len(array), "MIN": min(array), "MAX": max(array)}
            return {f"SLURM_ARRAY_TASK_{key}": str(value) for key, value in values.items()}

        asked = (*WINDOW, "--engine", "enumerate", "-o", "{shard}.part", "--shard")
        for task in (2, 4):
            self.onus(*asked, "auto", env=variables(task, 1, 2, 3, 4))
        before = {path: path.read_bytes() for path in self.folder.iterdir()}
        self.refused("auto/N", *asked, "auto", env=variables(3, 3))
        self.refused("auto/N", *asked, "auto", env=variables(1, 1, 3))
        self.refused("2.part is of a run with 4 parts", *asked, "auto", env=variables(1, 1))
        self.refused("2.part is of a run with 4 parts", *asked, "auto", env=variables(2, 1, 2))
        self.refused("ID=5", *asked, "auto/4", env=variables(5, 5))
        self.assertEqual({path: path.read_bytes() for path in self.folder.iterdir()}, before)
        for task in (1, 3):
            self.onus(*asked, "auto/4", env=variables(task, 1, 3))
        merged = self.json("merge", *(f"{task}.part" for task in (1, 2, 3, 4)))
        self.assertEqual(merged, self.json(*WINDOW, "--engine", "enumerate"))

    def test_stored_parts_still_merge(self):
        actors = self.json("merge", SAMPLES / "1.part", SAMPLES / "2.part")["actors"]
        self.assertEqual([actor["exact"] for actor in actors], ["1/2", "1/2", "0"])
