#!/usr/bin/env python3
"""Reruns each paper's experiment at its sizes, and prints our figures beside the paper's."""

import argparse
import json
import statistics
import tempfile
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from common import ROOT, Result, agree, generate, print_heading, print_row, solve

EXAMPLES = ROOT / "examples" / "papers"
PUBLISHED = "--as-published"

# Júdice and Faustino, Table 1. By leader, follower, rows: the ranges of NLCP and of pivots, for TPN and for TPG.
SLCP_TABLE = {
    "50,30,30": [("14", "56"), ("55", "269")],
    "120,50,50": [("27-46", "230-315"), ("80-124", "529-675")],
    "300,100,100": [("120-139", "682-1009"), ("163-268", "1547-2207")],
    "250,150,150": [("77-127", "1936-4740"), ("189-214", "3775-9170")],
}
# Etoa, Tables 5.1, 5.3 and 5.7: Ro, Node, Nodea, Noded.
ESLP_SMALL = {
    "example1": (4, "", "", ""),
    "problem1": (1, 11, 4, 22),
    "problem2": (1, 3, 3, 3),
    "problem3": (1, 3, 3, 30),
}
ESLP_RANDOM = {
    "35,35,30": (7, 11176, 12, 17887),
    "45,45,30": (28, 2459, 6, 6661),
    "67,33,50": (8, 63, 10, 10001),
    "70,30,45": (11, 3631, 5, 6413),
    "70,40,40": (1, 7685, 10, 62232),
    "87,33,33": (1, 14378, 9, 19327),
    "60,60,30": (32, 10219, 8, 182987),
}
ESLP_KERNELS = {10: (10, 48, 4, 87), 15: (15, 635, 5, 1464), 20: (20, 11197, 6, 26754)}
ESLP_COUNTERS = ("Ro", "Node", "Nodea", "Noded")
# Radjef and Anzi, Table 1: k, lambda and the leader's value. P3, P6 and P7 do not fit their statements.
DCA_TABLE: dict[int, list[tuple[float, float, float]]] = {
    1: [(1, 0.5, 29.2), (1, 1, 29.2), (5, 1, 29.2), (5, 5, 29.2), (10, 5, 23)],
    2: [(0.1, 0.01, 49), (0.1, 0.1, 49), (1, 1, 49), (5, 1, 21), (5, 5, 21), (10, 5, 21)],
    4: [(1, 0.1, 5), (1, 1, 5), (5, 1, 6), (5, 5, 6)],
    5: [(1, 0.1, -32), (1, 1, -32), (5, 1, -32), (5, 5, -32)],
    8: [(1, 0.1, 12), (1, 1, 12), (5, 5, 2), (10, 5, 2)],
    9: [(1, 0.1, 3.25), (1, 1, 3.25), (5, 5, 3.25), (10, 5, 3.25)],
    10: [(1, 0.1, 37), (1, 1, 37), (5, 5, 37)],
    11: [(0.5, 0.1, 41.2), (1, 1, 37.6), (5, 5, 33), (10, 5, 33)],
}
DCA_GUESSES = range(1, 101)
# Li and Fang, Table 4: the runs of 10 that reached the best value, and seconds.
EADP_TABLE = {"100,60,40": (9, 670), "100,80,60": (9, 1400), "100,100,80": (7, 2700)}
EADP_MODES: dict[str, tuple[object, ...]] = {
    "as published": (PUBLISHED,),
    "default": (),
    "default, without breeding": ("--eadp-crossover", 0, "--eadp-mutation", 0),
}


def joined(values: Iterable[object]) -> str:
    return ", ".join("-" if v is None else f"{v:.6g}" if isinstance(v, float) else str(v) for v in values if v != "")


def distance(run: Result, optimum: float) -> float:
    return abs(float(run["objective_value"]) - optimum) / max(1, abs(optimum))


class Experiments:
    def __init__(self, folder: Path, seed: int, jobs: int) -> None:
        self.folder, self.seed, self.pool = folder, seed, ThreadPoolExecutor(jobs)

    def each(self, run: Callable[[Any], Any], cases: Iterable[Any]) -> list[Any]:
        return list(self.pool.map(run, cases))

    def generated(self, family: str, size: str, offset: int = 0) -> tuple[Path, float]:
        model = generate(self.folder, family, size, self.seed + offset)
        proof = solve(model)
        assert proof["status"] == "optimal"
        return model, proof["objective_value"]

    def slcp(self) -> None:
        print_heading(
            "Size", "Costs", "Paper: NLCP", "Pivots", "As published: NLCP", "Pivots", "Above the optimum", "Seconds"
        )
        for size, rows in SLCP_TABLE.items():
            for kind, paper in zip(("tpn", "tpg"), rows, strict=True):
                model, optimum = self.generated(f"judice-{kind}", size)
                run = solve(model, "--method", "slcp", PUBLISHED, "--time-limit", 30)
                seconds = f"{run['seconds']:.2f}" + ", stopped" * bool(run["stopped_by"])
                counts = run["method_counters"].values()
                print_row(size, kind.upper(), *paper, *counts, f"{distance(run, optimum):.2%}", seconds)

    def kernels(self, count: int) -> Path:
        """Table 5.7's problem, unscrambled, with the paper's rho."""
        each = range(1, count + 1)
        lines = [
            "leader",
            *(f"var 1 <= x{k} <= 3" for k in each),
            "min " + " + ".join(f"3 - x{k} + y{k}" for k in each),
        ]
        lines += ["follower", *(f"var y{k} >= 0" for k in each), "max " + " + ".join(f"y{k}" for k in each)]
        lines += [f"y{k} <= 2 x{k}; x{k} + y{k} <= {k % 5 + 4}" for k in each]
        path = self.folder / f"kernels-{count}.blp"
        path.write_text("\n".join(lines))
        return path

    def eslp(self) -> None:
        print_heading("Problem", "Paper: " + joined(ESLP_COUNTERS), "As published", "Value", "Optimum")
        known: dict[Path, Any] = {EXAMPLES / f"etoa-{name}.blp": row for name, row in ESLP_SMALL.items()}
        for model, paper in (known | {self.kernels(count): row for count, row in ESLP_KERNELS.items()}).items():
            run = solve(model, "--method", "eslp", PUBLISHED)
            values = (joined([each["objective_value"]]) for each in (run, solve(model)))
            print_row(model.stem, joined(paper), joined(run["method_counters"].values()), *values)

        def two_modes(case: tuple[str, int]) -> list[tuple[Result, float]]:
            model, optimum = self.generated("etoa", *case)
            runs = [solve(model, "--method", "eslp", "--time-limit", 4, *mode) for mode in ([PUBLISHED], [])]
            return [(run, distance(run, optimum)) for run in runs]

        print_heading("Size", "Paper: " + joined(ESLP_COUNTERS), "As published", "From the optimum", "Default")
        runs = self.each(two_modes, [(size, offset) for size in ESLP_RANDOM for offset in (0, 1)])
        for (size, row), first, second in zip(ESLP_RANDOM.items(), runs[::2], runs[1::2], strict=True):
            gaps = (f"{first[mode][1]:.1%}, {second[mode][1]:.1%}" for mode in (0, 1))
            print_row(size, joined(row), joined(first[0][0]["method_counters"].values()), *gaps)
        for mode, name in enumerate(("As published", "Default")):
            found = [run[mode][1] for run in runs]
            print(f"{name}: {sum(gap <= 0.04 for gap in found)} of 14 within 4%, mean {statistics.mean(found):.1%}")

    def dca(self) -> None:
        print_heading("Problem", "k/lambda", "Paper", "As published", "Guesses of 100 that give the paper's", "Default")
        matches = [0, 0, 0]
        for number, rows in DCA_TABLE.items():
            columns = [self.dca_row(EXAMPLES / f"radjef-p{number:02}.blp", *row) for row in rows]
            for (*_, paper), (first, hits, default) in zip(rows, columns, strict=True):
                matches = [
                    n + hit for n, hit in zip(matches, (first == paper, hits > 0, default == paper), strict=True)
                ]
            pairs = joined(f"{k}/{step}" for k, step, _ in rows)
            print_row(f"P{number}", pairs, joined(row[2] for row in rows), *map(joined, zip(*columns, strict=True)))
        print("Rows matched as published: {} from z = 0, {} from some guess; by default: {}".format(*matches))
        models = [generate(self.folder, "etoa", "60,60,30", self.seed + offset) for offset in range(3)]
        counts = [solve(model, "--method", "dca")["method_counters"] for model in models]
        failed, runs = (sum(count[key] for count in counts) for key in ("runs_without_point", "runs"))
        print(f"On etoa 60,60,30, {failed} of {runs} default runs end without a point")

    def dca_row(self, model: Path, k: float, step: float, paper: float) -> tuple[float | None, int, float | None]:
        def value(*words: object) -> float | None:
            found = solve(model, "--method", "dca", "--dca-k", k, "--dca-lambda", step, *words)["objective_value"]
            return None if found is None else round(float(found), 2)

        values = self.each(lambda seed: value(PUBLISHED, "--seed", seed), DCA_GUESSES)
        return values[0], values.count(paper), value()

    def eadp(self) -> None:
        for name in list(EADP_MODES)[:2]:
            hits = (self.group_one_hits(EXAMPLES / f"li-example{n}.blp", EADP_MODES[name]) for n in range(1, 8))
            print(f"Group I, {name}: the optimum in {joined(hits)} of 20 runs")
        print_heading(
            "Size", "Paper: at its best, s", "Mode", "At the optimum", "At the best", "Mean distance", "Seconds"
        )
        for size, paper in EADP_TABLE.items():
            model, optimum = self.generated("lifang", size)
            for name, mode in EADP_MODES.items():
                print_row(size, joined(paper), name, *self.group_two(model, optimum, mode))

    def group_one_hits(self, model: Path, mode: tuple[object, ...]) -> int:
        runs = self.each(lambda seed: solve(model, "--method", "eadp", "--seed", seed, *mode), range(1, 21))
        optimum = solve(model)["objective_value"]
        return sum(run["objective_value"] is not None and agree(run["objective_value"], optimum) for run in runs)

    def group_two(self, model: Path, optimum: float, mode: tuple[object, ...]) -> list[object]:
        """The paper's "best" is that of a rerun from the best individual of the ten runs."""
        words = ("--method", "eadp", *mode)
        runs = self.each(lambda seed: solve(model, *words, "--seed", seed), range(1, 11))
        best = min(runs, key=lambda run: run["objective_value"])
        if not agree(best["objective_value"], optimum, 1e-6):
            start = self.folder / "start.json"
            start.write_text(json.dumps(best))
            best = solve(model, *words, "--seed", 11, "--start", start)
        hits = (sum(distance(run, value) <= 1e-6 for run in runs) for value in (optimum, best["objective_value"]))
        mean = statistics.mean(distance(run, optimum) for run in runs)
        return [*hits, f"{mean:.2%}", f"{statistics.mean(run['seconds'] for run in runs):.1f}"]

    def benders(self) -> None:
        print_heading("Problem", "Mode", "Status", "Value", "Subproblems", "Optimality, feasibility, exclusion cuts")
        models = [EXAMPLES / "sadeghi-example.blp", generate(self.folder, "multiplicative", "25,15,10", self.seed)]
        for model in models:
            for name, mode in (("as published", [PUBLISHED]), ("default", [])):
                run = solve(model, "--method", "benders", "--time-limit", 30, *mode)
                subproblems, *cuts, _ = run["method_counters"].values()
                print_row(model.stem, name, run["status"], joined([run["objective_value"]]), subproblems, joined(cuts))


def main() -> None:
    methods = ["slcp", "eslp", "dca", "eadp", "benders"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("methods", nargs="*", help=f"of {', '.join(methods)} (default: all)")
    parser.add_argument("--seed", type=int, default=1, help="of the generated instances")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for method in arguments.methods or methods:
            getattr(Experiments(Path(scratch), arguments.seed, arguments.jobs), method)()


if __name__ == "__main__":
    main()
