"""Runs the program as a user would."""

import json
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
DATA = ROOT / "tests" / "data"
PROGRAM = os.environ.get("STACKEL", str(ROOT / "build" / "stackel"))
SANITIZED = os.environ.get("STACKEL_SANITIZE") == "1"
PATIENCE = 300  # seconds after which a run counts as hung

MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "ASAN_OPTIONS": "detect_leaks=0",  # Open MPI leaks from libraries that it has unloaded
}


def command(words, ranks=1):
    launcher = ["mpirun", "--oversubscribe", "--bind-to", "none", "-n", str(ranks)]
    return (launcher if ranks > 1 else []) + [PROGRAM, *map(str, words)]


def environment(ranks):
    return os.environ | (MPI_ENVIRONMENT if ranks > 1 else {})


def run(*words, ranks=1, **options):
    options = {"env": environment(ranks), "timeout": PATIENCE, "stdin": subprocess.DEVNULL} | options
    return subprocess.run(
        command(words, ranks), capture_output=True, encoding="utf-8", errors="replace", check=False, **options
    )


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)


def children_of(process):
    lists = Path(f"/proc/{process.pid}/task").glob("*/children")
    return sorted(int(word) for path in lists for word in path.read_text().split())


def listed_examples(folder):
    """Each row of the folder's expected.tsv as (path, statuses, value or None)."""
    for line in (EXAMPLES / folder / "expected.tsv").read_text().splitlines()[1:]:
        name, statuses, value = line.split("\t")[:3]
        yield EXAMPLES / folder / name, statuses.split("|"), None if value == "-" else float(value)


# For a test that needs a tree of some size: on an interdiction model the default ends too soon.
ON_PAIRS = ("--formulation", "kkt")


class Case(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def succeed(self, *words, **options):
        done = run(*words, **options)
        self.assertEqual(done.returncode, 0, done.stderr + done.stdout)
        return done

    def solve(self, *words, **options):
        return json.loads(self.succeed("solve", *words, "--json", "-", **options).stdout)

    def generate(self, family, size, seed=1, *words):
        stem = self.folder / f"{family}-{size}-{seed}"
        self.succeed("generate", family, "--size", size, "--seed", seed, "--output", stem, *words)
        return Path(f"{stem}.blp" if family == "multiplicative" else f"{stem}.mps")

    def endless_model(self):
        """Far beyond what any test waits for."""
        return self.generate("interdiction", "150,150,25")

    def start(self, *words, ranks=1):
        """Starts a run in the background; it is ended with the test."""
        process = subprocess.Popen(
            command(words, ranks),
            env=environment(ranks),
            text=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.terminate)
        return process

    def assert_near(self, actual, expected, tolerance=2e-6):
        self.assertIsNotNone(actual)
        self.assertAlmostEqual(actual, expected, delta=tolerance * max(1, abs(expected)))

    def assert_optimum(self, result, expected):
        self.assertEqual(result["status"], "optimal")
        self.assert_near(result["objective_value"], expected)

    def assert_verified(self, model, result, *words):
        self.succeed("verify", model, self.write("verified.json", json.dumps(result)), *words)

    def assert_refused(self, words, *fragments):
        done = run(*words)
        self.assertEqual(done.returncode, 2, done.stderr + done.stdout)
        self.assertEqual(done.stdout, "")
        self.assertEqual(len([line for line in done.stderr.splitlines() if "warning" not in line]), 1, done.stderr)
        for fragment in fragments:
            self.assertIn(fragment, done.stderr)
