"""Submits the job scripts to a private Slurm. Needs root; STACKEL_TEST_REQUEUE=1 adds the slow real requeue."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest

from support import DATA, PATIENCE, PROGRAM, ROOT, Case, wait_until

SCRIPTS = ROOT / "slurm"
MODEL = DATA / "resumable.blp"
SMALL = ("--family", "etoa", "--size", "8,8,5")
LAUNCHERS = ("srun --mpi=pmix", "mpirun")
TWO_NODES = ("--nodes", 2, "--ntasks", 2)


class Slurm(Case):
    @classmethod
    def setUpClass(cls):
        cls.cluster = tempfile.mkdtemp()
        cls.addClassCleanup(shutil.rmtree, cls.cluster)
        subprocess.run([SCRIPTS / "local-cluster", "start", cls.cluster], check=True, timeout=PATIENCE)
        cls.addClassCleanup(subprocess.run, [SCRIPTS / "local-cluster", "stop", cls.cluster], check=True)

    def slurm(self, *words, **variables):
        words = [SCRIPTS / "local-cluster", "run", self.cluster, *map(str, words)]
        env = os.environ | {"STACKEL": PROGRAM} | variables
        return subprocess.check_output(words, cwd=self.folder, env=env, text=True, timeout=PATIENCE).strip()

    def submit(self, *words, **variables):
        return self.slurm("sbatch", "--parsable", *words, **variables)

    def log(self, job):
        return "".join(path.read_text() for path in self.folder.glob(f"slurm-{job}*.out"))

    def finish(self, job):
        wait_until(lambda: not self.slurm("squeue", "--noheader"))
        self.assertEqual(
            set(self.slurm("squeue", "-h", "-t", "all", "-j", job, "-o", "%T").split()), {"COMPLETED"}, self.log(job)
        )

    def result(self, job):
        self.finish(job)
        return json.loads((self.folder / f"stackel-{job}.json").read_text())

    def warn(self, job):
        """As Slurm does before the time limit."""
        self.slurm("scancel", "--batch", "--signal=USR1", job)

    def test_a_solve_over_two_nodes(self):
        for launcher in LAUNCHERS:
            with self.subTest(launcher):
                result = self.result(self.submit(*TWO_NODES, SCRIPTS / "solve.sbatch", MODEL, LAUNCHER=launcher))
                self.assert_optimum(result, self.solve(MODEL)["objective_value"])
                self.assertEqual(result["ranks"], 2)

    def test_the_warning_and_a_resume(self):
        model = self.endless_model()
        for number, launcher in enumerate(LAUNCHERS):
            with self.subTest(launcher):
                variables = {"LAUNCHER": launcher, "CHECKPOINT": f"{number}.checkpoint", "REQUEUE": "echo requeue"}
                job = self.submit(*TWO_NODES, SCRIPTS / "solve.sbatch", model, **variables)
                wait_until(lambda job=job: "\n*" in self.log(job))
                self.warn(job)
                first = self.result(job)
                self.assertEqual(first["stopped_by"], "signal")
                self.assertIn(f"requeue {job}", self.log(job))
                job = self.submit("--ntasks", 3, SCRIPTS / "solve.sbatch", model, "--node-limit", 50, **variables)
                self.assertEqual(self.result(job)["nodes"], first["nodes"] + 50)
                self.assertNotIn("requeue", self.log(job))

    def test_a_sweep_and_an_array(self):
        for number, launcher in enumerate(LAUNCHERS):
            with self.subTest(launcher):
                words = [*SMALL, "--seeds", "1-30"]
                output = f"whole{number}-0.jsonl"
                self.finish(self.submit(SCRIPTS / "sweep.sbatch", *words, "--output", output, LAUNCHER=launcher))
                self.finish(
                    self.submit("--array=1-3", SCRIPTS / "array.sbatch", f"part{number}", *words, LAUNCHER=launcher)
                )
                whole, parts = (instances_in(self.folder.glob(f"{stem}{number}-*")) for stem in ("whole", "part"))
                self.assertEqual((len(set(whole)), parts), (30, whole))

    @unittest.skipUnless(os.environ.get("STACKEL_TEST_REQUEUE"), "Slurm waits over two minutes to restart a job")
    def test_a_real_requeue(self):
        job = self.submit("--time=3", "--signal=B:USR1@170", SCRIPTS / "solve.sbatch", self.endless_model())
        wait_until(lambda: "Status " in self.log(job))
        wait_until(lambda: self.log(job).count("Method bnb") == 2)
        self.slurm("scancel", job)
        self.assertIn("stopped by a signal", self.log(job))


def instances_in(paths):
    return sorted(json.loads(line)["instance"] for path in paths for line in path.read_text().splitlines())
