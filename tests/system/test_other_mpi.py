"""A build against another MPI than the system's, installed under STACKEL_TEST_MPI; see .ci/other-mpi."""

import json
import os
import re
import signal
import subprocess
from pathlib import Path

from support import DATA, PATIENCE, PROGRAM, Case, wait_until

MPI = Path(os.environ["STACKEL_TEST_MPI"])
IS_OPEN_MPI = (MPI / "bin" / "ompi_info").exists()
MODEL = DATA / "resumable.blp"
LAUNCHER = [MPI / "bin" / "mpiexec"] + (
    ["--allow-run-as-root", "--oversubscribe", "--bind-to", "none"] if IS_OPEN_MPI else ["-hosts", "127.0.0.1"]
)
LOOPBACK = {
    "OMPI_MCA_btl_tcp_if_include": "lo",
    "FI_PROVIDER": "tcp",
    "FI_TCP_IFACE": "lo",
    "UCX_TLS": "self,sm",
}


class OtherMpi(Case):
    def launch(self, *words, **variables):
        process = subprocess.Popen(
            [*LAUNCHER, "-n", "3", *map(str, words)],
            cwd=self.folder,
            env=os.environ | LOOPBACK | variables,
            text=True,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.terminate)
        return process

    def finish(self, process, code=0):
        log = process.communicate(timeout=PATIENCE)[0]
        self.assertEqual(process.returncode, code, log)
        return log

    def result(self):
        return json.loads((self.folder / "result.json").read_text())

    def test_the_program_loads_that_mpi(self):
        libraries = subprocess.check_output(["ldd", PROGRAM], text=True).splitlines()
        self.assertEqual([str(MPI) in line for line in libraries if "libmpi.so" in line], [True])

    def test_a_solve_on_three_ranks(self):
        expected = self.solve(MODEL)["objective_value"]
        for words in (["--method", "bnb"], ["--method", "slcp"], ["--team-size", 2]):
            with self.subTest(words):
                self.finish(self.launch(PROGRAM, "solve", MODEL, "--json", "result.json", *words))
                self.assert_optimum(self.result(), expected)
                self.assertEqual(self.result()["ranks"], 3)

    def test_a_sweep_on_three_ranks(self):
        words = ["--family", "etoa", "--size", "6,6,4", "--seeds", "1-30", "--output", "rows"]
        self.finish(self.launch(PROGRAM, "sweep", *words))
        rows = [json.loads(line) for line in (self.folder / "rows").read_text().splitlines()]
        self.assertEqual((len(rows), len({row["instance"] for row in rows})), (30, 30))

    def test_the_launcher_passes_on_the_warning(self):
        model, words = self.endless_model(), ["--checkpoint", "saved", "--json", "result.json"]
        process = self.launch(PROGRAM, "solve", model, *words, "--checkpoint-every", 0.1)
        wait_until(lambda: (self.folder / "saved").exists() or process.poll() is not None)
        process.send_signal(signal.SIGUSR1)
        self.finish(process)
        first = self.result()
        self.assertEqual(first["stopped_by"], "signal")
        self.finish(self.launch(PROGRAM, "solve", model, *words, "--resume", "saved", "--node-limit", 2))
        self.assertEqual(self.result()["nodes"], first["nodes"] + 2)

    def test_different_operands_are_refused(self):
        script = '"$0" --version && "$0" solve "m$OMPI_COMM_WORLD_RANK$PMI_RANK.blp"'
        self.assertIn("'m1.blp' was not given to rank 0", self.finish(self.launch("sh", "-c", script, PROGRAM), 2))

    def test_the_transport_is_shared_memory_unless_a_file_chooses(self):
        if not IS_OPEN_MPI:
            self.skipTest("only Open MPI's transport is ever chosen")
        (self.folder / ".openmpi").mkdir()
        for choice, expected in (("", {"self", "sm"}), ("btl = self,tcp\n", {"self", "tcp"})):
            self.write(".openmpi/mca-params.conf", choice)
            process = self.launch(PROGRAM, "solve", MODEL, HOME=str(self.folder), OMPI_MCA_btl_base_verbose="10")
            self.assertEqual(set(re.findall(r"found loaded component (\w+)", self.finish(process))), expected)
