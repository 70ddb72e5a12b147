import os
import subprocess
import unittest
from pathlib import Path

from support import EXAMPLES, PATIENCE, PROGRAM, Case, command, environment

BUILD = Path(PROGRAM).parent


def output_of(words, **options):
    return subprocess.check_output(words, text=True, stderr=subprocess.STDOUT, timeout=PATIENCE, **options)


def symbols(which):
    return [
        line.split()[-1].split("@")[0] for line in output_of(["nm", "-D", which, BUILD / "libstackel.so"]).splitlines()
    ]


class Library(Case):
    def test_the_example_prints_its_own_line_and_nothing_else(self):
        self.assertEqual(output_of([BUILD / "tests" / "embed"]), "-11 at x = 4, y = 4\n")

    def test_two_communicators_solve_side_by_side(self):
        said = output_of([*command([], 4)[:-1], BUILD / "tests" / "split_communicator"], env=environment(4))
        self.assertEqual(sorted(said.splitlines()), ["target 2.5: y = 2.5000", "target 7: y = 5.0000"])

    @unittest.skipUnless({0, 1} <= os.sched_getaffinity(0), "the described machine has CPUs 0 and 1")
    def test_the_host_keeps_its_pinning_and_memory_policy(self):
        """This machine is described as one of two NUMA nodes, so that a policy is set."""
        machine = ["HWLOC_THISSYSTEM=1", "HWLOC_SYNTHETIC=package:2 numa:1 core:1 pu:1"]
        host = [f"STACKEL_CORE_CLAIMS={self.folder}/claims", BUILD / "tests" / "pinned_host"]
        words = [
            *command([], 2)[:-1],
            "taskset",
            "--cpu-list",
            "0,1",
            "env",
            *machine,
            *host,
            EXAMPLES / "corners" / "tie.blp",
        ]
        self.assertEqual(output_of(words, env=environment(2)), "")

    def test_it_exports_only_its_own_names(self):
        exported = symbols("--defined-only")
        self.assertIn("stackel_solve", exported)
        self.assertEqual([name for name in exported if not name.startswith(("stackel_", "__odr_asan"))], [])

    def test_it_cannot_print_or_exit(self):
        self.assertEqual(set(symbols("--undefined-only")) & {"printf", "puts", "stderr", "exit", "_exit"}, set())
