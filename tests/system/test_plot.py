"""Needs matplotlib."""

import os
import subprocess
import sys

from support import DATA, EXAMPLES, PATIENCE, PROGRAM, ROOT, Case


class Plot(Case):
    def plot(self, *words):
        words = [sys.executable, ROOT / "plot" / "stackel-plot", *words]
        env = os.environ | {"STACKEL": PROGRAM, "MATPLOTLIBRC": str(self.write("rc", "svg.fonttype: none\n"))}
        return subprocess.run(
            words, cwd=self.folder, env=env, capture_output=True, text=True, timeout=PATIENCE, check=False
        )

    def assert_shows(self, picture, path, *labels):
        done = self.plot(picture, path, "-o", "out.svg")
        self.assertEqual(done.returncode, 0, done.stderr)
        for label in labels:
            self.assertIn(label, (self.folder / "out.svg").read_text())

    def test_a_trace(self):
        self.solve(DATA / "resumable.blp", "--trace", self.folder / "trace.csv")
        self.assert_shows("trace", "trace.csv", "incumbent", "proven bound")

    def test_a_sweep(self):
        words = ["--family", "etoa", "--size", "5,5,4", "--size", "9,9,6", "--seeds", "1-3", "--method", "bnb,slcp"]
        self.succeed("sweep", *words, "--output", self.folder / "rows.jsonl")
        self.assert_shows("profile", "rows.jsonl", "6 instances", "slcp")
        self.assert_shows("size", "rows.jsonl", "etoa, bnb", ">18<")

    def test_regions(self):
        corners = EXAMPLES / "corners"
        self.assert_shows("region", corners / "coupling-disconnected.blp", "2.25 at (6, 2)", "cut off by the leader")
        self.assert_shows("region", corners / "integer-leader.blp", "-76 at (17, 10)")
        self.assert_shows("region", corners / "coupling-infeasible.blp", ": infeasible")

    def test_the_wrong_file_is_named(self):
        for picture, cause in (("region", "one leader and one"), ("trace", "--trace"), ("profile", "not a row")):
            done = self.plot(picture, DATA / "resumable.blp")
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.stderr)
