"""A solve as a guest of the interpreter: signals, threads, output, memory and ranks."""

import contextlib
import csv
import ctypes
import gc
import io
import json
import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

from models import interdiction, run_python, tolls
from support import Case

import stackel

ON_RANKS = """
from mpi4py import MPI
from models import interdiction
import stackel
comm = MPI.COMM_WORLD
m, x = interdiction(30, 3)
shared, alone = m.solve(comm=comm, quiet=True), m.solve(quiet=True)
assert shared.to_dict()["ranks"] == 3 and abs(shared.objective - alone.objective) < 1e-3
assert comm.allgather(list(shared[x])) == [list(shared[x])] * 3
for options in ({"gap": 2 * (comm.rank == 1)}, {"resume": "absent"}):
    try:
        m.solve(comm=comm, quiet=True, **options)
    except stackel.InputError as error:
        assert "gap must be" in str(error) or "absent" in str(error), error
    else:
        raise AssertionError(options)
assert m.solve(comm=comm.Split(comm.rank // 2), quiet=True).status == "optimal"
print("agreed")
"""


def bytes_in_use():
    class Figures(ctypes.Structure):
        _fields_ = [("of", ctypes.c_size_t * 10)]

    gc.collect()
    ask = ctypes.CDLL(None).mallinfo2
    ask.restype = Figures
    return ask().of[7] + ask().of[4]


class Running(Case):
    def test_ctrl_c_returns_the_best_point(self):
        m, x = interdiction(150, 25)
        sent = []

        def interrupt(progress):
            if progress.improved and not sent:
                sent.append(os.kill(os.getpid(), signal.SIGINT))

        self.addCleanup(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler))
        result = m.solve(quiet=True, progress=interrupt)
        self.assertEqual((result.status, result.stopped_by, len(result[x])), ("feasible", "signal", 150))

    def test_other_threads_run_during_a_solve(self):
        """The solve ends only once this thread has solved another model."""
        begun, done = threading.Event(), threading.Event()
        with ThreadPoolExecutor(4) as pool:
            endless = pool.submit(
                interdiction(150, 25)[0].solve, quiet=True, progress=lambda _: begun.set() or done.is_set()
            )
            begun.wait()
            values = list(pool.map(lambda _: tolls()[0].solve(quiet=True).objective, range(30)))
            done.set()
        self.assertEqual((values, endless.result().stopped_by), ([70] * 30, "signal"))

    def test_an_exception_in_a_callback_ends_the_run(self):
        self.assertRaises(ZeroDivisionError, interdiction(150, 25)[0].solve, quiet=True, progress=lambda _: 1 / 0)

    def test_the_log_goes_to_pythons_stdout_from_the_calling_thread(self):
        class Notebook(io.StringIO):
            threads = set()

            def write(self, text):
                self.threads.add(threading.current_thread())
                return super().write(text)

        with contextlib.redirect_stdout(Notebook()) as cell:
            tolls()[0].solve(quiet=True)
            self.assertEqual(cell.getvalue(), "")
            tolls()[0].solve()
        self.assertRegex(cell.getvalue(), r"(?s)Problem tolls.*Status +optimal")
        self.assertEqual(cell.threads, {threading.current_thread()})

    def test_the_commands_files(self):
        m, _ = interdiction(40, 5)
        files = {name: self.folder / name for name in ("json", "trace", "checkpoint")}
        options = self.write("run.options", "node-limit 3 # a look\n--seed = 9\nquiet\nformulation kkt\n")
        first = m.solve(options=options, **files)
        self.assertEqual((first.nodes, first.to_dict()["seed"], first.stopped_by), (3, 9, "nodes"))
        last = m.solve(quiet=True, resume=files["checkpoint"], **files)
        self.assertEqual(json.loads(files["json"].read_text()), last.to_dict())
        nodes = [int(row["nodes"]) for row in csv.DictReader(files["trace"].read_text().splitlines())]
        self.assertTrue(nodes[0] <= 3 and nodes[-1] == last.nodes)
        self.assert_near(m.solve(quiet=True, start=last, time_limit=0).objective, last.objective)

    def test_a_failed_output_keeps_the_result(self):
        with self.assertRaisesRegex(stackel.SolverError, "No space") as caught:
            tolls()[0].solve(quiet=True, json="/dev/full")
        self.assertEqual(caught.exception.result.objective, 70)

    def test_ten_thousand_solves_leak_nothing(self):
        def five_solves():
            m, f, toll, y, _ = tolls()
            self.assertEqual(m.solve(quiet=True).objective, 70)
            self.assertRaises(stackel.InputError, m.solve, method="eadp")
            f.minimize(-(y[1] ** 2))
            self.assertRaises(stackel.InputError, m.solve)
            f.minimize(y[0])
            m.leader.minimize(toll)
            self.assertRaises(stackel.InputError, m.solve, resume=self.folder / "absent")
            f.add(y[0] <= -1)
            self.assertEqual(m.solve(quiet=True).status, "infeasible")

        def state():
            return bytes_in_use(), len(gc.get_objects()), len(os.listdir("/proc/self/fd"))

        for _ in range(200):
            five_solves()
        before = state()
        for _ in range(2000):
            five_solves()
        heap, objects, files = (now - then for now, then in zip(state(), before, strict=True))
        self.assertLess(heap, 2000 * 32)  # the least block, once a round
        self.assertLess(objects, 200)
        self.assertEqual(files, 0)

    def test_a_communicator(self):
        done = run_python("-c", ON_RANKS, ranks=3)
        self.assertEqual((done.returncode, done.stdout.count("agreed")), (0, 3), done.stderr)
