"""Submits the job scripts to a private Slurm. Needs root; STACKEL_TEST_REQUEUE=1 adds a real time limit."""

import json
import os
import re
import shutil
import subprocess
import tempfile
import time
import unittest

from support import DATA, PATIENCE, PROGRAM, ROOT, Case, wait_until

SCRIPTS = ROOT / "slurm"
MODEL = DATA / "resumable.blp"
SMALL = ("--family", "etoa", "--size", "8,8,5")
LAUNCHERS = ("srun --mpi=pmix", "mpirun")
TWO_NODES = ("--nodes", 2, "--ntasks", 2)
UNSETTLED = (["RUNNING", "0"], ["SIGNALING", "0"], ["COMPLETING", "0"], ["COMPLETING", "1"])


class Slurm(Case):
    @classmethod
    def setUpClass(cls):
        cls.cluster = tempfile.mkdtemp()
        cls.addClassCleanup(shutil.rmtree, cls.cluster)
        env = os.environ | {"RESTART_DELAY": "10", "GRACE_TIME": "15"}
        subprocess.run([SCRIPTS / "local-cluster", "start", cls.cluster], env=env, check=True, timeout=PATIENCE)
        cls.addClassCleanup(subprocess.run, [SCRIPTS / "local-cluster", "stop", cls.cluster], check=True)

    def tearDown(self):
        self.slurm("scancel", "--partition=all")
        self.settle()

    def slurm(self, *words, **variables):
        words = [SCRIPTS / "local-cluster", "run", self.cluster, *map(str, words)]
        env = os.environ | {"STACKEL": PROGRAM} | variables
        return subprocess.check_output(words, cwd=self.folder, env=env, text=True, timeout=PATIENCE).strip()

    def submit(self, *words, **variables):
        return self.slurm("sbatch", "--parsable", *words, **variables)

    def log(self, job):
        return "".join(path.read_text() for path in self.folder.glob(f"slurm-{job}*.out"))

    def settle(self):
        wait_until(lambda: not self.slurm("squeue", "--noheader"))

    def field(self, job, name):
        return self.slurm("squeue", "--noheader", "--states=all", "--jobs", job, "--Format", name).split()

    def finish(self, job, state="COMPLETED"):
        self.settle()
        self.assertEqual(set(self.field(job, "State")), {state}, self.log(job))

    def result(self, job):
        self.finish(job)
        return json.loads((self.folder / f"stackel-{job}.json").read_text())

    def warn(self, job):
        """As Slurm does before the time limit."""
        self.slurm("scancel", "--batch", "--signal=USR1", job)

    def preempt(self, *jobs):
        """Returns once each has been requeued, and fails if one ends instead."""
        self.submit("--partition=urgent", "--nodes=3", "--exclusive", "--wrap=true")
        for job in jobs:
            wait_until(lambda job=job: self.field(job, "State,RestartCnt") not in UNSETTLED)
            self.assertEqual(self.field(job, "RestartCnt"), ["1"], self.log(job))

    def await_rows(self, name, size=0):
        path = self.folder / name
        wait_until(lambda: path.exists() and path.stat().st_size > size)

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

    def test_preempted_solves_resume_and_scancel_cancels(self):
        # On one node, mpirun's ranks are no job step, so they hear nothing until the grace time ends.
        model = self.endless_model()
        shapes = [(TWO_NODES, launcher) for launcher in LAUNCHERS] + [(("--nodes", 1), "mpirun")]
        jobs = [self.submit(*nodes, SCRIPTS / "solve.sbatch", model, LAUNCHER=how) for nodes, how in shapes]
        wait_until(lambda: all("\n*" in self.log(job) for job in jobs))
        self.preempt(*jobs)
        for job in jobs:
            self.assertTrue((self.folder / f"stackel-{job}.checkpoint").exists(), self.log(job))
        wait_until(lambda: all(re.search(r"(?s)Method bnb.*Method bnb.*\n\*", self.log(job)) for job in jobs))
        self.slurm("scancel", *jobs)
        for job in jobs:
            self.finish(job, "CANCELLED")
            self.assertEqual(self.field(job, "RestartCnt"), ["1"])
            nodes_at_first = re.search(r"(?s)Method bnb.*Method bnb.*?\n\* +\S+ +(\d+)", self.log(job))[1]
            self.assertGreater(int(nodes_at_first), 0)

    def test_preempted_sweeps_go_on_and_scancel_cancels(self):
        words = ["--family", "interdiction", "--size", "150,150,25", "--time-limit", 0.2, "--seeds", "1-100000"]
        jobs = {
            f"{n}.jsonl": self.submit(
                *TWO_NODES, SCRIPTS / "sweep.sbatch", *words, "--output", f"{n}.jsonl", LAUNCHER=how
            )
            for n, how in enumerate(LAUNCHERS)
        }
        array = self.submit("--array=0-1", "--ntasks=1", SCRIPTS / "array.sbatch", "part", *words)
        jobs |= {f"part-{task}.jsonl": f"{array}_{task}" for task in range(2)}
        for name in jobs:
            self.await_rows(name)
        self.preempt(*jobs.values())
        for name, size in [(name, (self.folder / name).stat().st_size) for name in jobs]:
            self.await_rows(name, size)
        self.slurm("scancel", *jobs.values())
        for name, job in jobs.items():
            self.finish(job, "CANCELLED")
            instances = instances_in([self.folder / name])
            self.assertEqual(len(instances), len(set(instances)))

    def test_a_preempted_job_that_may_not_be_requeued_fails(self):
        job = self.submit("--no-requeue", SCRIPTS / "solve.sbatch", self.endless_model())
        wait_until(lambda: "\n*" in self.log(job))
        self.submit("--partition=urgent", "--nodes=3", "--exclusive", "--wrap=true")
        self.settle()
        self.assertIn(self.field(job, "State")[0], ("FAILED", "PREEMPTED"), self.log(job))

    def test_a_warning_while_the_model_is_read(self):
        pipe, model = self.folder / "pipe.blp", self.folder / "endless.blp"
        os.mkfifo(pipe)
        self.succeed("convert", self.endless_model(), model)
        job = self.submit(SCRIPTS / "solve.sbatch", pipe, REQUEUE="echo requeue")
        with pipe.open("w") as writer:
            self.warn(job)
            time.sleep(1)  # for srun to pass it on; a later one would test less, but pass too
            writer.write(model.read_text())
        self.assertEqual(self.result(job)["stopped_by"], "signal")
        self.assertIn(f"requeue {job}", self.log(job))

    def test_a_job_that_gets_nowhere_does_not_requeue_for_ever(self):
        stalled = self.write("stalled", "#!/bin/sh\ntrap exit USR1\necho ready\nwhile sleep 0.1; do :; done\n")
        stalled.chmod(0o755)
        job = self.submit("--hold", SCRIPTS / "solve.sbatch", MODEL, LAUNCHER=str(stalled), REQUEUE="echo requeue")
        earlier = self.succeed("solve", MODEL, "--node-limit", 1, "--json", "-").stdout
        self.write(f"stackel-{job}.json", earlier.replace('"stopped_by": "nodes"', '"stopped_by": "signal"'))
        self.slurm("scontrol", "release", job)
        wait_until(lambda: "ready" in self.log(job))
        self.warn(job)
        self.finish(job, "FAILED")
        self.assertIn("a longer --time", self.log(job))
        self.assertNotIn("requeue", self.log(job))

    def test_srun_without_pmix_is_warned_of(self):
        job = self.submit("--ntasks", 3, SCRIPTS / "solve.sbatch", self.endless_model(), LAUNCHER="srun --mpi=none")
        wait_until(lambda: self.log(job).count("another run is writing this checkpoint") == 2)
        wait_until(lambda: "Method bnb" in self.log(job) and "--mpi=pmix" in self.log(job))
        self.assertEqual((self.log(job).count("--mpi=pmix"), self.log(job).count("Method bnb")), (1, 1))

    def array(self, tasks, stem, **variables):
        words = [f"--array={tasks}", "--ntasks=1", SCRIPTS / "array.sbatch", stem, *SMALL, "--seeds", "1-30"]
        return self.submit(*words, **variables)

    def test_arrays_with_steps_and_lists_cover_everything_once(self):
        jobs = [self.array("0-6:2", "even"), self.array("5-12:3", "late")]
        jobs += [self.array(tasks, "list", SHARDS="4") for tasks in ("0,1,3", "2")]
        for job in jobs:
            self.finish(job)
        for stem in ("even", "late", "list"):
            instances = instances_in(self.folder.glob(f"{stem}-*.jsonl"))
            self.assertEqual((len(instances), len(set(instances))), (30, 30), stem)

    def test_an_array_whose_shards_are_unclear_is_refused(self):
        jobs = [self.array(tasks, "x") for tasks in ("0,1,3", "2-3")] + [self.array("0-2", "x", SHARDS="2")]
        for job in jobs:
            self.finish(job, "FAILED")
            self.assertIn("SHARDS", self.log(job))
        self.assertEqual(list(self.folder.glob("x-*")), [])

    def test_the_scripts_share_their_functions(self):
        copies = [re.search(r"(?s)\nlaunch\(\).*?\n}.*?\n}", path.read_text())[0] for path in SCRIPTS.glob("*.sbatch")]
        self.assertEqual(copies, copies[:1] * 3)

    @unittest.skipUnless(os.environ.get("STACKEL_TEST_REQUEUE"), "Slurm looks at time limits only twice a minute")
    def test_a_real_requeue(self):
        job = self.submit("--time=3", "--signal=B:USR1@170", SCRIPTS / "solve.sbatch", self.endless_model())
        wait_until(lambda: "Status " in self.log(job))
        wait_until(lambda: self.log(job).count("Method bnb") == 2)
        self.slurm("scancel", job)
        self.assertIn("stopped by a signal", self.log(job))


class PassingStates(Case):
    """A mock squeue gives these answers in turn, since the real one shows them only for a moment."""

    def requeues(self, *states):
        self.write("answers", "".join(f"{state} 2026-01-01T00:00:00\n" if state else "\n" for state in states))
        self.write("squeue", "#!/bin/sh\nhead -n 1 answers\nsed -i '1{$!d}' answers\n").chmod(0o755)
        env = os.environ | {"PATH": f"{self.folder}:{os.environ['PATH']}", "SLURM_JOB_ID": "7"}
        env |= {"LAUNCHER": "true", "REQUEUE": "echo requeue"}
        words = ["bash", SCRIPTS / "solve.sbatch", MODEL]
        return "requeue 7" in subprocess.check_output(words, cwd=self.folder, env=env, text=True, timeout=PATIENCE)

    def test_a_preempted_job_is_requeued(self):
        for states in (["SIGNALING", "RUNNING"], ["", "RESIZING", "RUNNING"], ["SIGNALING"]):
            with self.subTest(states):
                self.assertTrue(self.requeues(*states))

    def test_a_cancelled_job_is_not(self):
        self.assertFalse(self.requeues("SIGNALING", "COMPLETING"))


def instances_in(paths):
    return sorted(json.loads(line)["instance"] for path in paths for line in path.read_text().splitlines())
