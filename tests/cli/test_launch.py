"""How processes under a launcher become one run, or stay apart; and signals before a run has begun."""

import json
import os
import shutil
import signal
import subprocess

from support import DATA, EXAMPLES, PATIENCE, Case, children_of, command, environment

TINY = EXAMPLES / "corners" / "tie.blp"
MODEL = DATA / "resumable.blp"


class Ranks(Case):
    def setUp(self):
        super().setUp()
        shutil.copy(TINY, self.folder / "m0.blp")
        shutil.copy(MODEL, self.folder / "m1.blp")

    def on_each_rank(self, script):
        """In the script, $0 is the program and $R the rank."""
        *launcher, program = command([], 2)
        words = [*launcher, "sh", "-ec", f"R=$OMPI_COMM_WORLD_RANK; {script}", program]
        options = {"cwd": self.folder, "env": environment(2), "timeout": PATIENCE, "stdin": subprocess.DEVNULL}
        return subprocess.run(words, capture_output=True, text=True, check=False, **options)

    def result(self, name):
        return json.loads((self.folder / name).read_text())

    def test_what_rank_0_would_not_do_is_refused(self):
        cases = {
            "$0 solve m$R.blp": "'m1.blp' was not given to rank 0.*--alone",
            "$0 sweep m0.blp --seed $R --output rows": "'--seed 1' was not given to rank 0",
            "mkdir $R; cp m$R.blp $R/m.blp; cd $R; $0 solve m.blp": "'m.blp' is another file",
            "touch o0; $0 solve m0.blp --options o$R": "o1.*cannot be opened",
        }
        for script, cause in cases.items():
            with self.subTest(script):
                done = self.on_each_rank(script)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertRegex(done.stderr, f"on rank 1: {cause}")

    def test_other_ranks_may_have_fewer_options_and_a_copy_of_the_model(self):
        script = "mkdir $R; cp m1.blp $R; cd $R; [ $R = 1 ] || L='--node-limit 3'; "
        done = self.on_each_rank(script + "$0 sweep $L m1.blp --family etoa --size 30,30,20 --seeds 1-9 --output rows")
        self.assertEqual(done.returncode, 0, done.stderr)
        rows = [json.loads(line) for line in (self.folder / "0" / "rows").read_text().splitlines()]
        self.assertEqual((len(rows), max(row["nodes"] for row in rows)), (10, 3))

    def test_each_rank_may_run_alone(self):
        done = self.on_each_rank("$0 solve m$R.blp --alone --json a$R; STACKEL_ALONE=1 $0 solve m$R.blp --json b$R")
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        for name in ("a0", "a1", "b0", "b1"):
            self.assertEqual((self.result(name)["name"], self.result(name)["ranks"]), (f"m{name[1]}", 1))

    def test_only_solve_and_sweep_start_mpi(self):
        others = "$0 --version; $0 solve --help; $0 generate etoa --size 3,3,3 --output g$R; $0 convert g$R.mps g$R.blp"
        done = self.on_each_rank(f"{others}; $0 solve m0.blp --json r; [ $R = 1 ] || $0 verify m0.blp r")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertEqual(self.result("r")["ranks"], 2)
        self.assertEqual(len(list(self.folder.glob("g[01].blp"))), 2)

    def test_copies_from_srun_are_warned_of_once(self):
        def warning(task, *words):
            step = {"SLURM_STEP_NUM_TASKS": "256", "SLURM_PROCID": str(task)}
            return self.succeed("solve", TINY, *words, env=os.environ | step).stderr

        self.assertRegex(warning(0), "^warning: 256 copies .* --mpi=pmix.* --alone")
        self.assertEqual((warning(1), warning(0, "--alone")), ("", ""))


class SignalsWhileReading(Case):
    def test_the_run_ends_with_a_result_and_a_checkpoint(self):
        pipe, checkpoint = self.folder / "pipe.blp", self.folder / "run.checkpoint"
        os.mkfifo(pipe)
        for ranks, number in ((1, signal.SIGUSR1), (1, signal.SIGTERM), (1, signal.SIGINT), (2, signal.SIGUSR1)):
            with self.subTest(number.name, ranks=ranks):
                checkpoint.unlink(missing_ok=True)
                process = self.start("solve", pipe, "--checkpoint", checkpoint, "--json", "-", ranks=ranks)
                with pipe.open("w") as writer:
                    for rank in children_of(process) or [process.pid]:
                        os.kill(rank, number)
                    writer.write(MODEL.read_text())
                result = json.loads(process.communicate(timeout=PATIENCE)[0])
                self.assertEqual((process.returncode, result["stopped_by"]), (0, "signal"))
                self.assert_optimum(self.solve(MODEL, "--resume", checkpoint), self.solve(MODEL)["objective_value"])
