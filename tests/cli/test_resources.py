"""Memory, where ranks are placed, and how they talk."""

import json
import os
import re
import resource
import subprocess
import unittest

from support import EXAMPLES, ON_PAIRS, PATIENCE, SANITIZED, Case, command, environment, run

TINY = EXAMPLES / "corners" / "tie.blp"
TWO_SOCKETS = "package:2 numa:1 l3:1(size=33554432) core:4 pu:1"


def capped(megabytes):
    return lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))


class Memory(Case):
    def test_the_pool_dives_to_stay_within_its_limit(self):
        model = self.generate("interdiction", "50,50,4")
        free = self.solve(model, *ON_PAIRS)
        limit = free["counters"]["peak_pool_bytes"] // 2
        for ranks in (1, 2):
            tight = self.solve(model, *ON_PAIRS, "--memory-limit", f"{limit / 1024}K", ranks=ranks)
            self.assert_optimum(tight, free["objective_value"])
            self.assertLessEqual(tight["counters"]["peak_pool_bytes"], limit)

    def test_a_limit_too_small_for_one_dive_stops_the_run(self):
        result = self.solve(self.endless_model(), "--memory-limit", "1K")
        self.assertEqual((result["status"], result["stopped_by"]), ("feasible", "memory"))

    def test_the_default_follows_slurm(self):
        for variables in ({"SLURM_MEM_PER_NODE": "400"}, {"SLURM_MEM_PER_CPU": "100", "SLURM_CPUS_ON_NODE": "4"}):
            self.assertIn("100 MiB for waiting nodes", self.succeed("solve", TINY, env=os.environ | variables).stdout)

    @unittest.skipIf(SANITIZED, "the sanitizers reserve terabytes")
    def test_a_failed_allocation_keeps_the_incumbent(self):
        model = self.endless_model()
        done = run("solve", model, "--json", "-", "--time-limit", 100, preexec_fn=capped(50))
        result = json.loads(done.stdout)
        self.assertEqual((done.returncode, result["status"], result["stopped_by"]), (1, "feasible", "memory"))
        self.assertIn("memory", done.stderr)
        self.assert_verified(model, result)

    @unittest.skipIf(SANITIZED, "the sanitizers reserve terabytes")
    def test_a_file_over_the_limit_is_refused_unread(self):
        path = self.folder / "huge.blp"
        with path.open("wb") as file:
            file.truncate(3 << 30)
        done = run("solve", path, preexec_fn=capped(200))
        self.assertEqual(done.returncode, 2)
        self.assertIn("limit", done.stderr)


class Placement(Case):
    def synthetic(self, ranks):
        """The variables are for the ranks alone, since the launcher uses hwloc too."""
        words = command([], ranks)
        variables = [f"HWLOC_SYNTHETIC={TWO_SOCKETS}", f"STACKEL_CORE_CLAIMS={self.folder}/claims"]
        return [*words[:-1], "env", *variables, words[-1], "solve"]

    def log_of(self, ranks, *words):
        words = [*self.synthetic(ranks), TINY, *words]
        return subprocess.check_output(words, env=environment(ranks), text=True, timeout=PATIENCE)

    def places(self, log):
        return [tuple(map(int, place)) for place in re.findall(r"CPU (\d), NUMA node (\d),.*bound by Stackel", log)]

    def test_ranks_spread_over_both_sockets(self):
        log = self.log_of(4)
        self.assertEqual(self.places(log), [(0, 0), (2, 0), (4, 1), (6, 1)])
        self.assertEqual(log.count("16.0 MiB of cache"), 4)

    def test_ranks_stay_unbound_on_request_or_without_a_core_each(self):
        self.assertEqual(self.log_of(2, "--bind", "none").count("unbound"), 2)
        self.assertEqual(self.places(self.log_of(9)), [])

    def test_two_jobs_share_no_core(self):
        words = [*self.synthetic(2), self.endless_model()]
        with subprocess.Popen(words, env=environment(2), text=True, stdout=subprocess.PIPE) as first:
            try:
                taken = self.places("".join(first.stdout.readline() for _ in range(10)))
                second = self.places(self.log_of(2))
            finally:
                first.terminate()
                first.communicate(timeout=PATIENCE)
        self.assertEqual(len(set(taken + second)), 4)

    def test_an_affinity_mask_is_never_widened(self):
        cpu = max(os.sched_getaffinity(0))
        words = command([], 2)
        words = [*words[:-1], "taskset", "--cpu-list", str(cpu), words[-1], "solve", TINY]
        log = subprocess.check_output(words, env=environment(2), text=True, timeout=PATIENCE)
        self.assertEqual(log.count(f"CPU {cpu},"), 2)


class Transport(Case):
    def loaded(self, **chosen):
        variables = {name: value for name, value in environment(2).items() if not name.endswith(("_btl", "_pml"))}
        variables |= {"OMPI_MCA_btl_base_verbose": "10", "OMPI_MCA_btl_tcp_if_include": "lo"} | chosen
        done = self.succeed("solve", TINY, ranks=2, env=variables)
        return set(re.findall(r"found loaded component (\w+)", done.stderr))

    def test_one_machine_uses_shared_memory_unless_told_otherwise(self):
        self.assertEqual(self.loaded(), {"self", "vader"})
        self.assertEqual(self.loaded(OMPI_MCA_btl="self,tcp"), {"self", "tcp"})

    def test_a_choice_in_a_parameter_file_is_kept(self):
        (self.folder / ".openmpi").mkdir()
        choice = "# ours\npml = ob1\nbtl = self,tcp\n"
        places = {
            ".openmpi/mca-params.conf": {"HOME": str(self.folder)},
            "openmpi-mca-params.conf": {"OPAL_SYSCONFDIR": str(self.folder)},
            "named.conf": {"OMPI_MCA_mca_base_param_files": f"{self.folder}/named.conf"},
        }
        for name, variables in places.items():
            with self.subTest(name):
                self.write(name, choice)
                self.assertEqual(self.loaded(**variables), {"self", "tcp"})

    def test_a_file_that_only_rules_out_others_is_no_choice(self):
        (self.folder / ".openmpi").mkdir()
        self.write(".openmpi/mca-params.conf", "# btl = tcp\nbtl = ^openib\nbtl_tcp_links = 1\n")
        self.assertEqual(self.loaded(HOME=str(self.folder)), {"self", "vader"})
        self.write(".openmpi/mca-params.conf", "pml=^ucx,cm\nbtl=^openib,uct,ofi,vader\n")
        self.assertNotIn("vader", self.loaded(HOME=str(self.folder)))
