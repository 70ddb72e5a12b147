"""Sub-masters, on teams small enough for one machine."""

import json
import os
import signal
import time
from pathlib import Path

from support import ON_PAIRS, PATIENCE, Case, children_of, listed_examples, wait_until

# Rank 0 is the master; 1 and 3 are the sub-masters of the teams 1-2 and 3-5.
RANKS = 6
TEAMS = ("--team-size", 3)


def process_of_rank(launcher, rank):
    mark = f"OMPI_COMM_WORLD_RANK={rank}".encode()
    return next(pid for pid in children_of(launcher) if mark in Path(f"/proc/{pid}/environ").read_bytes().split(b"\0"))


class Teams(Case):
    def setUp(self):
        super().setUp()
        self.path = self.folder / "run.checkpoint"

    def start_slow_run(self, model, *words):
        self.path.unlink(missing_ok=True)
        words = ["--checkpoint", self.path, "--checkpoint-every", 0.005, "--lp", "glpk", "--json", "-", *words]
        process = self.start("solve", model, *TEAMS, *ON_PAIRS, *words, ranks=RANKS)
        wait_until(self.path.exists)
        return process

    def test_every_shape_of_team_proves_the_optimum(self):
        for model in (self.generate("interdiction", "50,50,4"), self.generate("etoa", "60,60,30")):
            optimum = self.solve(model)["objective_value"]
            for ranks, size, teams in ((3, 2, 2), (6, 3, 2), (7, 2, 4), (7, 6, 2), (21, 19, 2)):
                with self.subTest(model.name, ranks=ranks, size=size):
                    path = self.folder / "result.json"
                    log = self.succeed("solve", model, "--team-size", size, "--json", path, ranks=ranks).stdout
                    self.assertIn(f"{teams} teams of up to {size}", log)
                    self.assert_optimum(json.loads(path.read_text()), optimum)

    def test_infeasible_and_unbounded_are_proven(self):
        for status in ("infeasible", "unbounded"):
            models = [model for model, statuses, _ in listed_examples("corners") if statuses == [status]]
            self.assertTrue(models)
            for model in models:
                self.assertEqual(self.solve(model, *TEAMS, ranks=RANKS)["status"], status, model)

    def test_stopped_runs_add_up(self):
        model = self.generate("interdiction", "55,55,4")
        optimum = self.solve(model)["objective_value"]
        words = [model, *TEAMS, *ON_PAIRS, "--checkpoint", self.path, "--time-limit", 0.3, "--lp", "glpk"]
        for resume in ([], ["--resume", self.path], ["--resume", self.path]):
            bound = self.solve(*words, *resume, ranks=RANKS)["bound"]
            self.assertTrue(bound is None or bound <= optimum + 1e-6)
        self.assert_optimum(self.solve(model, *TEAMS, "--resume", self.path, ranks=RANKS), optimum)

    def test_a_killed_rank_loses_nothing(self):
        model = self.generate("interdiction", "60,60,4")
        optimum = self.solve(model)["objective_value"]
        for victim in (0, 3, 4):
            with self.subTest(victim=victim):
                process = self.start_slow_run(model)
                time.sleep(0.1 * victim)
                os.kill(process_of_rank(process, victim), signal.SIGKILL)
                process.communicate(timeout=PATIENCE)
                self.assert_optimum(self.solve(model, "--resume", self.path), optimum)

    def test_a_signal_to_one_rank_stops_all(self):
        model = self.endless_model()
        for rank in (3, 4):
            process = self.start_slow_run(model)
            os.kill(process_of_rank(process, rank), signal.SIGUSR1)
            self.assertEqual(json.loads(process.communicate(timeout=PATIENCE)[0])["stopped_by"], "signal")

    def test_the_memory_limit_holds(self):
        model = self.generate("interdiction", "60,60,4")
        words = [*TEAMS, *ON_PAIRS]
        free = self.solve(model, *words, ranks=RANKS)
        limit = free["counters"]["peak_pool_bytes"] // 2
        tight = self.solve(model, *words, "--memory-limit", f"{limit / 1024}K", ranks=RANKS)
        self.assert_optimum(tight, free["objective_value"])
        self.assertLessEqual(tight["counters"]["peak_pool_bytes"], limit)

    def test_a_node_limit_stays_exact(self):
        result = self.solve(self.endless_model(), *TEAMS, "--node-limit", 200, ranks=RANKS)
        self.assertEqual((result["stopped_by"], result["nodes"]), ("nodes", 200))
