import json
import os
import resource
import signal
import time
import zlib

from support import DATA, EXAMPLES, ON_PAIRS, PATIENCE, Case, children_of, run, wait_until

MODEL = DATA / "resumable.blp"
METHODS = ("bnb", "slcp", "eslp", "dca", "eadp", "benders")
OPTIONS = ("--eadp-generations", 40)
VERSION_AT = len(b"stackel checkpoint\n")


def model_for(method):
    return DATA / "resumable-integer.blp" if method == "benders" else MODEL


def with_checksum(data):
    return data[:-4] + zlib.crc32(data[:-4]).to_bytes(4, "little")


class Checkpoints(Case):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "run.checkpoint"

    def stop_early(self, method="bnb", ranks=1):
        words = ["--method", method, "--node-limit", 5, "--checkpoint", self.path, *OPTIONS]
        result = self.solve(model_for(method), *words, ranks=ranks)
        self.assertEqual(result["stopped_by"], "nodes")
        return result

    def assert_same_end(self, resumed, whole):
        self.assertEqual((resumed["status"], resumed["method"]), (whole["status"], whole["method"]))
        self.assert_near(resumed["objective_value"], whole["objective_value"])

    def test_every_method_resumes_on_another_rank_count(self):
        for method in METHODS:
            whole = self.solve(model_for(method), "--method", method, *OPTIONS)
            for before, after in ((1, 3), (3, 1)):
                with self.subTest(method, before=before):
                    self.path.unlink(missing_ok=True)
                    part = self.stop_early(method, before)
                    resumed = self.solve(model_for(method), "--resume", self.path, *OPTIONS, ranks=after)
                    self.assert_same_end(resumed, whole)
                    self.assertGreater(resumed["nodes"], part["nodes"])
                    if method == "eadp":
                        self.assertEqual(resumed["method_counters"]["generations"], 40)

    def test_released_checkpoints_still_resume(self):
        for method in METHODS:
            with self.subTest(method):
                whole = self.solve(model_for(method), "--method", method, *OPTIONS)
                for version in (1, 2):
                    sample = DATA / f"checkpoint-{version}-{method}"
                    self.assert_same_end(self.solve(model_for(method), "--resume", sample, *OPTIONS), whole)

    def test_format_1_keeps_its_nodes_through_presolve_and_residue(self):
        for name, nodes, bound, incumbent, optimum in (
            ("presolved", 12, -294.7966495, -87.1107907, -220.0805133),
            ("quadratic", 473, -190.4517691, -103.0716514, -108.6407145),
        ):
            with self.subTest(name):
                model = DATA / f"resumable-{name}.blp"
                self.path.write_bytes((DATA / f"checkpoint-1-{name}").read_bytes())
                words = ["--resume", self.path, "--checkpoint", self.path]
                loaded = self.solve(model, *words, "--node-limit", 0)
                self.assertEqual((loaded["nodes"], loaded["formulation"]), (nodes, "kkt"))
                self.assert_near(loaded["bound"], bound)
                self.assert_near(loaded["objective_value"], incumbent)
                self.assertEqual(self.path.read_bytes()[VERSION_AT], 2)
                self.assert_optimum(self.solve(model, *words), optimum)

    def test_format_1_with_a_leaking_incumbent_starts_anew(self):
        self.assert_optimum(
            self.solve(DATA / "faults" / "knockout-leak.blp", "--resume", DATA / "checkpoint-1-leak"), 0
        )

    def test_every_formulation_resumes_on_another_rank_count(self):
        model = self.generate("interdiction", "14,14,3")
        whole = self.solve(model)
        for formulation, before, after in (("kkt", 1, 2), ("response", 2, 1), ("covering", 1, 3), ("duality", 3, 1)):
            with self.subTest(formulation):
                self.path.unlink(missing_ok=True)
                words = ["--formulation", formulation, "--node-limit", 1, "--checkpoint", self.path]
                self.solve(model, *words, ranks=before)
                resumed = self.solve(model, "--resume", self.path, ranks=after)
                self.assertEqual(resumed["formulation"], formulation)
                self.assert_same_end(resumed, whole)
        self.assert_refused(["solve", model, "--resume", self.path, "--formulation", "kkt"], "--formulation duality")

    def test_many_short_runs_add_up(self):
        whole, part = self.solve(MODEL), self.stop_early()
        while part["stopped_by"]:
            before = part
            part = self.solve(MODEL, "--resume", self.path, "--checkpoint", self.path, "--node-limit", 10)
            self.assertGreater(part["nodes"], before["nodes"])
            self.assertGreaterEqual(part["bound"], before["bound"] - 1e-6)
        self.assert_same_end(part, whole)
        self.assert_same_end(self.solve(MODEL, "--resume", self.path), whole)

    def test_a_killed_rank_loses_nothing(self):
        model = self.generate("interdiction", "55,55,4")
        whole = self.solve(model)
        for victim in range(3):
            with self.subTest(victim=victim):
                self.path.unlink(missing_ok=True)
                words = ["--checkpoint", self.path, "--checkpoint-every", 0.005, "--lp", "glpk", "--quiet"]
                process = self.start("solve", model, *ON_PAIRS, *words, ranks=3)
                wait_until(self.path.exists)
                time.sleep(0.07 * victim)
                os.kill(children_of(process)[victim], signal.SIGKILL)
                process.communicate(timeout=PATIENCE)
                self.assert_same_end(self.solve(model, "--resume", self.path, ranks=2), whole)

    def test_signals_leave_a_checkpoint(self):
        model = self.endless_model()
        for number in (signal.SIGUSR1, signal.SIGTERM):
            self.path.unlink(missing_ok=True)
            process = self.start("solve", model, "--checkpoint", self.path, ranks=2)
            next(line for line in process.stdout if line.startswith("*"))
            process.send_signal(number)
            process.communicate(timeout=PATIENCE)
            self.assertEqual(self.solve(model, "--resume", self.path, "--time-limit", 0)["status"], "feasible")

    def test_an_unfit_checkpoint_is_refused_and_left_alone(self):
        self.stop_early()
        good = self.path.read_bytes()
        cases = [
            (MODEL, good[:-9], "damaged or cut off"),
            (MODEL, good[:60] + bytes([good[60] ^ 1]) + good[61:], "damaged or cut off"),
            (MODEL, with_checksum(good[:VERSION_AT] + b"\x63" + good[VERSION_AT + 1 :]), "newer"),
            (MODEL, b"my thesis\n", "not a Stackel checkpoint"),
            (EXAMPLES / "corners" / "tie.blp", good, "another problem"),
        ]
        for model, content, cause in cases:
            for option in ("--resume", "--checkpoint"):
                with self.subTest(cause, option=option):
                    self.path.write_bytes(content)
                    self.assert_refused(["solve", model, option, self.path], "run.checkpoint: ", cause)
                    self.assertEqual(self.path.read_bytes(), content)
        self.path.write_bytes(good)
        self.assert_refused(["solve", MODEL, "--resume", self.path, "--method", "dca"], "--method bnb")

    def test_a_full_disk_keeps_the_previous_checkpoint(self):
        self.stop_early()
        good = self.path.read_bytes()
        words = ["--resume", self.path, "--checkpoint", self.path, "--node-limit", 5, "--json", "-"]
        done = run("solve", MODEL, *words, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (99, 99)))
        self.assertEqual(done.returncode, 1)
        self.assertIn("earlier checkpoint is kept", done.stderr)
        self.assertEqual(json.loads(done.stdout)["status"], "feasible")
        self.assertEqual(self.path.read_bytes(), good)
        self.assertEqual(list(self.folder.iterdir()), [self.path])
